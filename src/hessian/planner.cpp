#include "hessian/planner.h"

#include <utility>

#include "hessian/partition.h"

namespace weir {
namespace {

// Up to this size, one quasi-Newton matrix converges about as fast as a partitioned one.
constexpr int most_unpartitioned_variables = 100;
// A run with an approximate Hessian counts as slow after this many iterations.
constexpr int base_slow_iterations = 100;
// A small problem gets this many more per variable, since each BFGS update covers one direction.
constexpr int slow_iterations_per_variable = 2;
// The most probes per Hessian for which Weir switches to differences by itself.
constexpr int most_chosen_probes = 200;
// A slow run switches only once it has taken this many iterations for each probe of a Hessian.
constexpr int iterations_per_probe = 5;
// The search for the pattern is repeated each time that this allows so many times more probes.
constexpr int search_growth = 4;
// The most probes per Hessian if the option hessian_approximation asks for differences.
constexpr int most_requested_probes = 4000;
// If Noise::allowance() is above this, the derivatives are taken to be noisy too.
constexpr double most_tolerable_noise = 1e-8;

}  // namespace

void HessianPlanner::begin_solve(const Point& start) {
  found_.reset();
  searched_probes_ = 0;
  if (hessians_.is_exact() || hessians_.has_adopted_plan() || problem_.n() == 0) return;
  if (problem_.options().hessian_approximation == "finite-difference-values") {
    search(start, most_requested_probes);
    if (found_) return adopt_differences();
  }
  if (problem_.stated().is_fit() ||
      (problem_.n() > most_unpartitioned_variables && problem_.can_probe()))
    adopt_partition(oracles_, start);
}

int HessianPlanner::slow_iterations() const {
  const int n = problem_.n();
  return base_slow_iterations +
         (n <= most_unpartitioned_variables ? slow_iterations_per_variable * n : 0);
}

void HessianPlanner::search(const Point& point, int most_probes) {
  if (found_ || most_probes <= searched_probes_ || !problem_.can_probe()) return;
  searched_probes_ = most_probes;
  found_ = DifferencedHessian::find(oracles_, point, most_probes);
}

// Differences of noisy derivatives would be worthless.
bool HessianPlanner::can_find_differences() const {
  const Noise& noise = evaluator_.noise();
  const bool is_noisy = noise.derivative_error() > 0 || noise.allowance() > most_tolerable_noise;
  return !hessians_.is_exact() && !is_noisy && problem_.n() > 0 && problem_.can_probe() &&
         (found_ || searched_probes_ < most_chosen_probes);
}

bool HessianPlanner::search_for_differences(const Point& point) {
  if (!can_find_differences()) return false;
  search(point, most_chosen_probes);
  return found_ != nullptr;
}

bool HessianPlanner::would_differences_pay(const Point& point, int iterations) {
  const int affordable = std::min(iterations / iterations_per_probe, most_chosen_probes);
  if (!can_find_differences()) return false;
  if (affordable >= std::min(search_growth * searched_probes_, most_chosen_probes))
    search(point, affordable);
  return found_ != nullptr;
}

void HessianPlanner::adopt_quasi_newton() {
  found_.reset();
  searched_probes_ = most_requested_probes;
  hessians_.adopt({});
}

void HessianPlanner::adopt_differences() {
  DifferencedHessian::install(oracles_, std::move(found_));
}

}  // namespace weir
