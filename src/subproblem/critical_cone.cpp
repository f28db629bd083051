#include "subproblem/critical_cone.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

// The relative error of the Hessian: well above what the solver's tolerances leave of a zero.
constexpr double hessian_error = 1e-6;
constexpr double hessian_rounding = 1e-13;
// A constraint is strongly active if its term in the gradient, over the largest, exceeds this share
// and its own relative distance from the bound. A barrier leaves both near sqrt(mu) where the
// multiplier should be zero, so the distance counts this many times.
constexpr double strong_multiplier = 1e-6;
constexpr double distance_weight = 1e2;

}  // namespace

void CriticalCone::find(const ScaledProblem& problem, const Point& point, View multipliers,
                        double objective_weight) {
  const int n = problem.n();
  Vector& terms = curvature_errors;
  for (int j = 0; j < n; ++j) {
    sizes[j] = std::max(1.0, std::abs(point.values[j]));
    terms[j] = objective_weight * std::abs(point.gradient[j]);
  }
  point.jacobian.for_each(
      [&](int i, int j, double value) { terms[j] += std::abs(value * multipliers[n + i]); });
  // The objective is scaled so that a slope of 1 is ordinary. The violation has no such scale.
  double largest_term = objective_weight;
  for (int j = 0; j < n; ++j) {
    const double own = objective_weight > 0 ? std::abs(point.gradient[j]) : terms[j];
    largest_term = std::max(largest_term, own * sizes[j]);
    terms[j] *= hessian_error / sizes[j];
  }
  for (int k = 0; k < problem.size(); ++k) {
    const double span = k < n ? sizes[k] : point.jacobian.row(k - n).absolute_dot(sizes);
    const double distance = std::max(multipliers[k] > 0 ? problem.upper()[k] - point.values[k]
                                                        : point.values[k] - problem.lower()[k],
                                     0.0);
    const double strength = std::abs(multipliers[k]) * span / largest_term;
    is_held[k] = problem.is_equality(k) ||
                 (strength > strong_multiplier && strength * span > distance_weight * distance);
  }
}

void CriticalCone::add_errors_of(const SparseMatrix& hessian, Entries entries) {
  const double error = entries == Entries::exact ? hessian_rounding : hessian_error;
  hessian.for_each([&](int i, int j, double value) {
    if (is_held[i] || is_held[j]) return;
    curvature_errors[i] += error * std::abs(value) * sizes[j] / sizes[i];
    if (i != j) curvature_errors[j] += error * std::abs(value) * sizes[i] / sizes[j];
  });
}

double CriticalCone::curvature_error(View direction) const {
  double error = 0;
  for (int j = 0; j < length(sizes); ++j)
    error += curvature_errors[j] * direction[j] * direction[j];
  return error;
}

double CriticalCone::norm(View direction) const {
  double largest = 0;
  for (int j = 0; j < length(sizes); ++j)
    largest = std::max(largest, std::abs(direction[j]) / sizes[j]);
  return largest;
}

}  // namespace weir
