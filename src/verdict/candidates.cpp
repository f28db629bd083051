#include "verdict/candidates.h"

namespace weir {
namespace {

// A violation within the tolerance may lower the objective by this many times its first-order
// estimate.
constexpr double violation_price = 10;

}  // namespace

Candidates::Candidates(const Model& model) : model_(model) {
  for (Candidate* each : {&optimal, &acceptable}) each->solution.reserve(model.problem());
}

void Candidates::clear() {
  has_best_ = optimal.exists = acceptable.exists = noise_limited.exists = false;
}

double Candidates::violation_of(const Solution& solution) const {
  double sum = 0;
  for (int k = model_.n(); k < model_.size(); ++k) {
    sum += excess(model_.scaling().factors[k] * solution.values[model_.caller_index(k)],
                  model_.lower()[k], model_.upper()[k]);
  }
  return sum;
}

bool Candidates::rank(const Solution& iterate) {
  const auto place = [&](const Solution& each) {
    return std::pair(is_feasible(each) ? 0 : violation_of(each), each.cost());
  };
  if (has_best_ && place(iterate) > place(best_)) return false;
  best_ = iterate;
  return has_best_ = true;
}

// The best point may be lower only because it uses the tolerance on the constraints.
bool Candidates::is_undercut(const Solution& solution, double margin) const {
  if (!has_been_feasible() || best_.cost() >= solution.cost() - margin) return false;
  const Problem& problem = model_.problem();
  for (int k = problem.n; k < problem.n + problem.m; ++k) {
    const double price =
        std::max(std::abs(solution.multipliers[k]), std::abs(best_.multipliers[k]));
    margin += violation_price * price * excess(best_.values[k], problem.lower[k], problem.upper[k]);
  }
  return best_.cost() < solution.cost() - margin;
}

}  // namespace weir
