/* Spreads the points of each finite difference over MPI ranks. Only rank 0 runs Weir.
 * Usage: mpirun -n RANKS batch_mpi */
#include <mpi.h>
#include <string.h>

#include "simulator.h"

/* All ranks call this together, with the points and the results on rank 0. It returns the number of
 * points, and a batch of none tells the others to leave. */
static int share_batch(int points, const double* x, double* results) {
  int rank = 0;
  int rank_count = 0;
  double batch[batch_size][variables];
  double own[batch_size] = {0};
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &rank_count);
  if (x != NULL) memcpy(batch, x, points * sizeof batch[0]);
  MPI_Bcast(&points, 1, MPI_INT, 0, MPI_COMM_WORLD);
  if (points == 0) return 0;
  MPI_Bcast(batch, points * variables, MPI_DOUBLE, 0, MPI_COMM_WORLD);
  for (int k = rank; k < points; k += rank_count) own[k] = simulate(batch[k]);
  /* A result is zero on every rank but one, so the sum is exact. */
  MPI_Reduce(own, results, points, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
  return points;
}

/* NOLINTBEGIN(readability-non-const-parameter): the signature is weir_functions_callback. */
static int routine(int wanted, int points, int n, const double* x, int m, double* objective,
                   double* constraints, double* gradient, double* jacobian, void* data) {
  (void)n, (void)m, (void)constraints, (void)gradient, (void)jacobian, (void)data;
  share_batch(points, x, objective);
  return wanted;
}
/* NOLINTEND(readability-non-const-parameter) */

int main(int argc, char** argv) {
  int rank = 0;
  int failed = 0;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (rank == 0) failed = minimize(routine);
  while (share_batch(0, NULL, NULL) > 0) continue;
  MPI_Finalize();
  return failed;
}
