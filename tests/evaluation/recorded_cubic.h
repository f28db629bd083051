// A problem whose callbacks record their calls, and fail on demand:
//
//     f = x0^2 x1,    g0 = x0 x1 <= 4,    g1 = x0^2 + x1^3 >= 32,    0 <= x <= 5.
#pragma once

#include <limits>
#include <string>
#include <vector>

#include "problem/problem.h"

namespace weir::test {

struct RecordedCubic {
  static constexpr int variables = 2;
  static constexpr int rows = 2;
  static constexpr double lowest = 0;
  static constexpr double highest = 5;
  static constexpr double most_g0 = 4;
  static constexpr double least_g1 = 32;
  static constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

  // The callbacks go by a letter: f, g, d (the gradient), J and H.
  struct Fault {
    char callback = 0;
    int entry = -1;  // that is overwritten; the callback refuses if there is none
    double value = 0;
  };

  static Problem problem() {
    Problem problem(variables, rows);
    const Vector lower{lowest, lowest, -infinity, least_g1};
    const Vector upper{highest, highest, most_g0, infinity};
    problem.set_bounds(0, variables, lower.data(), upper.data());
    problem.set_bounds(variables, rows, &lower[variables], &upper[variables]);
    problem.objective = [](int, const double* x, int new_x, double* values, void* self) {
      return answer(self, 'f', x, new_x, values, {x[0] * x[0] * x[1]});
    };
    problem.gradient = [](int, const double* x, int new_x, double* values, void* self) {
      return answer(self, 'd', x, new_x, values, {2 * x[0] * x[1], x[0] * x[0]});
    };
    problem.constraints = [](int, const double* x, int new_x, int, double* values, void* self) {
      return answer(self, 'g', x, new_x, values, {x[0] * x[1], x[0] * x[0] + x[1] * x[1] * x[1]});
    };
    problem.jacobian = [](int, const double* x, int new_x, int, int, int*, int*, double* values,
                          void* self) {
      return answer(self, 'J', x, new_x, values, {x[1], x[0], 2 * x[0], 3 * x[1] * x[1]});
    };
    problem.hessian = [](int, const double* x, int new_x, double factor, int, const double* y,
                         int new_y, int, int*, int*, double* values, void* self) {
      static_cast<RecordedCubic*>(self)->new_multipliers.push_back(new_y);
      const double mixed = 2 * factor * x[0] + y[0];
      return answer(self, 'H', x, new_x, values,
                    {2 * factor * x[1] + 2 * y[1], mixed, mixed, 6 * y[1] * x[1]});
    };
    problem.nonzeros[Quantity::jacobian] = problem.nonzeros[Quantity::hessian] = dense_layout;
    return problem;
  }

  Fault fault;
  // One entry for each call.
  std::string calls;
  std::vector<Vector> points;
  std::vector<int> new_xs;
  std::vector<int> new_multipliers;  // for each call of the Hessian

 private:
  static int answer(void* user_data, char callback, const double* x, int new_x, double* values,
                    const Vector& results) {
    RecordedCubic& self = *static_cast<RecordedCubic*>(user_data);
    self.calls += callback;
    self.points.emplace_back(x, x + variables);
    self.new_xs.push_back(new_x);
    copy(results, Span(values, results.size()));
    if (self.fault.callback != callback) return 1;
    if (self.fault.entry < 0) return 0;
    values[self.fault.entry] = self.fault.value;
    return 1;
  }
};

}  // namespace weir::test
