#include "verdict/divergence.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

// An objective below minus this counts as infinite: its square is close to overflow.
constexpr double nearly_overflowing = 1e150;
// The last stage must contribute this share of the total decrease. Otherwise the objective is
// levelling off, as 1 / x does.
constexpr double least_decrease_share = 1e-3;
// The least growth() of a diverging variable, so that one that merely starts far out is not taken
// for one.
constexpr double least_growth = 1e3;

}  // namespace

Divergence::Divergence(const ScaledProblem& problem, const Terms& terms,
                       const ModerateSizes& moderate)
    : problem_(problem), terms_(terms), moderate_(moderate) {
  stage_values_.reserve(problem.stated().n + problem.m());
}

// The distance of variable j from the origin, relative to its moderate size.
double Divergence::growth(const Solution& iterate, int j) const {
  const double x = problem_.scaling().factors[j] * iterate.values[problem_.caller_index(j)];
  return std::abs(x - moderate_.origin(j)) / moderate_.size(j);
}

// On a logarithmic scale, a diverging variable has grown at least half as much as any other.
bool Divergence::is_diverging(const Solution& iterate, int j) const {
  return growth(iterate, j) >= std::min(growth_, std::sqrt(growth_));
}

// Whether k has moved towards a finite bound during this stage. A row must have changed by more
// than the tolerance, or it may be an active one along which the iterates slide.
bool Divergence::is_heading_for_bound(const Solution& iterate, int k) const {
  const int index = problem_.caller_index(k);
  const double change = iterate.values[index] - stage_values_[index];
  const double bound = change > 0 ? problem_.upper()[k] : problem_.lower()[k];
  if (change == 0 || std::isinf(bound) || problem_.is_equality(k)) return false;
  if (k < problem_.n()) return true;
  const double size = terms_.magnitude[k] / problem_.scaling().factors[k];
  return std::abs(change) > problem_.options().tol * size;
}

bool Divergence::has_bound_ahead(const Solution& iterate) const {
  for (int k = 0; k < problem_.size(); ++k) {
    if (!is_heading_for_bound(iterate, k)) continue;
    const auto diverges = [&](int j) { return is_diverging(iterate, j); };
    if (k < problem_.n()
            ? diverges(k)
            : std::ranges::any_of(problem_.structure().jacobian.pattern.row(k - problem_.n()),
                                  diverges))
      return true;
  }
  return false;
}

bool Divergence::is_shown_by(const Solution& iterate) {
  const double cost = iterate.cost();
  bool far = cost < -nearly_overflowing;
  growth_ = 0;
  for (int j = 0; j < problem_.n(); ++j) {
    const double grown = growth(iterate, j);
    growth_ = std::max(growth_, grown);
    far = far || (grown >= least_growth && std::abs(iterate.values[problem_.caller_index(j)]) >
                                               problem_.options().diverging_iterates_tol);
  }
  bool shown = false;
  if (stage_values_.empty()) {
    first_cost_ = cost;
  } else {
    const double decrease = stage_cost_ - cost;
    const double total = first_cost_ - cost;
    // The rows hold only up to tol, so a decrease of that order may come from violating them.
    if (decrease <= problem_.options().tol * std::abs(cost) ||
        (growth_ < 2 * stage_growth_ && total > 2 * decrease))
      return false;
    shown = far && decrease >= least_decrease_share * total && !has_bound_ahead(iterate);
  }
  stage_values_ = iterate.values;
  stage_cost_ = cost;
  stage_growth_ = growth_;
  return shown;
}

}  // namespace weir
