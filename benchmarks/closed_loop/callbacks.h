// The shooting problem as C callbacks, which keep account of their own time. weir.h and Ipopt's C
// interface share these signatures but for the width of the flags, which are not read.
#pragma once

#include <chrono>
#include <vector>

#include "closed_loop/shooting.h"

namespace weir::closed_loop {

// The clock of the thread's processor time would cost a system call, a fair part of a small solve.
inline double microseconds_now() {
  const auto now = std::chrono::steady_clock::now().time_since_epoch();
  return std::chrono::duration<double, std::micro>(now).count();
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
    const double start = microseconds_now();
    evaluate(callbacks.problem);
    callbacks.microseconds += microseconds_now() - start;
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
