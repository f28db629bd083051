#include "subproblem/local_qp.h"

namespace weir {
namespace {

// A normal at less than this angle to the face does not block: it depends on the members.
constexpr double least_blocking_angle = 1e-10;
// Multipliers below this share of the gradient are rounding error.
constexpr double gradient_accuracy = 1e-13;
// A step with modified eigenvalues is lengthened by up to this factor to reach a constraint.
constexpr double longest_stretch = 3;
// A reduced gradient below this share of the scaled gradient is rounding error.
constexpr double reduced_gradient_rounding = 4 * epsilon;
// The model's minimizer along a Newton step is at size 1. From this size on, the step counts as
// shortened by the modification of the eigenvalues.
constexpr double least_modified_minimizer = 1.001;
// Against cycling, the moves are limited to base_moves + moves_per_variable * n.
constexpr int base_moves = 20;
constexpr int moves_per_variable = 5;

}  // namespace

LocalQp::LocalQp(int n, Limits& limits)
    : limits_(limits),
      set_(n, limits),
      face_(n, limits),
      projected_(n, n),
      gradient_(n),
      reduced_gradient_(n),
      reduced_direction_(n),
      direction_(n),
      estimates_(n) {}

void LocalQp::improve(const Linearization& model, const Matrix& hessian, double penalty,
                      const QpLimits& reach, QpSolution& solution) {
  model_ = &model;
  hessian_ = &hessian;
  solution_ = &solution;
  set_.factors.reset_diagonal(model.weights);
  set_.start(model, penalty, solution);
  for (int k = set_.factors.free() - 1; k >= 0; --k) project_column(k);
  update_gradient();

  for (int moves_left = base_moves + moves_per_variable * model.n; moves_left > 0; --moves_left) {
    const Move move = move_on_face(reach);
    if (move == Move::finished || reach.extent == Extent::face) break;
    if (move == Move::partway) continue;
    const int position = estimate_multipliers();
    if (position < 0) break;
    const int k = set_.member(position);
    set_.release(position, estimates_[position] > solution.multipliers[k]);
    project_column(0);
    update_gradient();
  }
  estimate_multipliers();
  set_.meet_targets();
  set_.round_to_bounds();
}

void LocalQp::update_gradient() {
  limits_.checkpoint(model_->search_work() + 2.0 * model_->n * model_->n);
  set_.elastic_gradient(gradient_);
  hessian_->add_product(solution_->step, gradient_);
}

// Fills row and column k of Z'HZ from the diagonal on.
void LocalQp::project_column(int k) {
  const ActiveFactors& factors = set_.factors;
  limits_.checkpoint(2.0 * model_->n * (model_->n + factors.free() - k));
  hessian_->multiply(factors.null_column(k), direction_);
  const int first = factors.active();
  for (int i = k; i < factors.free(); ++i) {
    projected_(first + i, first + k) = projected_(first + k, first + i) =
        dot(factors.null_column(i), direction_);
  }
}

bool LocalQp::is_rounding_error(View reduced_gradient) const {
  double size = 0;
  for (int j = 0; j < model_->n; ++j)
    size = std::max(size, std::abs(gradient_[j]) * model_->weights[j]);
  return max_norm(reduced_gradient) <= reduced_gradient_rounding * size;
}

LocalQp::Move LocalQp::move_on_face(const QpLimits& reach) {
  ActiveFactors& factors = set_.factors;
  const Span reduced_gradient = Span(reduced_gradient_).first(factors.free());
  const Span reduced_direction = Span(reduced_direction_).first(factors.free());
  factors.project(gradient_, reduced_gradient);
  if (is_rounding_error(reduced_gradient)) return Move::face_done;
  if (!face_.compute(projected_, reduced_gradient, reach.radius, reach.extent == Extent::solution,
                     reduced_direction))
    return Move::finished;
  fill(direction_, 0);
  factors.add_null_combination(reduced_direction, 1, direction_);

  // The model keeps falling beyond a modified step. Unless a local solution is wanted, go further
  // only to reach a constraint other than the box.
  const double slope = dot(reduced_gradient, reduced_direction);
  const double minimizer = face_.curvature() > 0 ? -slope / face_.curvature() : infinity;
  const Block block = nearest_block();
  const bool on_box =
      block.index >= 0 && model_->is_box(block.index, block.place == Place::at_upper);
  const bool thorough = reach.extent == Extent::solution && block.index >= 0;
  const double trusted = on_box ? 1 : std::clamp(minimizer, 1.0, longest_stretch);
  const bool blocked = block.size <= (thorough ? minimizer : trusted);
  add_scaled(solution_->step, blocked ? block.size : thorough ? minimizer : 1, direction_);
  const bool goes_on =
      blocked && (thorough || !on_box) && factors.stage(model_->normal(block.index)) > 0;
  if (goes_on) set_.add(block.index, block.place, &projected_);
  update_gradient();
  if (goes_on || (thorough && !blocked && minimizer >= least_modified_minimizer))
    return Move::partway;
  return !blocked && minimizer < least_modified_minimizer ? Move::face_done : Move::finished;
}

LocalQp::Block LocalQp::nearest_block() const {
  limits_.checkpoint(model_->search_work());
  const double least_rate = least_blocking_angle * max_norm(direction_);
  Block block;
  for (int k = 0; k < model_->size(); ++k) {
    if (is_active(solution_->places[k])) continue;
    const SparseRow normal = model_->normal(k);
    const double rate = normal.dot(direction_);
    if (std::abs(rate) <= least_rate * model_->slopes[k]) continue;
    const Interval range = set_.value_range(k);
    const double size = ((rate > 0 ? range.high : range.low) - normal.dot(solution_->step)) / rate;
    if (size < block.size) block = {std::max(size, 0.0), k, set_.place_reached(k, rate > 0)};
  }
  return block;
}

// Least-squares multipliers, cut to their ranges. Returns the position of the one that was furthest
// out of range, or -1.
int LocalQp::estimate_multipliers() {
  const Span estimates = Span(estimates_).first(set_.size());
  set_.factors.coefficients(gradient_, estimates);
  scale(estimates, -1);
  int worst = -1;
  double largest = gradient_accuracy * max_norm(gradient_);
  for (int position = 0; position < set_.size(); ++position) {
    const int k = set_.member(position);
    const Interval range = set_.multiplier_range(k, solution_->places[k]);
    solution_->multipliers[k] = std::clamp(estimates[position], range.low, range.high);
    const double error = excess(estimates[position], range.low, range.high) * model_->slopes[k];
    if (error > largest) largest = error, worst = position;
  }
  return worst;
}

}  // namespace weir
