#include "subproblem/sqp_step.h"

namespace weir {
namespace {

// B's eigenvalues are floored at this * |g| / (the box's size), so that the step along a direction
// without curvature is at most about ten times the box.
constexpr double floor_share = 0.1;
// In that floor, the box counts as at least this large, so that a tiny one does not inflate B.
constexpr double least_box_size = 1e-2;
// And |g| counts as at least this large, so that B is positive definite at a stationary point.
constexpr double least_gradient_size = 1e-10;

}  // namespace

SqpStep::SqpStep(int n, int m, Limits& limits)
    : predictor(n, m),
      accelerator(n, m),
      convexified_(n, limits),
      convex_qp_(n, limits),
      local_qp_(n, limits),
      generation_(RowGeneration::pays(n, m) ? std::make_unique<RowGeneration>(n, limits)
                                            : nullptr) {}

void SqpStep::reset(View multipliers) {
  std::ranges::fill(predictor.places, Place::inside);
  for (int k = 0; k < length(multipliers); ++k) {
    if (multipliers[k] != 0)
      predictor.places[k] = multipliers[k] > 0 ? Place::at_upper : Place::at_lower;
  }
}

void SqpStep::convexify(const Linearization& model, const Matrix& hessian, double radius) {
  const double reach = std::max(radius * max_norm(model.weights), least_box_size);
  convexified_.compute(
      hessian, floor_share * std::max(max_norm(model.gradient), least_gradient_size) / reach);
}

bool SqpStep::predict(const Linearization& model, double penalty) {
  const auto solve = [&](const Linearization& rows, QpSolution& solution) {
    return convex_qp_.solve(rows, convexified_.inverse_root(), penalty, solution);
  };
  if (!generation_) return solve(model, predictor);
  fill(predictor.step, 0);
  return generation_->solve(model, penalty < infinity, predictor, solve);
}

void SqpStep::replace_predictor(View step) {
  copy(step, predictor.step);
  fill(predictor.multipliers, 0);
  reset();
}

void SqpStep::accelerate(const Linearization& model, const Matrix& hessian, double penalty,
                         const QpLimits& reach) {
  accelerator = predictor;
  convexified_.modification() > 0 ? improve(model, hessian, penalty, reach)
                                  : drop_box_multipliers(model, accelerator);
}

void SqpStep::improve(const Linearization& model, const Matrix& hessian, double penalty,
                      const QpLimits& reach) {
  if (generation_) {
    generation_->solve(model, penalty < infinity, accelerator,
                       [&](const Linearization& rows, QpSolution& solution) {
                         solution.step = accelerator.step;
                         locate(rows, solution);
                         local_qp_.improve(rows, hessian, penalty, reach, solution);
                         return true;
                       });
  } else {
    local_qp_.improve(model, hessian, penalty, reach, accelerator);
  }
  if (!all_finite(accelerator.step) || !all_finite(accelerator.multipliers))
    accelerator = predictor;
  drop_box_multipliers(model, accelerator);
}

}  // namespace weir
