/* The sweep of sweep.c, spread over MPI ranks. Weir itself knows nothing of MPI.
 * Usage: mpirun -n RANKS sweep_mpi */
#include <mpi.h>

#include "sweep_model.h"

/* By default a failed MPI call ends the job, so the calls' results need no check. */
int main(int argc, char** argv) {
  int rank = 0;
  int rank_count = 0;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &rank_count);

  sweep_row share[row_count] = {{0}};
  int failed = solve_share(rank, rank_count, share);
  MPI_Allreduce(MPI_IN_PLACE, &failed, 1, MPI_INT, MPI_LOR, MPI_COMM_WORLD);

  /* A row is zero on every rank but the one that solved it, so the sum is exact. */
  sweep_row table[row_count] = {{0}};
  MPI_Reduce(share, table, row_count * column_count, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
  if (rank == 0 && !failed) print_table(table);
  MPI_Finalize();
  return failed;
}
