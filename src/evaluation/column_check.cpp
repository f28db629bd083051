#include "evaluation/column_check.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace weir {
namespace {

// The step that is tried first, relative to max(1, |x_j|); about the cube root of epsilon.
constexpr double usual_check_step = 1e-5;
// The scan starts at this share of max(1, |x_j|), or of the width of the bounds if that is less.
constexpr double longest_check_step = 1e-1;
constexpr int scanned_steps = 14;
constexpr double scanned_step_ratio = 10;  // of each step to the next
// The rounding error of a difference of values, relative to the size of their terms.
constexpr double difference_rounding = 4 * epsilon;
// An entry is reported only if its error exceeds the tolerance by this many uncertainties.
constexpr double uncertainty_margin = 10;

}  // namespace

ColumnCheck::ColumnCheck(const Problem& problem, Function function, const SparseMatrix& columns,
                         View x, View values)
    : problem_(problem),
      function_(std::move(function)),
      columns_(columns),
      x_(x.begin(), x.end()),
      values_(values) {
  for (Vector* each : {&magnitudes_, &given_, &near_, &far_, &estimate_, &rounding_errors_,
                       &previous_, &best_, &uncertainty_})
    each->resize(values.size());
  std::ranges::transform(values, magnitudes_.begin(), [](double value) { return std::abs(value); });
  columns.for_each([&](int j, int i, double entry) {
    if (std::isfinite(entry)) magnitudes_[i] += std::abs(entry * x[j]);
  });
}

// Estimates column j by a second-order difference, which is one-sided next to a bound. Returns
// false if the bounds leave no room or the function fails.
bool ColumnCheck::difference(int j, double step) {
  const double x = x_[j];
  const double above = problem_.upper[j] - x;
  const double below = x - problem_.lower[j];
  const bool central = std::min(above, below) >= step;
  if (!central && std::max(above, below) < 2 * step) return false;
  const auto probe = [&](double offset, Span values) {
    x_[j] = std::clamp(x + offset, problem_.lower[j], problem_.upper[j]);
    const double actual = x_[j] - x;
    const bool usable = actual != 0 && function_(x_, values) && all_finite(values);
    x_[j] = x;
    return usable ? actual : 0;
  };
  const double forward = central || above >= below ? step : -step;
  const double a = probe(forward, near_);
  const double b = probe(central ? -forward : 2 * forward, far_);
  if (a == 0 || b == 0 || a == b) return false;
  for (int i = 0; i < length(values_); ++i) {
    estimate_[i] = parabola_slope(values_[i], a, near_[i], b, far_[i]);
    rounding_errors_[i] =
        difference_rounding * (magnitudes_[i] + std::abs(near_[i] - values_[i])) / step;
  }
  return true;
}

double ColumnCheck::tolerance(int i, double estimate) const {
  return problem_.options.derivative_test_tol * std::max(std::abs(given_[i]), std::abs(estimate));
}

bool ColumnCheck::agrees() const {
  for (int i = 0; i < length(values_); ++i) {
    if (!(std::abs(given_[i] - estimate_[i]) <= tolerance(i, estimate_[i]))) return false;
  }
  return true;
}

// Keeps, for each entry, the estimate that is least uncertain: nearest to the one at the previous
// step length, rounding error included. An estimate that matches the given entry is certain, since
// a wrong entry would match only by chance. That does not hold for a zero, which any step too short
// to change the value would match. Returns false if no two successive steps gave estimates.
bool ColumnCheck::scan_step_lengths(int j) {
  fill(uncertainty_, infinity);
  const double width = problem_.upper[j] - problem_.lower[j];
  double step = longest_check_step * std::min(std::max(1.0, std::abs(x_[j])), width);
  bool has_previous = false;
  bool any = false;
  for (int scanned = 0; scanned < scanned_steps; ++scanned, step /= scanned_step_ratio) {
    const bool usable = difference(j, step);
    for (int i = 0; usable && has_previous && i < length(values_); ++i) {
      const bool confirms =
          given_[i] != 0 && std::abs(given_[i] - estimate_[i]) <= tolerance(i, estimate_[i]);
      const double uncertainty =
          confirms ? 0 : std::abs(estimate_[i] - previous_[i]) + rounding_errors_[i];
      if (uncertainty >= uncertainty_[i]) continue;
      uncertainty_[i] = uncertainty;
      best_[i] = estimate_[i];
    }
    any = any || (usable && has_previous);
    has_previous = usable;
    std::swap(previous_, estimate_);
  }
  return any;
}

bool ColumnCheck::check(int j, std::vector<Mismatch>& found) {
  fill(given_, 0);
  columns_.row(j).add_to(given_, 1);
  if (difference(j, usual_check_step * std::max(1.0, std::abs(x_[j]))) && agrees()) return true;
  if (!scan_step_lengths(j)) return false;
  for (int i = 0; i < length(values_); ++i) {
    if (std::abs(given_[i] - best_[i]) <=
            tolerance(i, best_[i]) + uncertainty_margin * uncertainty_[i] &&
        std::isfinite(given_[i]))
      continue;
    found.push_back(
        {i, j, given_[i], best_[i], !std::ranges::binary_search(columns_.row(j).columns, i)});
  }
  return true;
}

}  // namespace weir
