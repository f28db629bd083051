// The shooting problem as C callbacks, which keep account of their own time. weir.h and Ipopt's C
// interface share these signatures but for the width of the flags, which are not read.
#pragma once

#include <ctime>
#include <vector>

#include "closed_loop/shooting.h"

namespace weir::closed_loop {

inline double thread_microseconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  constexpr double per_second = 1e6, per_nanosecond = 1e-3;
  return per_second * now.tv_sec + per_nanosecond * now.tv_nsec;
}

// The user data of one solve.
struct Callbacks {
  ShootingProblem& problem;
  double microseconds = 0;
  int iterations = 0;

  static int objective(int, const double* x, int, double* value, void* data) {
    return timed(data, [&](ShootingProblem& posed) { *value = posed.objective(x); });
  }

  static int gradient(int, const double* x, int, double* values, void* data) {
    return timed(data, [&](ShootingProblem& posed) { posed.gradient(x, values); });
  }

  static int constraints(int, const double* x, int, int, double* values, void* data) {
    return timed(data, [&](ShootingProblem& posed) { posed.constraints(x, values); });
  }

  static int jacobian(int, const double* x, int, int, int, int* rows, int* columns, double* values,
                      void* data) {
    return timed(data, [&](ShootingProblem& posed) {
      if (values == nullptr) return store(posed.jacobian_pattern(), rows, columns);
      posed.jacobian(x, values);
    });
  }

  static int hessian(int, const double* x, int, double objective_factor, int, const double* y, int,
                     int, int* rows, int* columns, double* values, void* data) {
    return timed(data, [&](ShootingProblem& posed) {
      if (values == nullptr) return store(posed.hessian_pattern(), rows, columns);
      posed.hessian(x, objective_factor, y, values);
    });
  }

  // Ipopt's intermediate callback, which is the only source of its iteration count.
  static int note_iteration(int, int iteration, double, double, double, double, double, double,
                            double, double, int, void* data) {
    static_cast<Callbacks*>(data)->iterations = iteration;
    return 1;
  }

 private:
  static int timed(void* data, const auto& evaluate) {
    Callbacks& callbacks = *static_cast<Callbacks*>(data);
    const double start = thread_microseconds();
    evaluate(callbacks.problem);
    callbacks.microseconds += thread_microseconds() - start;
    return 1;
  }

  static void store(const std::vector<Position>& pattern, int* rows, int* columns) {
    for (const Position& position : pattern) {
      *rows++ = position.row;
      *columns++ = position.column;
    }
  }
};

}  // namespace weir::closed_loop
