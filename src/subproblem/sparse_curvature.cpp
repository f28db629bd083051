#include "subproblem/sparse_curvature.h"

namespace weir {
namespace {

// A constraint is strongly active if |multiplier| exceeds this * max(1, |gradient|). An interior
// point method leaves a zero multiplier near the square root of the tolerance.
constexpr double least_held_multiplier = 1e-4;
// The diagonal of a free variable, relative to max(1, |gradient|, |H|). It hides negative curvature
// that is too slight to trust.
constexpr double ignored_curvature = 1e-4;
// The diagonal of a held variable or slack, relative to the same size.
constexpr double holding_penalty = 1e10;
constexpr int inverse_iterations = 30;

}  // namespace

SparseCurvature::SparseCurvature(const Oracles& oracles)
    : problem_(oracles.problem),
      system_(oracles),
      diagonal_(oracles.problem.size()),
      direction_(oracles.problem.size()) {}

View SparseCurvature::find(Iterate& point, View multipliers) {
  const int n = problem_.n();
  system_.reset();
  if (!system_.load(point, multipliers)) return {};
  const double gradient_size = std::max(1.0, max_norm(point.gradient));
  const double size = std::max(gradient_size, max_norm(point.hessian.lower.values));
  for (int k = 0; k < problem_.size(); ++k) {
    const bool held =
        problem_.is_equality(k) || std::abs(multipliers[k]) > least_held_multiplier * gradient_size;
    diagonal_[k] = held ? holding_penalty * size : k < n ? ignored_curvature * size : 0;
  }
  if (!system_.factor(diagonal_, 0, 0) || system_.regularization() == 0) return {};

  const Span step = Span(direction_).first(n);
  // An irregular start, which no symmetry of the problem makes orthogonal to the eigenvector.
  for (int j = 0; j < n; ++j) step[j] = std::sin(1.0 * j * j + 1);
  for (int round = 0; round < inverse_iterations; ++round) {
    fill(Span(direction_).subspan(n), 0);
    system_.solve_unrefined(direction_);
    scale(step, 1 / max_norm(step));
  }
  const Span image = Span(diagonal_).first(n);
  point.hessian.lower.multiply_symmetric(step, image);
  return dot(step, image) < 0 ? step : View();
}

}  // namespace weir
