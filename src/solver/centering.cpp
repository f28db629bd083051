#include "solver/centering.h"

namespace weir {
namespace {

// Without an objective, the barrier parameter and the proximal weight matter only by their ratio.
constexpr double mu = 1;
constexpr double proximal_weight = 1;
// Before the rows are met, the weight only picks the shortest of the steps that do it.
constexpr double first_proximal_weight = 1e-6;
constexpr double dual_regularization = 1e-12;
constexpr double dependence_regularization = 1e-9;
constexpr double first_push = 1e-2;
constexpr double fraction_to_boundary = 0.9;
// A step that the bounds cut below this share shows that the point is too near them for the way
// that it has to go. It is then moved as far inside as the step is long, a few times at most.
constexpr double jammed_size = 0.05;
constexpr int most_deepenings = 3;
// The rows are met once their residuals are within this share of their terms.
constexpr double met_share = 1e-9;
// The point is central once a step changes no gap by this share.
constexpr double central_change = 0.1;
constexpr int most_steps = 80;
constexpr int most_halvings = 10;

}  // namespace

Centering::Centering(Model& model)
    : model_(model),
      barrier_(model),
      at_(barrier_.make_point()),
      step_(at_),
      trial_at_(at_),
      residuals_(model.m()),
      pull_(model.n()) {}

bool Centering::move_inside_linear_rows(Point& point) {
  if (!begin(point, true)) return false;
  for (int steps = 0; steps < most_steps && find_step(point); ++steps) {
    bool is_central = !anchor_.empty();
    for (int b = 0; b < barrier_.bounds(); ++b)
      is_central = is_central && std::abs(step_.gaps[b]) < central_change * at_.gaps[b];
    if (is_central || !step(point)) break;
  }
  return model_.meets_linear_rows(point);
}

bool Centering::move_until_evaluated(Point& point) {
  if (!begin(point, false)) return false;
  Point whole = point;
  for (int steps = 0; steps < most_steps; ++steps) {
    whole.values = point.values;
    if (model_.evaluate_with_derivatives(whole)) return point = whole, true;
    if (!find_step(point)) break;
    const double length = max_norm(View(step_.values).first(model_.n()));
    if (length <= met_share * max_norm(point.x()) || !step(point)) break;
  }
  return false;
}

bool Centering::begin(Point& point, bool only_linear) {
  only_linear_ = only_linear;
  deepenings_ = 0;
  anchor_.clear();
  barrier_.reset();
  if (!model_.keeps_linear_rows()) barrier_.push_inside(point.values, 0, model_.n(), first_push);
  if (!evaluate_rows(point)) return false;
  at_.values = point.values;
  barrier_.push_inside(at_.values, model_.n(), model_.size(), first_push);
  barrier_.center(at_, mu);
  fill(at_.multipliers, 0);
  return true;
}

// A row that is left out has no slopes, and so no residual.
bool Centering::evaluate_rows(Point& point) {
  if (!only_linear_) return model_.evaluate_rows(point);
  model_.evaluate_linear_rows(point);
  return true;
}

bool Centering::meets_rows(const Point& point) {
  barrier_.row_residuals(point, at_, residuals_);
  bool meets = true;
  for (int i = 0; i < model_.m(); ++i) {
    const SparseRow row = point.jacobian.row(i);
    const double size = row.absolute_dot(point.x()) + max_norm(row.values);
    if (size == 0) residuals_[i] = 0;
    meets = meets && std::abs(residuals_[i]) <= met_share * size;
  }
  return meets;
}

bool Centering::find_step(const Point& point) {
  if (meets_rows(point) && anchor_.empty()) anchor_.assign(point.x().begin(), point.x().end());
  const bool is_anchored = !anchor_.empty();
  for (int j = 0; j < model_.n(); ++j) {
    pull_[j] = !is_anchored ? 0
                            : proximal_weight * (point.values[j] - anchor_[j]) /
                                  std::max(1.0, anchor_[j] * anchor_[j]);
  }
  barrier_.system.load_without_hessian(point);
  barrier_.system.set_proximal_weight(is_anchored ? proximal_weight : first_proximal_weight,
                                      is_anchored ? View(anchor_) : point.x());
  targets_.assign(barrier_.bounds(), mu);
  return barrier_.factor(at_, dual_regularization, dependence_regularization) &&
         barrier_.newton_step(point, at_, {pull_, residuals_, targets_, mu, KktSystem::Accuracy()},
                              step_);
}

bool Centering::step(Point& point) {
  double size = Barrier::longest_size(at_.gaps, step_.gaps, fraction_to_boundary);
  const bool deepens = size < jammed_size && anchor_.empty() && !model_.keeps_linear_rows() &&
                       ++deepenings_ <= most_deepenings;
  for (int halvings = 0; halvings <= most_halvings; ++halvings, size /= 2) {
    barrier_.advance(at_, size, step_, trial_at_);
    barrier_.move_duals(at_, Barrier::longest_size(at_.duals, step_.duals, fraction_to_boundary),
                        step_, mu, trial_at_);
    if (deepens && halvings == 0) {
      barrier_.keep_away(trial_at_.values, max_norm(step_.values));
      barrier_.center(trial_at_, mu);
      fill(trial_at_.multipliers, 0);
    }
    copy(View(trial_at_.values).first(model_.n()), point.values);
    if (!evaluate_rows(point)) continue;
    std::swap(at_, trial_at_);
    return true;
  }
  return false;
}

}  // namespace weir
