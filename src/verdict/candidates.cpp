#include "verdict/candidates.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace weir {
namespace {

// A violation v lowers the objective by about |y| v. This many times as much is allowed for.
constexpr double violation_safety_factor = 10;

}  // namespace

Candidates::Candidates(const ScaledProblem& problem) : problem_(problem) {
  for (Candidate* each : {&optimal, &acceptable}) each->solution.reserve(problem.stated());
  acceptable.next_step.reserve(problem.n());
}

void Candidates::clear() {
  has_best_ = optimal.exists = acceptable.exists = noise_limited.exists = false;
  highest_cost_ = infinity;
}

double Candidates::violation_of(View caller_rows) const {
  double sum = 0;
  for (int k = problem_.n(); k < problem_.size(); ++k) {
    sum += excess(
        problem_.scaling().factors[k] * caller_rows[problem_.structure().rows[k - problem_.n()]],
        problem_.lower()[k], problem_.upper()[k]);
  }
  return sum;
}

bool Candidates::rank(const Solution& iterate) {
  const auto sort_key = [&](const Solution& each) {
    return std::pair(is_feasible(each) ? 0 : violation_of(each), each.cost());
  };
  if (has_best_ && sort_key(iterate) > sort_key(best_)) return false;
  best_ = iterate;
  return has_best_ = true;
}

void Candidates::rank_below(const Solution& lower, double saddle_cost) {
  rank(lower);
  highest_cost_ = std::min(highest_cost_, (lower.cost() + saddle_cost) / 2);
}

// The best point may be lower only because it violates rows within the tolerance, so the margin
// grows by what that can gain.
bool Candidates::is_undercut(const Solution& solution, double margin) const {
  if (solution.cost() > highest_cost_) return true;
  if (!has_been_feasible() || best_.cost() >= solution.cost() - margin) return false;
  const Problem& stated = problem_.stated();
  for (int k = stated.n; k < stated.n + stated.m; ++k) {
    const double multiplier =
        std::max(std::abs(solution.multipliers[k]), std::abs(best_.multipliers[k]));
    margin += violation_safety_factor * multiplier *
              excess(best_.values[k], stated.lower[k], stated.upper[k]);
  }
  return best_.cost() < solution.cost() - margin;
}

}  // namespace weir
