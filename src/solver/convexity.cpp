#include "solver/convexity.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

// A row is off its tangent beyond this share of its terms, which allows for finite differences.
constexpr double least_bend = 1e-6;
// A multiplier below this share of the largest is what a barrier leaves of a zero.
constexpr double negligible_multiplier = 1e-6;

}  // namespace

Convexity::Convexity(const ScaledProblem& problem)
    : problem_(problem),
      last_values_(problem.size()),
      step_(problem.n()),
      last_jacobian_(problem.structure().jacobian.pattern) {}

void Convexity::begin_solve() {
  has_last_ = false;
  bends_up_.assign(problem_.m(), false);
  bends_down_.assign(problem_.m(), false);
}

void Convexity::take_iterate(const Point& point) {
  const int n = problem_.n();
  for (int j = 0; j < n; ++j) step_[j] = point.values[j] - last_values_[j];
  for (int i = 0; has_last_ && i < problem_.m(); ++i) {
    const double change = point.values[n + i] - last_values_[n + i];
    const SparseRow before = last_jacobian_.row(i);
    const SparseRow now = point.jacobian.row(i);
    const double error =
        least_bend * (std::abs(point.values[n + i]) + std::abs(change) +
                      before.absolute_dot(last_values_) + now.absolute_dot(point.values));
    for (const double bend : {change - before.dot(step_), now.dot(step_) - change}) {
      if (bend > error) bends_up_[i] = true;
      if (bend < -error) bends_down_[i] = true;
    }
  }
  last_values_ = point.values;
  last_jacobian_.values = point.jacobian.values;
  has_last_ = true;
}

bool Convexity::is_refuted(View multipliers) const {
  const View rows = multipliers.subspan(problem_.n());
  const double least = negligible_multiplier * max_norm(rows);
  for (int i = 0; i < problem_.m(); ++i) {
    if (std::abs(rows[i]) <= least) continue;
    const bool is_equality = problem_.is_equality(problem_.n() + i);
    if ((bends_down_[i] && (rows[i] > 0 || is_equality)) ||
        (bends_up_[i] && (rows[i] < 0 || is_equality)))
      return true;
  }
  return false;
}

}  // namespace weir
