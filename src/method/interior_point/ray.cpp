#include "method/interior_point/ray.h"

#include <utility>

namespace weir::interior_point {
namespace {

// An entry below this share of the largest is no part of the ray, nor is a row's change below this
// share of its terms.
constexpr double negligible_share = 1e-9;
// Each point is this share of the trial region's radius away.
constexpr double radius_share = 0.5;

}  // namespace

void Ray::take(const Point& point, View far) {
  direction_.assign(far.begin(), far.end());
  scale(direction_, 1 / max_norm(far));
  for (double& entry : direction_) entry = std::abs(entry) < negligible_share ? 0 : entry;
  bool is_ray = dot(point.gradient, direction_) < 0;
  for (int k = 0; is_ray && k < problem_.size(); ++k) {
    const bool is_row = k >= problem_.n();
    const SparseRow row = is_row ? point.jacobian.row(k - problem_.n()) : SparseRow();
    const double rate = is_row ? row.dot(direction_) : direction_[k];
    is_ray = std::abs(rate) <= negligible_share * row.absolute_dot(direction_) ||
             std::isinf(rate > 0 ? problem_.upper()[k] : problem_.lower()[k]);
  }
  if (!is_ray) forget();
}

bool Ray::follow(const Iterate& origin, View multipliers, Monitor& monitor) {
  if (direction_.empty()) return false;
  const Vector direction = std::exchange(direction_, {});
  Iterate point = origin;
  for (double lowest = origin.objective;; lowest = point.objective) {
    const double distance = radius_share * evaluator_.trial_region().radius();
    if (!evaluator_.evaluate(origin, distance, direction, point) || point.objective >= lowest ||
        monitor.preview(point, {}, multipliers).relative.feasibility > problem_.options().tol ||
        !evaluator_.differentiate(point))
      return false;
    if (monitor.finished(point, multipliers, {StepKind::ray, distance, 1, 1})) return true;
    evaluator_.trial_region().extend(point.x(), true);
  }
}

}  // namespace weir::interior_point
