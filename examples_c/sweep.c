/* A parameter sweep with warm re-solves, and a search from many starts, on several threads. They
 * share no handle, and need no lock.
 * Usage: sweep [THREADS] */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#include "sweep_model.h"

enum { default_thread_count = 4 };

struct worker {
  pthread_t thread;
  int index;
  int count;
  sweep_row* table;
  int failed;
};

static void* work(void* argument) {
  struct worker* worker = argument;
  worker->failed = solve_share(worker->index, worker->count, worker->table);
  return NULL;
}

static int solve_on_threads(int count, sweep_row* table) {
  struct worker workers[block_count];
  int started = 0;
  for (; started < count; ++started) {
    workers[started] = (struct worker){.index = started, .count = count, .table = table};
    if (pthread_create(&workers[started].thread, NULL, work, &workers[started])) break;
  }
  int failed = started < count;
  if (failed) fprintf(stderr, "sweep: only %d of %d threads could start\n", started, count);
  for (int k = 0; k < started; ++k) {
    if (pthread_join(workers[k].thread, NULL) || workers[k].failed) failed = 1;
  }
  return failed;
}

int main(int argc, char** argv) {
  char* rest = NULL;
  const long count = argc > 1 ? strtol(argv[1], &rest, 10) : default_thread_count;
  if (argc > 2 || (rest && *rest) || count < 1 || count > block_count) {
    fprintf(stderr, "usage: sweep [THREADS], with 1 to %d threads\n", block_count);
    return 2;
  }
  sweep_row table[row_count] = {{0}};
  if (solve_on_threads((int)count, table)) return 1;
  print_table(table);
  return 0;
}
