#include "model/column_check.h"

namespace weir {
namespace {

constexpr double usual_step = 1e-5;
constexpr double largest_step = 1e-1;
constexpr int rungs = 14;  // each a tenth of the last

}  // namespace

ColumnCheck::ColumnCheck(const Problem& problem, Function function, const SparseMatrix& columns,
                         View x, View values)
    : problem_(problem),
      function_(std::move(function)),
      columns_(columns),
      x_(x.begin(), x.end()),
      values_(values) {
  for (Vector* each : {&magnitudes_, &given_, &near_, &far_, &estimate_, &noise_, &previous_,
                       &best_, &uncertainty_})
    each->resize(values.size());
  std::ranges::transform(values, magnitudes_.begin(), [](double value) { return std::abs(value); });
  columns.for_each([&](int j, int i, double entry) {
    if (std::isfinite(entry)) magnitudes_[i] += std::abs(entry * x[j]);
  });
}

// Second order, and one-sided next to a bound.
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
    noise_[i] = 4 * epsilon * (magnitudes_[i] + std::abs(near_[i] - values_[i])) / step;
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

// An entry that any rung confirms is right: a wrong one would match only by chance. A zero is
// confirmed by chance, though, wherever a step is too small to change the value.
bool ColumnCheck::climb_ladder(int j) {
  fill(uncertainty_, infinity);
  const double width = problem_.upper[j] - problem_.lower[j];
  double step = largest_step * std::min(std::max(1.0, std::abs(x_[j])), width);
  bool has_previous = false;
  bool any = false;
  for (int rung = 0; rung < rungs; ++rung, step /= 10) {
    const bool usable = difference(j, step);
    for (int i = 0; usable && has_previous && i < length(values_); ++i) {
      const bool confirms =
          given_[i] != 0 && std::abs(given_[i] - estimate_[i]) <= tolerance(i, estimate_[i]);
      const double uncertainty = confirms ? 0 : std::abs(estimate_[i] - previous_[i]) + noise_[i];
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
  if (difference(j, usual_step * std::max(1.0, std::abs(x_[j]))) && agrees()) return true;
  if (!climb_ladder(j)) return false;
  for (int i = 0; i < length(values_); ++i) {
    if (std::abs(given_[i] - best_[i]) <= tolerance(i, best_[i]) + 10 * uncertainty_[i] &&
        std::isfinite(given_[i]))
      continue;
    found.push_back(
        {i, j, given_[i], best_[i], !std::ranges::binary_search(columns_.row(j).columns, i)});
  }
  return true;
}

}  // namespace weir
