#include "verdict/faded_slopes.h"

namespace weir {
namespace {

// A slope has faded once it is below this share of its largest.
constexpr double faded_share = 1e-20;

}  // namespace

void FadedSlopes::forget() { std::ranges::fill(slopes_, Slope()); }

double FadedSlopes::in_callers_units(int j, double slope) const {
  return std::abs(slope * problem_.scaling().factors[j] / problem_.scaling().objective);
}

void FadedSlopes::take_iterate(const Point& point, bool is_best) {
  for (int j = 0; j < problem_.n(); ++j) {
    const double slope = in_callers_units(j, point.gradient[j]);
    if (is_best) slopes_[j].at_best = slope;
    slopes_[j].largest = std::max(slopes_[j].largest, slope);
  }
}

void FadedSlopes::take_curvature(const Hessian& hessian) {
  for (int j = 0; j < problem_.n(); ++j) {
    const SparseRow row = hessian.lower.row(j);
    const bool has_diagonal = row.size() > 0 && row.columns.back() == j;
    slopes_[j].curvature = has_diagonal ? in_callers_units(j, row.values.back()) : 0;
  }
}

bool FadedSlopes::has_faded(int j) const {
  return std::max(slopes_[j].at_best, slopes_[j].curvature) < faded_share * slopes_[j].largest;
}

bool FadedSlopes::has_any_faded() const {
  for (int j = 0; j < problem_.n(); ++j) {
    if (has_faded(j)) return true;
  }
  return false;
}

}  // namespace weir
