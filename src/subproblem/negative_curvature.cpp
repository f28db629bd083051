#include "subproblem/negative_curvature.h"

#include "linalg/cholesky.h"

namespace weir {
namespace {

// These thresholds are well above what the solver's tolerances leave of an exact zero.

// A constraint is strongly active if |multiplier| * |normal| exceeds this * max(1, |gradient|).
constexpr double strong_multiplier = 1e-6;
// Any other is weakly active within this distance of its bound.
constexpr double active_distance = 1e-4;
// An eigenvalue counts as negative below -this * max(1, |gradient|, |Z'HZ|).
constexpr double clear_curvature = 1e-5;
// Within this angle, a normal depends on the held ones, and a direction is tangent to a constraint.
constexpr double least_angle = 1e-5;
// Each weakly active constraint that is held costs another eigendecomposition.
constexpr int most_holds = 20;

}  // namespace

NegativeCurvature::NegativeCurvature(const Oracles& oracles)
    : problem_(oracles.problem),
      evaluator_(oracles.evaluator),
      hessians_(oracles.hessians),
      linear_(oracles.problem.n(), oracles.problem.m()),
      factors_(oracles.problem.n(), oracles.problem.limits()),
      projected_(oracles.problem.n(), oracles.problem.n()),
      eigen_(oracles.problem.n(), oracles.problem.limits()),
      direction_(oracles.problem.n()) {}

View NegativeCurvature::find(Iterate& point, View multipliers) {
  linear_.move_to(evaluator_, point);
  hessian_ = &point.hessian.lower;
  factors_.reset_diagonal(linear_.weights);
  const double gradient_size = std::max(1.0, max_norm(point.gradient));
  for (int k = 0; k < problem_.size(); ++k) {
    const double gradient_term = std::abs(multipliers[k]) * linear_.slopes[k];
    if (problem_.is_equality(k) || gradient_term > strong_multiplier * gradient_size) hold(k);
  }
  if (factors_.free() == 0 || !hessians_.evaluate(point, multipliers)) return {};

  for (int holds = 0; holds <= most_holds && factors_.free() > 0; ++holds) {
    if (!lowest_eigenvector(clear_curvature * gradient_size)) return {};
    const Obstacles forward = obstacles(1);
    const Obstacles backward = obstacles(-1);
    const bool reverse = backward.total == forward.total ? dot(point.gradient, direction_) > 0
                                                         : backward.total < forward.total;
    if (const int k = (reverse ? backward : forward).index; k >= 0) {
      hold(k);
      continue;
    }
    scale(direction_, (reverse ? -1 : 1) / linear_.norm(direction_));
    return direction_;
  }
  return {};
}

// Skips a nearly dependent normal. Constraints that are tangent at a point are not quite parallel
// near it, and holding both would remove their common tangent from the null space.
void NegativeCurvature::hold(int k) {
  const double least = least_angle * linear_.slopes[k];
  if (factors_.free() > 0 && factors_.stage(linear_.normal(k)) > least * least)
    factors_.add_staged();
}

// Returns the largest entry of Z'HZ.
double NegativeCurvature::project_hessian() {
  const int size = factors_.free();
  projected_.reshape(size, size);
  for (int j = 0; j < size; ++j) {
    problem_.limits().checkpoint(symmetric_product_work * length((*hessian_).values) +
                                 2.0 * problem_.n() * j);
    (*hessian_).multiply_symmetric(factors_.null_column(j), direction_);
    for (int i = 0; i <= j; ++i) {
      projected_(i, j) = projected_(j, i) = dot(factors_.null_column(i), direction_);
    }
  }
  return max_norm(projected_.entries());
}

// Returns whether Z'HZ has a clearly negative eigenvalue, and stores its direction. At most
// solutions it has none, which a Cholesky factorization shows more cheaply than the eigenvalues.
bool NegativeCurvature::lowest_eigenvector(double threshold) {
  threshold = std::max(threshold, clear_curvature * project_hessian());
  for (int j = 0; j < projected_.columns(); ++j) projected_(j, j) += threshold;
  if (cholesky(projected_, problem_.limits())) return false;
  project_hessian();
  if (!eigen_.decompose(projected_)) return false;
  const auto lowest = std::ranges::min_element(eigen_.values()) - eigen_.values().begin();
  fill(direction_, 0);
  factors_.add_null_combination(projected_.column(static_cast<int>(lowest)), 1, direction_);
  return true;
}

// The weakly active constraints that a move along sign * direction would violate.
NegativeCurvature::Obstacles NegativeCurvature::obstacles(double sign) const {
  const double least_rate = least_angle * max_norm(direction_);
  Obstacles found;
  for (int k = 0; k < problem_.size(); ++k) {
    if (linear_.slopes[k] == 0) continue;
    const double rate = sign * linear_.normal(k).dot(direction_) / linear_.slopes[k];
    const double room = (rate > 0 ? linear_.upper[k] : -linear_.lower[k]) / linear_.slopes[k];
    if (std::abs(rate) <= least_rate || room > active_distance) continue;
    found.total += std::abs(rate);
    if (std::abs(rate) > found.largest) found = {found.total, std::abs(rate), k};
  }
  return found;
}

}  // namespace weir
