#include "verdict/gauge.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

// A point is clearly lower if it is lower by this share of the objective's size.
constexpr double clear_share = 1e-4;
// That share is raised to this many times the KKT error.
constexpr double clear_errors = 1e3;
// The margin also includes this share of |f|, for rounding in the caller's objective.
constexpr double objective_rounding = 1e-11;
// It also includes this many times the allowance for noise.
constexpr double clear_allowances = 10;

// A probe resolves this share of the terms of the Lagrangian's value.
constexpr double resolved_share = 1e-13;
// A decrease below this many times tol, of the objective's size and unit, is not worth a probe.
constexpr double negligible_gain_tols = 1e-3;

// An entry of J'y is zero if its terms cancel to this share.
constexpr double cancelled_slope_share = 1e-4;

}  // namespace

Gauge::Gauge(const ScaledProblem& problem)
    : problem_(problem),
      terms_(problem),
      sizes_(problem),
      meter_(problem, terms_, sizes_),
      next_step_(problem, terms_, sizes_, meter_),
      no_multipliers_(problem.size()) {}

KktError Gauge::record(const Iterate& iterate, View multipliers, const Precision& precision) {
  precision_ = precision;
  terms_.gather(problem_, iterate, multipliers);
  sizes_.record(iterate, multipliers, terms_);
  return meter_.measure(iterate, multipliers, precision_);
}

KktError Gauge::measure(const Iterate& point, View multipliers) {
  terms_.gather(problem_, point, multipliers);
  sizes_.update(point, terms_);
  return meter_.measure(point, multipliers, precision_);
}

View Gauge::usable_multipliers(const Iterate& point, View multipliers) {
  const bool are_needless =
      max_norm(point.gradient) == 0 &&
      measure(point, no_multipliers_).caller.feasibility <= problem_.options().acceptable_tol;
  return are_needless ? no_multipliers_ : multipliers;
}

double Gauge::step_error(const Iterate& point, View step, View multipliers) {
  if (max_norm(point.gradient) == 0) return 0;
  return std::max(next_step_.error_of_gaps(point, multipliers),
                  step.empty() ? 0 : next_step_.error(point, step, multipliers));
}

double Gauge::curvature_share(const Iterate& point, View step) {
  double move = 0;
  for (int j = 0; j < length(step); ++j) {
    const double range = sizes_.range(j, point.values[j] + step[j]);
    if (range > 0) move = std::max(move, std::abs(step[j]) / range);
  }
  const double variation = sizes_.variation(point);
  if (move == 0 || variation == 0) return 1;
  return next_step_.curvature(point, step) / (2 * move * move * variation);
}

// max |J|'|y| over the larger of max |grad f| and the objective's size, with entry j of both
// vectors multiplied by max(1, |x_j|).
double Gauge::multiplier_ratio(const Point& point) const {
  double largest_terms = 0;
  double slope = 0;
  for (int j = 0; j < problem_.n(); ++j) {
    const double size = std::max(1.0, terms_.magnitude[j]);
    const double of_residuals = problem_.stated().is_fit() ? point.gradient_terms[j] : 0;
    largest_terms = std::max(largest_terms, size * (terms_.multiplier_terms[j] - of_residuals));
    slope = std::max(slope, size * std::abs(point.gradient[j]));
  }
  return largest_terms > 0 ? largest_terms / std::max(slope, sizes_.objective()) : 0;
}

// The violation is weighted by the multipliers, so that its gradient is J'y.
double Gauge::violation_slope_share(const Point& point, View multipliers) const {
  const int n = problem_.n();
  double violation = 0;
  for (int k = n; k < problem_.size(); ++k) {
    violation += std::abs(multipliers[k]) *
                 excess(point.values[k], problem_.lower()[k], problem_.upper()[k]);
  }
  Vector slopes(n);
  point.jacobian.add_transposed_product(multipliers.subspan(n), slopes);
  double gain = 0;
  for (int j = 0; j < n; ++j) {
    if (std::abs(slopes[j]) <= cancelled_slope_share * terms_.multiplier_terms[j]) continue;
    const double x = point.values[j];
    const double room = slopes[j] > 0 ? x - problem_.lower()[j] : problem_.upper()[j] - x;
    gain = std::max(gain, std::abs(slopes[j]) * std::min(room, std::max(1.0, std::abs(x))));
  }
  return violation > 0 ? gain / violation : infinity;
}

double Gauge::gradient_size(const Iterate& point) {
  sizes_.update_curvature(point.hessian, terms_);
  double size = 0;
  for (int j = 0; j < problem_.n(); ++j) {
    size = std::max({size, std::abs(point.gradient[j]) * std::max(1.0, terms_.magnitude[j]),
                     sizes_.curvature_at_peaks(j)});
  }
  return size;
}

double Gauge::clear_margin(const Point& point, double error) const {
  return margin(point, std::max(clear_share, clear_errors * error));
}

double Gauge::margin(const Point& point, double share) const {
  return (share * sizes_.objective() + objective_rounding * std::abs(point.objective) +
          clear_allowances * precision_.allowance) /
         std::abs(problem_.scaling().objective);
}

double Gauge::resolution(const Point& point, View multipliers) const {
  double terms = std::abs(point.objective);
  for (int k = 0; k < problem_.size(); ++k)
    terms += std::abs(multipliers[k]) * (std::abs(point.values[k]) + terms_.magnitude[k]);
  const double size = std::min(sizes_.loose_objective(), std::abs(problem_.scaling().objective));
  return resolved_share * terms + negligible_gain_tols * problem_.options().tol * size +
         2 * precision_.allowance;
}

}  // namespace weir
