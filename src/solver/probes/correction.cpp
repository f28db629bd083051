#include "solver/probes/correction.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

// A step is poor if it leaves more than this share of the least error so far.
constexpr double corrected_share = 1.0 / 3;
// A step that crosses the bounds of variables is found again with them held, at most this often.
constexpr int most_bound_rounds = 5;

}  // namespace

bool Correction::correct(Point& probe, View sizes, const Effort& effort, const Kept* kept) {
  const ScaledProblem& problem = oracles_.problem;
  is_held_ = kept != nullptr ? kept->is_held : std::vector<bool>(problem.size());
  double least_error = infinity;
  for (int round = 0, poor = 0;; ++round) {
    if (!oracles_.evaluator.differentiate(probe)) return false;
    const double error = find_changes(probe, sizes, effort, kept);
    if (error <= 1) return true;
    poor += error > corrected_share * least_error ? 1 : 0;
    if (round == effort.most_steps || poor > effort.most_poor_steps) return false;
    least_error = std::min(least_error, error);
    if (!find_step(probe, sizes)) return false;
    add_scaled(probe.x(), 1, step_);
    if (!oracles_.evaluator.evaluate(probe)) return false;
  }
}

// Returns the largest change that a row needs, over what it is allowed. A row that has once been
// violated stays held, so that later steps do not violate it again.
double Correction::find_changes(const Point& probe, View sizes, const Effort& effort,
                                const Kept* kept) {
  const ScaledProblem& problem = oracles_.problem;
  const int n = problem.n();
  changes_.assign(problem.size(), 0);
  double error = 0;
  for (int k = n; k < problem.size(); ++k) {
    const double value = probe.values[k];
    const double wanted = kept != nullptr && kept->is_held[k] ? kept->point.values[k] : value;
    changes_[k] = std::clamp(wanted, problem.lower()[k], problem.upper()[k]) - value;
    const double miss = oracles_.evaluator.noise().less_noise(k, value, std::abs(changes_[k]));
    if (miss == 0) continue;
    is_held_[k] = true;
    const SparseRow row = probe.jacobian.row(k - n);
    const double allowed = effort.share_of_terms * (std::abs(value) + row.absolute_dot(probe.x())) +
                           effort.share_of_sizes * row.absolute_dot(sizes);
    error = std::max(error, miss / allowed);
    // The rounding errors of dependent rows contradict each other.
    if (miss <= allowed / 2) changes_[k] = 0;
  }
  return error;
}

bool Correction::find_step(const Point& probe, View sizes) {
  const ScaledProblem& problem = oracles_.problem;
  bool is_blocked = true;
  for (int round = 0; round < most_bound_rounds && is_blocked; ++round) {
    if (!projection().factor(probe, sizes, is_held_)) return false;
    step_ = changes_;
    projection().solve(step_);
    is_blocked = false;
    for (int j = 0; j < problem.n(); ++j) {
      if (step_[j] == 0 || probe.values[j] != (step_[j] > 0 ? problem.upper() : problem.lower())[j])
        continue;
      is_held_[j] = is_blocked = true;
    }
  }
  return all_finite(View(step_).first(problem.n()));
}

}  // namespace weir
