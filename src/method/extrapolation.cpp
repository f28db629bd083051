#include "method/extrapolation.h"

namespace weir {
namespace {

// Two steps are parallel from this cosine on.
constexpr double least_cosine = 0.999;
// A step that is longer than the last by more than this factor shows no convergence.
constexpr double largest_ratio = 1.05;
// Below this estimate of p, the convergence is fast enough as it is.
constexpr double least_multiplicity = 1.6;
// A step goes this share of the further way, since one that ends on a singularity has no successor.
constexpr double taken_share = 0.9;
constexpr double most_size_growth = 3;
// A smaller multiple is not worth the risk of a wasted evaluation.
constexpr double least_longer_size = 1.1;
constexpr int most_failures = 3;
// A row whose bound the step passes within this share of its length is violated or active already.
constexpr double active_row_share = 0.5;

}  // namespace

void Extrapolation::reset() {
  forget();
  failures_ = 0;
}

void Extrapolation::note_success(View step, double size) {
  copy(step, last_step_);
  last_size_ = size;
}

// The multiple of the step at which it meets a bound, or an inequality that is still inactive.
double Extrapolation::room(const Point& point, View step) const {
  double size = infinity;
  for (int k = 0; k < problem_.size(); ++k) {
    const bool is_row = k >= problem_.n();
    const double rate = is_row ? point.jacobian.row(k - problem_.n()).dot(step) : step[k];
    if (problem_.is_equality(k) || rate == 0) continue;
    const double own =
        ((rate > 0 ? problem_.upper() : problem_.lower())[k] - point.values[k]) / rate;
    if (!is_row || own > active_row_share) size = std::min(size, own);
  }
  return size;
}

double Extrapolation::size_for(const Point& point, View step) const {
  if (last_size_ == 0 || failures_ >= most_failures || !(needs_no_hessian_ || hessians_.is_exact()))
    return 1;
  const double product = dot(step, last_step_);
  const double last_square = dot(last_step_, last_step_);
  if (!(product > least_cosine * std::sqrt(dot(step, step) * last_square))) return 1;
  const double ratio = product / last_square;
  const double multiplicity = ratio < 1 ? last_size_ / (1 - ratio) : infinity;
  if (ratio > largest_ratio || multiplicity < least_multiplicity) return 1;
  const double size = std::min(
      {1 + taken_share * (multiplicity - 1), most_size_growth * last_size_, room(point, step)});
  return size > least_longer_size ? size : 1;
}

}  // namespace weir
