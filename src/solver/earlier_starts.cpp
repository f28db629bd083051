#include "solver/earlier_starts.h"

namespace weir {
namespace {

// Distances are shares of the widths. Two points are the same within this one.
constexpr double same_distance = 1e-3;
// A step leads to a minimum if it ends within this distance of it,
constexpr double landing_distance = 0.8;
// and within this share of the distance that it starts from.
constexpr double landing_share = 0.5;

// A cost is clearly lower than another by the sum of these three margins.
constexpr double clear_share = 1e-5;       // of the cost, up to most_units
constexpr double clear_unit_share = 1e-7;  // of the objective's unit
constexpr double cost_rounding = 1e-12;    // of the whole cost
// What a cost has beyond this many of the objective's units is likely to be an added constant.
constexpr double most_units = 100;

}  // namespace

EarlierStarts::EarlierStarts(Vector widths, double cost_unit, int most_iterations)
    : widths_(std::move(widths)), cost_unit_(cost_unit), most_iterations_(most_iterations) {}

bool EarlierStarts::is_clearly_lower(double cost, double other) const {
  const double margin = clear_share * std::min(std::abs(cost), most_units * cost_unit_) +
                        clear_unit_share * cost_unit_ + cost_rounding * std::abs(cost);
  return cost + margin < other;
}

// In the maximum norm. A minimum far outside the region of the starts is measured by its own size.
double EarlierStarts::distance(View x, const Minimum& minimum) const {
  double largest = 0;
  for (int j = 0; j < length(widths_); ++j) {
    const double gap = std::abs(x[j] - minimum.x[j]);
    if (gap > 0)
      largest =
          std::max(largest, gap / std::max(widths_[j], same_distance * std::abs(minimum.x[j])));
  }
  return largest;
}

bool EarlierStarts::add_minimum(const Solution& solution) {
  const View x = View(solution.values).first(widths_.size());
  const double cost = solution.cost();
  for (Minimum& known : minima_) {
    if (distance(x, known) > same_distance || is_clearly_lower(cost, known.cost)) continue;
    ++known.starts;
    return false;
  }
  minima_.insert(std::ranges::upper_bound(minima_, cost, {}, &Minimum::cost),
                 {Vector(x.begin(), x.end()), solution.objective, cost, 1});
  return true;
}

// A feasible iterate that is below a minimum cannot be heading for it.
bool EarlierStarts::is_heading_for_minimum(const ScaledProblem& problem, const Solution& iterate,
                                           View step) {
  const View x = View(iterate.values).first(widths_.size());
  landing_.assign(x.begin(), x.end());
  for (int j = 0; j < length(step); ++j)
    landing_[problem.caller_index(j)] += step[j] / problem.scaling().factors[j];
  const bool is_feasible = iterate.error.feasibility() <= loosest_tolerance(problem.options());
  for (Minimum& known : minima_) {
    if (is_feasible && is_clearly_lower(iterate.cost(), known.cost)) continue;
    const double from = distance(x, known);
    const double to = distance(landing_, known);
    if (to > std::max(std::min(landing_share * from, landing_distance), same_distance)) continue;
    ++known.starts;
    return has_repeated_ = true;
  }
  return false;
}

}  // namespace weir
