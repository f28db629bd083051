#include "verdict/divergence.h"

namespace weir {
namespace {

// The square of a number beyond this overflows.
constexpr double nearly_overflowing = 1e150;
// A stage must add this share to the decrease. One that levels off, as 1 / x does, has a limit.
constexpr double least_decrease_share = 1e-3;
// A variable that merely starts far out has not run away.
constexpr double least_growth = 1e3;

}  // namespace

Divergence::Divergence(const Model& model, const Terms& terms)
    : model_(model), terms_(terms), start_(model.n()), start_sizes_(model.n()) {
  stage_values_.reserve(model.problem().n + model.m());
}

void Divergence::begin_solve(const Point& start) {
  for (int j = 0; j < model_.n(); ++j) {
    const double unit = 1 / model_.scaling().factors[j];
    start_[j] = start.values[j] * unit;
    start_sizes_[j] = std::max(unit, std::abs(start_[j]));
  }
  stage_values_.clear();
}

double Divergence::growth(const Solution& iterate, int j) const {
  return std::abs(iterate.values[model_.caller_index(j)] - start_[j]) / start_sizes_[j];
}

// The variables that run away are those that have gone furthest, on a logarithmic scale.
bool Divergence::runs_away(const Solution& iterate, int j) const {
  return growth(iterate, j) >= std::min(growth_, std::sqrt(growth_));
}

// A row that was on its bound already is one that the iterates follow.
bool Divergence::is_heading_for_bound(const Solution& iterate, int k) const {
  const int index = model_.caller_index(k);
  const double change = iterate.values[index] - stage_values_[index];
  const double bound = change > 0 ? model_.upper()[k] : model_.lower()[k];
  if (change == 0 || std::isinf(bound) || model_.is_equality(k)) return false;
  if (k < model_.n()) return true;
  const double size = terms_.magnitude[k] / model_.scaling().factors[k];
  return std::abs(change) > model_.options().tol * size;
}

bool Divergence::is_limited(const Solution& iterate) const {
  for (int k = 0; k < model_.size(); ++k) {
    if (!is_heading_for_bound(iterate, k)) continue;
    const auto running = [&](int j) { return runs_away(iterate, j); };
    if (k < model_.n()
            ? running(k)
            : std::ranges::any_of(model_.structure().jacobian.pattern.row(k - model_.n()), running))
      return true;
  }
  return false;
}

bool Divergence::is_shown_by(const Solution& iterate) {
  const double cost = iterate.cost();
  bool far = cost < -nearly_overflowing;
  growth_ = 0;
  for (int j = 0; j < model_.n(); ++j) {
    const double grown = growth(iterate, j);
    growth_ = std::max(growth_, grown);
    far = far || (grown >= least_growth && std::abs(iterate.values[model_.caller_index(j)]) >
                                               model_.options().diverging_iterates_tol);
  }
  bool shown = false;
  if (stage_values_.empty()) {
    first_cost_ = cost;
  } else {
    const double decrease = stage_cost_ - cost;
    const double total = first_cost_ - cost;
    // The rows hold only up to tol, and a decrease of that order may be no more than their slack.
    if (decrease <= model_.options().tol * std::abs(cost) ||
        (growth_ < 2 * stage_growth_ && total > 2 * decrease))
      return false;
    shown = far && decrease >= least_decrease_share * total && !is_limited(iterate);
  }
  stage_values_ = iterate.values;
  stage_cost_ = cost;
  stage_growth_ = growth_;
  return shown;
}

}  // namespace weir
