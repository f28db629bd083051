#include "hessian/planner.h"

#include "hessian/partition.h"

namespace weir {
namespace {

// Up to this size, one quasi-Newton matrix learns about as fast as many.
constexpr int most_unpartitioned_variables = 100;
constexpr int least_patience = 100;
constexpr int patience_per_variable = 2;
// The probes for one Hessian that Weir spends by its own choice, and when it is asked to.
constexpr int most_chosen_probes = 200;
constexpr int most_requested_probes = 4000;
// In the scaled objective. Values with more noise are taken to have noisy derivatives too.
constexpr double most_tolerable_noise = 1e-8;

}  // namespace

void HessianPlanner::begin_solve(const Point& start) {
  found_.reset();
  has_searched_ = false;
  if (model_.has_exact_hessian() || model_.has_adopted_plan() || model_.n() == 0) return;
  if (model_.options().hessian_approximation == "finite-difference-values") {
    search(start, most_requested_probes);
    if (found_) return adopt_differences();
  }
  if (model_.problem().is_fit() ||
      (model_.n() > most_unpartitioned_variables && model_.can_probe()))
    adopt_partition(model_, start);
}

int HessianPlanner::slow_iterations() const {
  const int n = model_.n();
  return least_patience + (n <= most_unpartitioned_variables ? patience_per_variable * n : 0);
}

void HessianPlanner::search(const Point& point, int most_probes) {
  if (std::exchange(has_searched_, true) || !model_.can_probe()) return;
  found_ = DifferencedHessian::find(model_, point, most_probes);
}

// Differences of noisy derivatives would be worthless.
bool HessianPlanner::can_find_differences() const {
  const Noise& noise = model_.noise();
  const bool is_noisy = noise.in_slopes() > 0 || noise.allowance() > most_tolerable_noise;
  return !model_.has_exact_hessian() && !is_noisy && model_.n() > 0 && model_.can_probe() &&
         (found_ || !has_searched_);
}

bool HessianPlanner::finds_differences(const Point& point) {
  if (!can_find_differences()) return false;
  search(point, most_chosen_probes);
  return found_ != nullptr;
}

void HessianPlanner::adopt_differences() { DifferencedHessian::install(model_, std::move(found_)); }

}  // namespace weir
