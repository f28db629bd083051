#include "subproblem/negative_curvature.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linalg/cholesky.h"
#include "problem/perturb.h"

namespace weir {
namespace {

// A constraint that is not held is weakly active within this distance of its bound.
constexpr double active_distance = 1e-4;
// Within this angle, a normal depends on the held ones, and a direction is tangent to a constraint.
constexpr double least_angle = 1e-5;
// Each weakly active constraint that is held costs another eigendecomposition.
constexpr int most_holds = 20;
// An eigenvalue below this share of the lowest is about as low.
constexpr double like_lowest_share = 0.1;
// The rounding error of an eigenvalue, relative to the largest entry of Z'HZ.
constexpr double eigenvalue_rounding = 1e-14;
// Below this, all of Z'HZ has vanished beside the scaled objective, whose slopes were near 1.
constexpr double vanished_curvature = 1e-4;

}  // namespace

NegativeCurvature::NegativeCurvature(const ScaledProblem& problem, const CriticalCone& cone)
    : problem_(problem),
      cone_(cone),
      linear_(problem.n(), problem.m()),
      factors_(problem.n(), problem.limits()),
      projected_(problem.n(), problem.n()),
      eigen_(problem.n(), problem.limits()),
      direction_(problem.n()),
      product_(problem.n()),
      all_variables_(problem.n()) {
  std::iota(all_variables_.begin(), all_variables_.end(), 0);
}

void NegativeCurvature::move_to(const Point& point) {
  linear_.move_to(problem_, point);
  factors_.reset_diagonal(cone_.sizes);
  for (int k = 0; k < problem_.size(); ++k) {
    if (cone_.is_held[k]) hold(linear_.normal(k));
  }
}

void NegativeCurvature::exclude(View normal) { hold({all_variables_, normal}); }

// Skips a nearly dependent normal. Constraints that are tangent at a point are not quite parallel
// near it, and holding both would remove their common tangent from the null space.
void NegativeCurvature::hold(SparseRow normal) {
  const double least = least_angle * max_norm(normal.values);
  if (factors_.free() > 0 && factors_.stage(normal) > least * least) factors_.add_staged();
}

void NegativeCurvature::project(Span gradient) {
  const Span reduced = Span(product_).first(dimension());
  factors_.project(gradient, reduced);
  fill(gradient, 0);
  factors_.add_null_combination(reduced, 1, gradient);
}

CriticalDirection NegativeCurvature::find(const SparseMatrix& hessian, Sought sought) {
  for (int holds = 0; holds <= most_holds && dimension() > 0; ++holds) {
    const bool is_negative = find_lowest(hessian, Sought::negative);
    if (!is_negative && (sought == Sought::negative || !find_lowest(hessian, sought))) return {};
    const Obstacles forward = obstacles(1);
    const Obstacles backward = obstacles(-1);
    const bool reverse = backward.total == forward.total ? dot(linear_.gradient, direction_) > 0
                                                         : backward.total < forward.total;
    if (const int k = (reverse ? backward : forward).index; k >= 0) {
      hold(linear_.normal(k));
      continue;
    }
    scale(direction_, (reverse ? -1 : 1) / cone_.norm(direction_));
    hessian.multiply_symmetric(direction_, product_);
    const double curvature = dot(direction_, product_);
    return {direction_, is_negative ? curvature : std::max(curvature, 0.0)};
  }
  return {};
}

// Forms Z'HZ, shifted so that the directions that are sought have negative eigenvalues.
void NegativeCurvature::project_hessian(const SparseMatrix& hessian, Sought sought) {
  const double error_sign = sought == Sought::negative ? 1 : sought == Sought::flat ? -1 : 0;
  const int size = dimension();
  projected_.reshape(size, size);
  for (int j = 0; j < size; ++j) {
    problem_.limits().checkpoint(symmetric_product_work * length(hessian.values) +
                                 2.0 * problem_.n() * j);
    const View column = factors_.null_column(j);
    hessian.multiply_symmetric(column, product_);
    for (int i = 0; i < problem_.n(); ++i)
      product_[i] += error_sign * cone_.curvature_errors[i] * column[i];
    for (int i = 0; i <= j; ++i)
      projected_(i, j) = projected_(j, i) = dot(factors_.null_column(i), product_);
  }
  const double largest = max_norm(projected_.entries());
  const double rounding = std::max(eigenvalue_rounding * largest, epsilon * epsilon);
  const double shift = sought == Sought::negative      ? rounding
                       : largest <= vanished_curvature ? -size * vanished_curvature
                                                       : -rounding;
  for (int j = 0; j < size; ++j) projected_(j, j) += shift;
}

// Returns whether that matrix has a negative eigenvalue. At most solutions it has none, which a
// Cholesky factorization shows more cheaply than the eigenvalues.
//
// The direction is an irregular combination of eigenvectors. A negative one takes all that are
// about as low as the lowest, so that independent saddles are left at once. Any other takes all
// flat ones, since a product such as xyz is zero along each axis.
bool NegativeCurvature::find_lowest(const SparseMatrix& hessian, Sought sought) {
  project_hessian(hessian, sought);
  if (cholesky(projected_, problem_.limits())) return false;
  project_hessian(hessian, sought);
  if (!eigen_.decompose(projected_)) return false;
  const View values = eigen_.values();
  const auto lowest = std::ranges::min_element(values) - values.begin();
  fill(direction_, 0);
  for (int k = 0; k < length(values); ++k) {
    if (k == lowest ||
        values[k] < (sought == Sought::negative ? like_lowest_share * values[lowest] : 0))
      factors_.add_null_combination(projected_.column(k), irregular_fraction(k, 0), direction_);
  }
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
