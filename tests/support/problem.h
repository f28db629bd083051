// A test problem, written once as formulas, from which its values and exact derivatives follow.
#pragma once

#include <functional>
#include <limits>
#include <string>
#include <vector>

#include "support/dual.h"

namespace weir::test {

using Numbers = std::vector<double>;
inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

// The argument of a formula. x(1) is the first variable, as in the literature.
struct X {
  Dual operator()(int number) const {
    const int j = number - 1;
    const double unit = units == nullptr ? 1 : units[j];
    const double origin = origins == nullptr ? 0 : origins[j];
    return {values[j] / unit - origin, j == first ? 1 / unit : 0, j == second ? 1 / unit : 0};
  }

  const double* values;
  int first = -1;  // The variables to differentiate by, counted from 0.
  int second = -1;
  // The formula sees each value over its unit, less its origin.
  const double* units = nullptr;
  const double* origins = nullptr;
};

using Formula = std::function<Dual(X)>;

struct Row {
  double lower;
  Formula formula;
  double upper;
};

inline Row zero(Formula formula) { return {0, std::move(formula), 0}; }
inline Row nonnegative(Formula formula) { return {0, std::move(formula), infinity}; }

struct Problem {
  int n() const { return static_cast<int>(start.size()); }
  int m() const { return static_cast<int>(rows.size()); }
  double lower_bound(int j) const { return lower.empty() ? -infinity : lower[j]; }
  double upper_bound(int j) const { return upper.empty() ? +infinity : upper[j]; }

  // Rows are counted from 0, and so are variables.
  double gradient(const double* x, int j) const { return objective({x, j}).first; }
  double jacobian(const double* x, int i, int j) const { return rows[i].formula({x, j}).first; }
  double hessian(const double* x, double factor, const double* multipliers, int i, int j) const {
    double sum = factor * objective({x, i, j}).both;
    for (int k = 0; k < m(); ++k) sum += multipliers[k] * rows[k].formula({x, i, j}).both;
    return sum;
  }

  std::string name = {};
  Formula objective = {};
  bool maximize = false;
  std::vector<Row> rows = {};
  Numbers lower = {};  // Empty where there are no bounds on that side.
  Numbers upper = {};
  Numbers start = {};
  double optimum = not_a_number;
};

}  // namespace weir::test
