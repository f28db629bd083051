#include "subproblem/interior_qp.h"

namespace weir {
namespace interior_qp {
namespace {

// The start is this far inside its bounds, as a share of the variables' box, or of its own range.
constexpr double push_share = 0.1;
constexpr double range_share = 0.25;
// The first products are this share of the price of the largest violation.
constexpr double first_product_share = 0.01;
// gamma, over the inverse of the largest of 1, the gradient and the last multipliers.
constexpr double stabilization = 1e-10;
constexpr int most_iterations = 200;
// The duality gap of a solution, and of a point that is still usable, over the objective's terms.
constexpr double wanted_gap = 1e-9;
constexpr double usable_gap = 1e-3;
// A mean product below this share of the gradient is as good as zero.
constexpr double least_product = 1e-22;
// The fraction to the boundary tends from the first to the second as the gap closes.
constexpr double least_fraction = 0.99;
constexpr double largest_fraction = 0.9999;
// It gives up after this many steps in a row that are shorter than the next number.
constexpr int most_short_steps = 5;
constexpr double short_step = 1e-3;
// The operations that an iteration spends on a pair.
constexpr double pair_work = 60;

}  // namespace
}  // namespace interior_qp

InteriorQp::InteriorQp(ConvexifiedKkt& kkt, int n, int m, Limits& limits)
    : kkt_(kkt), limits_(limits), n_(n) {
  // Reserved memory costs nothing until it is used.
  pairs_.reserve(size_t{2} * (n + 2 * m));
  for (Vector* each :
       {&values_, &multipliers_, &gradient_, &rows_, &weights_, &diagonal_, &pulls_, &step_})
    each->reserve(n + m);
}

bool InteriorQp::solve(const Linearization& model, double penalty, View last_multipliers,
                       QpSolution& solution) {
  using namespace interior_qp;
  model_ = &model;
  penalty_ = penalty;
  last_multipliers_ = last_multipliers;
  gamma_ = stabilization /
           std::max({1.0, max_norm(model.gradient), max_norm(last_multipliers.subspan(n_))});
  choose_start();
  for (int iteration = 0, short_steps = 0;
       iteration < most_iterations && relative_error() > wanted_gap &&
       short_steps < most_short_steps;
       ++iteration) {
    const double before = products_;
    const double delta = kkt_.delta();
    if (!factor()) break;
    // That is another QP, whose solution may be far from the bounds that the iterate has come to.
    if (kkt_.delta() != delta) {
      choose_start();
      continue;
    }
    if (!take_step()) break;
    measure();
    short_steps = std::abs(products_ - before) < short_step * before ? short_steps + 1 : 0;
  }
  write(solution);
  return relative_error() <= usable_gap;
}

void InteriorQp::choose_start() {
  using namespace interior_qp;
  const Linearization& model = *model_;
  for (Vector* each :
       {&values_, &multipliers_, &gradient_, &rows_, &weights_, &diagonal_, &pulls_, &step_})
    each->assign(model.size(), 0);
  double push = 0;
  for (int j = 0; j < n_; ++j)
    push = std::max(push, (model.upper[j] - model.lower[j]) / model.weights[j]);
  push = push_share * std::min(push, 1.0);
  double violation = 0;
  for (int k = 0; k < model.size(); ++k) {
    const double lower = model.lower[k];
    const double upper = model.upper[k];
    const double value = k < n_ ? 0 : model.normal(k).dot(values_);
    const double margin = std::min(push * (k < n_                ? model.weights[k]
                                           : model.slopes[k] > 0 ? model.slopes[k]
                                                                 : 1),
                                   range_share * (upper - lower));
    values_[k] = std::clamp(value, lower + margin, upper - margin);
    rows_[k] = k < n_ ? 0 : value - values_[k];
    violation = std::max(violation, std::abs(rows_[k]));
  }
  const double mu = std::max({push * max_norm(model.gradient), push * push * kkt_.curvature_size(),
                              first_product_share * penalty_ * violation});
  pairs_.clear();
  for (int k = 0; k < model.size(); ++k) {
    for (const double sign : {1, -1}) {
      const double gap = sign * (values_[k] - (sign > 0 ? model.lower : model.upper)[k]);
      if (gap > 0 && gap < infinity) pairs_.push_back({k, sign, gap, mu / gap});
    }
  }
  gap_count_ = length(pairs_);
  for (int k = n_; k < model.size(); ++k) {
    if (model.is_hard(k)) continue;
    for (const double sign : {1, -1})
      pairs_.push_back({k, sign, std::max(sign * rows_[k], 0.0) + mu / penalty_, penalty_});
  }
  remaining_share_ = 1;
  measure();
}

void InteriorQp::measure() {
  const Linearization& model = *model_;
  limits_.checkpoint(model.search_work() + interior_qp::pair_work * length(pairs_));
  const View step = View(values_).first(n_);
  const Span gradient = Span(gradient_).first(n_);
  kkt_.multiply(step, gradient);
  model_size_ = std::abs(dot(step, gradient)) + std::abs(dot(step, model.gradient));
  add_scaled(gradient, 1, model.gradient);
  for (int k = n_; k < model.size(); ++k) {
    const SparseRow row = model.normal(k);
    row.add_to(gradient, multipliers_[k]);
    gradient_[k] = -multipliers_[k];
    const double value = row.dot(step);
    rows_[k] = value - values_[k] - gamma_ * (multipliers_[k] - last_multipliers_[k]);
    const double violation = excess(0, model.lower[k], model.upper[k]);
    model_size_ += std::abs(multipliers_[k]) * std::min(violation, std::abs(value));
  }
  for (const Pair& each : violations()) rows_[each.index] -= each.sign * each.primal;
  products_ = 0;
  for (const Pair& each : pairs_) products_ += each.primal * each.dual;
}

double InteriorQp::relative_error() const {
  const double negligible =
      interior_qp::least_product * length(pairs_) * std::max(1.0, max_norm(model_->gradient));
  const double error =
      std::max(products_ / (model_size_ + negligible / interior_qp::wanted_gap), remaining_share_);
  return error < infinity ? error : infinity;
}

// KktSystem's row diagonal is -1 / D, where here 1 / D = 1 / weight + p / dual + q / dual.
bool InteriorQp::factor() {
  fill(weights_, 0);
  for (const Pair& each : gaps()) weights_[each.index] += each.dual / each.primal;
  for (int k = n_; k < model_->size(); ++k) {
    weights_[k] = has_slack(k) ? KktSystem::floored(weights_[k]) : infinity;
    diagonal_[k] = gamma_ + 1 / weights_[k];
  }
  for (const Pair& each : violations()) diagonal_[each.index] += each.primal / each.dual;
  for (int k = 0; k < model_->size(); ++k) diagonal_[k] = k < n_ ? weights_[k] : 1 / diagonal_[k];
  return kkt_.factor(diagonal_);
}

// Towards primal * dual = target in each pair. A violation's dual tends to penalty - sign * y.
bool InteriorQp::newton_step(bool refined) {
  const int size = model_->size();
  for (int k = 0; k < size; ++k) pulls_[k] = -gradient_[k];
  for (const Pair& each : gaps()) pulls_[each.index] += each.sign * each.target / each.primal;
  for (int k = 0; k < size; ++k) step_[k] = k < n_ ? pulls_[k] : pulls_[k] / weights_[k] - rows_[k];
  for (Pair& each : violations()) {
    each.dual_step = penalty_ - each.sign * multipliers_[each.index] - each.dual;
    step_[each.index] +=
        each.sign * (each.target - each.primal * (each.dual + each.dual_step)) / each.dual;
  }
  if (!refined) {
    kkt_.solve_unrefined(step_);
  } else if (!kkt_.solve(step_)) {
    return false;
  }
  for (int k = 0; k < size; ++k)
    pulls_[k] = k < n_ ? step_[k] : (pulls_[k] + step_[k]) / weights_[k];
  for (Pair& each : gaps()) {
    each.primal_step = each.sign * pulls_[each.index];
    each.dual_step = (each.target - each.dual * (each.primal + each.primal_step)) / each.primal;
  }
  for (Pair& each : violations()) {
    each.dual_step -= each.sign * step_[each.index];
    each.primal_step = (each.target - each.primal * (each.dual + each.dual_step)) / each.dual;
  }
  return all_finite(step_);
}

// At which a primal or a dual reaches zero.
double InteriorQp::longest_size() const {
  double size = infinity;
  for (const Pair& each : pairs_) {
    if (each.primal + size * each.primal_step < 0) size = -each.primal / each.primal_step;
    if (each.dual + size * each.dual_step < 0) size = -each.dual / each.dual_step;
  }
  return size;
}

bool InteriorQp::take_step() {
  using namespace interior_qp;
  for (Pair& each : pairs_) each.target = 0;
  if (!newton_step(false)) return false;
  const double reach = std::min(longest_size(), 1.0);
  double products = 0;
  for (const Pair& each : pairs_)
    products += (each.primal + reach * each.primal_step) * (each.dual + reach * each.dual_step);
  const double kept = std::min(products / products_, 1.0);
  const double mu = kept * kept * kept * products_ / length(pairs_);
  // The second-order term is that of the part of the affine step that can be taken.
  for (Pair& each : pairs_) each.target = mu - reach * each.primal_step * each.dual_step;
  if (!newton_step(true)) return false;

  const double fraction = std::clamp(1 - kept, least_fraction, largest_fraction);
  const double size = std::min(fraction * longest_size(), 1.0);
  add_scaled(values_, size, pulls_);
  add_scaled(multipliers_, size, step_);
  for (Pair& each : pairs_) {
    each.primal += size * each.primal_step;
    each.dual += size * each.dual_step;
  }
  remaining_share_ *= 1 - size;
  return true;
}

// A pair's primal tends to zero if the latest step has cut it by a larger share than its dual
// (Tapia's indicator), which does not depend on their units. Multipliers that are not unique may
// fall as fast, so a gap also counts as closed if it is smaller beside the step than its multiplier
// is beside the gradient.
void InteriorQp::write(QpSolution& solution) {
  const Linearization& model = *model_;
  const auto vanishes = [](const Pair& each) {
    return each.primal_step * each.dual < each.dual_step * each.primal;
  };
  for (int k = 0; k < model.size(); ++k) {
    solution.places[k] = has_slack(k) ? Place::inside : Place::at_lower;
    solution.multipliers[k] = k < n_ ? 0 : multipliers_[k];
    if (k < n_) solution.step[k] = std::clamp(values_[k], model.lower[k], model.upper[k]);
  }
  for (const Pair& each : gaps()) {
    if (each.index < n_) solution.multipliers[each.index] -= each.sign * each.dual;
  }
  const double move = max_norm(solution.step);
  const double force = std::max(max_norm(model.gradient), max_norm(View(gradient_)));
  for (const Pair& each : gaps()) {
    if (each.sign * solution.multipliers[each.index] > 0) continue;
    const double slope = model.slopes[each.index];
    if (!vanishes(each) && each.primal * force >= each.dual * move * slope * slope) continue;
    solution.places[each.index] = each.sign > 0 ? Place::at_lower : Place::at_upper;
  }
  for (const Pair& each : violations()) {
    if (each.dual > penalty_ / 2 || vanishes(each)) continue;
    solution.places[each.index] = each.sign > 0 ? Place::above : Place::below;
    solution.multipliers[each.index] = each.sign * penalty_;
  }
}

}  // namespace weir
