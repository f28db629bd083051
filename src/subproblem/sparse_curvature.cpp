#include "subproblem/sparse_curvature.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

// The diagonal of a held variable or slack, relative to max(1, |gradient|, |H|).
constexpr double holding_penalty = 1e10;
// The least diagonal of a free variable, relative to the same size. It keeps the matrix regular.
constexpr double least_free_diagonal = 1e-13;
constexpr double shift_resolution = 2;
constexpr int inverse_iterations = 30;

}  // namespace

SparseCurvature::SparseCurvature(const Oracles& oracles, const CriticalCone& cone)
    : problem_(oracles.problem),
      cone_(cone),
      system_(oracles),
      diagonal_(problem_.size()),
      direction_(problem_.size()) {}

bool SparseCurvature::is_convex_with(double shift) {
  system_.set_proximal_weight(shift, cone_.sizes);
  return system_.factor_as_given(diagonal_, 0);
}

// Inverse iteration converges fast only with a shift that is little more than the least that makes
// the inertia right. This finds one by bisection of its logarithm.
bool SparseCurvature::shift_just_enough(double size) {
  double low = least_free_diagonal * size;
  double high = holding_penalty * size;
  while (high > shift_resolution * low) {
    const double middle = std::sqrt(low) * std::sqrt(high);
    (is_convex_with(middle) ? high : low) = middle;
  }
  return is_convex_with(high);
}

CriticalDirection SparseCurvature::find(const Iterate& point) {
  const int n = problem_.n();
  const SparseMatrix& hessian = point.hessian.lower;
  system_.reset();
  system_.load_without_hessian(point);
  system_.load_hessian(hessian);
  const double size = std::max({1.0, max_norm(point.gradient), max_norm(hessian.values)});
  for (int k = 0; k < problem_.size(); ++k) {
    diagonal_[k] = cone_.is_held[k] ? holding_penalty * size
                   : k < n          ? cone_.curvature_errors[k] + least_free_diagonal * size
                                    : 0;
  }
  if (is_convex_with(0) || !shift_just_enough(size)) return {};

  const Span step = Span(direction_).first(n);
  // An irregular start, which no symmetry of the problem makes orthogonal to the eigenvector.
  for (int j = 0; j < n; ++j) step[j] = std::sin(1.0 * j * j + 1);
  for (int round = 0; round < inverse_iterations; ++round) {
    fill(Span(direction_).subspan(n), 0);
    for (int j = 0; j < n; ++j) step[j] /= cone_.sizes[j] * cone_.sizes[j];
    system_.solve_unrefined(direction_);
    scale(step, 1 / cone_.norm(step));
  }
  const Span image = Span(diagonal_).first(n);
  hessian.multiply_symmetric(step, image);
  const double curvature = dot(step, image);
  return curvature < -cone_.curvature_error(step) ? CriticalDirection{step, curvature}
                                                  : CriticalDirection();
}

}  // namespace weir
