#include "verdict/residuals.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

// A larger feasibility residual is never put down to noise. What looks like so much noise is a
// jump, or a function that varies within the measurement's steps.
constexpr double most_noisy_feasibility = 0.1;
// This share of the terms of an entry of the Lagrangian's gradient is put down to rounding.
constexpr double rounding_allowance = 1e-12;
// That allowance lowers the caller's stationarity residual by at most this.
constexpr double largest_allowance = 1e-3;
// Beyond this residual in the caller's units, the relative residuals are not needed.
constexpr double far_from_solution = 1e-4;

// At tol = 1e-8, closing a gap may gain 1e-5 of the objective's size, whatever its multiplier's
// share.
constexpr double hidden_gain_weight = 1e-3;

// A row whose terms all tend to zero keeps this share of its earlier size.
constexpr double vanished_row_share = 1e-4;
// But a bound that is no residue of rounding is meant, as the 1e-14 of water's ion product is. At
// tol = 1e-8, the row then holds to 1e-4 of it.
constexpr double least_meant_bound = 5e-15;
constexpr double most_bounds_as_size = 1e4;
// What is left when two numbers cancel has no more significant bits than this.
constexpr int most_residue_bits = 20;
// A row's terms overstate its size where its variables have large offsets. So they count only up to
// this many times the range of its values, plus the next share.
constexpr double most_ranges = 1e2;
// The share of a row's terms that counts even if its value has never changed.
constexpr double least_terms_share = 1e-4;
// The objective matters in entry j of the Lagrangian's gradient if |grad f|_j is above this share
// of the multiplier terms.
constexpr double least_slope_share = 0.1;
// A residual is negligible if, over a move of its variable by its size, it changes the objective by
// less than this many times tol of the objective's size.
constexpr double negligible_change = 30;
// A slope that has hardly fallen is not negligible, however little its variable has moved. So the
// size that it is compared with is capped at this many times its earlier size.
constexpr double most_earlier_slopes = 1e4;
// KktError::needs_polishing tests stationarity against a stricter size, in which only this share of
// the curvature counts.
constexpr double fine_curvature_share = 1e-7;
// That stricter size is at least this share of the objective's peak over the variable's.
constexpr double fine_peak_share = 1e-4;
// An entry's size includes this many times the rounding error of its difference, so that tol = 1e-8
// allows ten such errors.
constexpr double difference_margin = 1e9;
// A central difference with step h is taken to be off by epsilon |value| / (this h).
constexpr double difference_error_divisor = 4;

bool is_meant(double bound) {
  int exponent = 0;
  const double bits = std::ldexp(std::frexp(bound, &exponent), most_residue_bits);
  return bound >= least_meant_bound && bits != std::floor(bits);
}

// a / b, but 0 if a <= 0, and infinity in place of NaN so that it fails every tolerance.
double ratio(double a, double b) {
  if (a <= 0) return 0;
  return a / b < infinity ? a / b : infinity;
}

}  // namespace

ResidualMeter::ResidualMeter(const ScaledProblem& problem, const Terms& terms, Sizes& sizes)
    : problem_(problem), terms_(terms), sizes_(sizes), entry_sizes_(problem.n()) {}

KktError ResidualMeter::measure(const Iterate& point, View multipliers,
                                const Precision& precision) {
  const double loosest = loosest_tolerance(problem_.options());
  const double near = std::max(far_from_solution, loosest);
  measure_differenced_values(point, multipliers);
  KktError error;
  measure_feasibility(point, error);
  error.is_feasible_within_noise = precision.is_noisy && point.violation == 0 &&
                                   point.removed_infeasibility <= loosest &&
                                   error.caller.feasibility <= most_noisy_feasibility;
  set_callers_entry_sizes(point);
  error.caller.complementarity = callers_complementarity(point, multipliers);
  error.caller.stationarity = callers_stationarity(false);
  if (error.caller.largest() > near + largest_allowance) return error;
  sizes_.update_curvature(point.hessian, terms_);
  if (point.hessian.has_matrix) error.caller.stationarity = callers_stationarity(true);
  if (error.caller.largest() > near) return error;
  measure_relative_stationarity(point, error);
  error.relative.complementarity = relative_complementarity(point, multipliers);
  if (error.largest() <= loosest)
    error.meets_absolute_tolerances = meets_absolute_tolerances(point, multipliers);
  return error;
}

void ResidualMeter::measure_differenced_values(const Point& point, View multipliers) {
  differenced_values_ = 0;
  if (!problem_.uses_differences()) return;
  const Problem& stated = problem_.stated();
  if (!stated.uses_gradient()) differenced_values_ = std::abs(point.objective);
  for (int k = problem_.n(); k < problem_.size() && !stated.uses_jacobian(); ++k)
    differenced_values_ = std::max(differenced_values_, std::abs(multipliers[k] * point.values[k]));
}

double ResidualMeter::difference_error(const Point& point, int j) const {
  if (differenced_values_ == 0) return 0;
  const double step =
      std::max(1.0, std::abs(point.values[j])) * relative_step(Formula::second_order);
  return epsilon * differenced_values_ / (difference_error_divisor * step);
}

double ResidualMeter::hidden_by_differences(const Point& point) const {
  double error = 0;
  const double unit = std::min(1.0, std::abs(problem_.scaling().objective));
  const double slope = std::max(unit, max_norm(point.gradient));
  for (int j = 0; j < problem_.n(); ++j) {
    const double size = std::max(slope, problem_.stated().is_fit() ? point.gradient_terms[j] : 0);
    error = std::max(error, std::max(difference_error(point, j), point.slope_noise(j)) / size);
  }
  return error;
}

// |grad L|_j plus its rounding error, since huge terms can cancel to exactly zero by luck.
double ResidualMeter::dual_error(int j) const {
  return std::abs(terms_.residual[j]) + epsilon * terms_.multiplier_terms[j];
}

double ResidualMeter::violation(const Point& point, int k) const {
  return excess(point.values[k], problem_.lower()[k], problem_.upper()[k]);
}

double ResidualMeter::distance_to_own_bound(const Point& point, int k, double multiplier) const {
  return std::abs(point.values[k] - (multiplier > 0 ? problem_.upper() : problem_.lower())[k]);
}

// The largest term of multiplier k in an entry of the Lagrangian's gradient, relative to that
// entry's size; at most 1.
double ResidualMeter::share_of_gradient(const Point& point, int k, double multiplier) const {
  if (k < problem_.n()) return std::min(1.0, ratio(std::abs(multiplier), entry_sizes_[k]));
  const SparseRow row = point.jacobian.row(k - problem_.n());
  double share = 0;
  for (int e = 0; e < row.size(); ++e) {
    const double term = std::abs(row.values[e] * multiplier);
    if (term > share * entry_sizes_[row.columns[e]]) share = term / entry_sizes_[row.columns[e]];
  }
  return std::min(1.0, share);
}

// ---- In the caller's units. The sums stay in the scaled units, in which the caller's 1 is the
// quantity's scaling factor.

void ResidualMeter::set_callers_entry_sizes(const Point& point) {
  const Vector& factors = problem_.scaling().factors;
  const double callers_one = std::abs(problem_.scaling().objective);
  double gradient_norm = callers_one * max_norm(point.fixed_gradient);
  for (int j = 0; j < problem_.n(); ++j)
    gradient_norm = std::max(gradient_norm, std::abs(point.gradient[j]) * factors[j]);
  for (int j = 0; j < problem_.n(); ++j) {
    const double own_terms =
        (std::abs(point.gradient[j]) + terms_.multiplier_terms[j]) * factors[j];
    entry_sizes_[j] = std::max(callers_one, std::min(gradient_norm, own_terms)) / factors[j];
    if (problem_.stated().is_fit())
      entry_sizes_[j] = std::max(entry_sizes_[j], point.gradient_terms[j]);
  }
}

double ResidualMeter::callers_stationarity(bool with_curvature) const {
  double largest = 0;
  for (int j = 0; j < problem_.n(); ++j) {
    const double size = entry_sizes_[j];
    const double rounded = terms_.multiplier_terms[j] + (with_curvature ? sizes_.curvature(j) : 0);
    const double error =
        dual_error(j) - std::min(rounding_allowance * rounded, largest_allowance * size);
    if (!(error <= largest * size)) largest = ratio(error, size);
  }
  return largest;
}

double ResidualMeter::callers_size(const Point& point, int k) const {
  const Vector& factors = problem_.scaling().factors;
  if (k < problem_.n() || terms_.magnitude[k] <= factors[k]) return factors[k];
  const SparseRow row = point.jacobian.row(k - problem_.n());
  const int callers_row = problem_.structure().rows[k - problem_.n()];
  double slope = factors[k] * max_norm(point.fixed_jacobian.row(callers_row).values);
  for (int e = 0; e < row.size(); ++e)
    slope = std::max(slope, std::abs(row.values[e]) * factors[row.columns[e]]);
  return std::max(factors[k], std::min(slope, terms_.magnitude[k]));
}

double ResidualMeter::callers_complementarity(const Point& point, View multipliers) const {
  const double objective_unit = 1 / std::abs(problem_.scaling().objective);
  double largest = 0;
  for (int k = 0; k < problem_.size(); ++k) {
    if (multipliers[k] == 0 || problem_.is_equality(k)) continue;
    const double bound = multipliers[k] > 0 ? problem_.upper()[k] : problem_.lower()[k];
    const double distance = std::abs(point.values[k] - bound);
    const double product = distance * std::abs(multipliers[k]) * objective_unit;
    if (product <= largest) continue;
    const double share = share_of_gradient(point, k, multipliers[k]);
    if (share <= largest) continue;
    const double gap =
        std::isinf(bound) ? 1 : distance / std::max(callers_size(point, k), std::abs(bound));
    largest = std::max(largest, std::min(product, std::min(1.0, gap) * share));
  }
  return largest;
}

bool ResidualMeter::meets_absolute_tolerances(const Point& point, View multipliers) const {
  const Options& options = problem_.options();
  const Vector& factors = problem_.scaling().factors;
  const double objective_factor = std::abs(problem_.scaling().objective);
  for (int k = 0; k < problem_.size(); ++k) {
    if (violation(point, k) > options.constr_viol_tol * factors[k]) return false;
    if (k < problem_.n() &&
        std::abs(terms_.residual[k]) * factors[k] > options.dual_inf_tol * objective_factor)
      return false;
    if (multipliers[k] == 0 || problem_.is_equality(k)) continue;
    const double distance = distance_to_own_bound(point, k, multipliers[k]);
    if (distance < infinity &&
        distance * std::abs(multipliers[k]) > options.compl_inf_tol * objective_factor)
      return false;
  }
  return true;
}

// ---- Relative to the problem's own sizes.

// The size that a variable or row has had. Next to a singularity a row's peak can be huge, and so
// can |J| peaks, its change across the variables' peaks. So the smaller one counts; but if that is
// the latter, at least the row's typical size does, since its gradient may have faded far out.
double ResidualMeter::earlier_size(const Point& point, int k) const {
  if (k < problem_.n()) return sizes_.peak(k);
  const SparseRow row = point.jacobian.row(k - problem_.n());
  double spanned = 0;
  for (int e = 0; e < row.size(); ++e)
    spanned += std::abs(row.values[e]) * sizes_.peak(row.columns[e]);
  return spanned >= sizes_.peak(k) ? sizes_.peak(k) : std::max(spanned, sizes_.typical(k));
}

double ResidualMeter::size(const Point& point, int k) const {
  return std::abs(point.values[k]) + terms_.magnitude[k] +
         vanished_row_share * earlier_size(point, k);
}

// Only rows are measured, since no point lies outside the bounds of the variables.
void ResidualMeter::measure_feasibility(const Point& point, KktError& error) const {
  double& callers = error.caller.feasibility = point.removed_infeasibility;
  double& relative = error.relative.feasibility;
  for (int k = problem_.n(); k < problem_.size(); ++k) {
    const double excess = violation(point, k);
    if (excess == 0) continue;
    const double value = point.values[k];
    if (excess > callers * problem_.scaling().factors[k]) {
      const double bound = value < problem_.lower()[k] ? problem_.lower()[k] : problem_.upper()[k];
      callers = std::max(callers, excess / std::max(callers_size(point, k), std::abs(bound)));
    }
    double terms = std::abs(value) + terms_.magnitude[k];
    if (sizes_.has_history())
      terms = std::min(terms, most_ranges * sizes_.range(k, value) + least_terms_share * terms);
    if (excess <= relative * (excess + terms)) continue;
    double vanished = vanished_row_share * earlier_size(point, k);
    const double bound =
        std::abs(value < problem_.lower()[k] ? problem_.lower()[k] : problem_.upper()[k]);
    if (is_meant(bound / problem_.scaling().factors[k]))
      vanished = std::min(vanished, most_bounds_as_size * bound);
    const double size = excess + terms + vanished;
    relative = std::max(relative, ratio(excess, size));
  }
}

// The size of entry j of the Lagrangian's gradient, without curvature: its terms, plus a slope that
// would be negligible for the objective.
//
// Multipliers that should be zero are only small, so an entry that consists of their terms alone
// need only be negligible across the variable's peak. Where the objective's own slope matters, it
// is real however small, and must be negligible over the whole distance to the nearer of the bound
// and the Newton step's end.
double ResidualMeter::first_order_size(const Point& point, int j) const {
  const double slope = std::abs(point.gradient[j]);
  const double residual = terms_.residual[j];
  const double peak = sizes_.peak(j);
  double negligible = sizes_.loose_objective() / peak;
  if (slope > least_slope_share * terms_.multiplier_terms[j]) {
    const double newton_distance = peak * ratio(std::abs(residual), sizes_.curvature_at_peaks(j));
    const double distance = std::min(distance_to_own_bound(point, j, -residual), newton_distance);
    const double earlier_slope = sizes_.gradient_peak(j) + sizes_.curvature_at_peaks(j);
    negligible = std::max(std::min(sizes_.objective() / std::max(peak, distance),
                                   most_earlier_slopes * earlier_slope),
                          std::min(negligible, ratio(sizes_.least_objective(), distance)));
  }
  return slope + terms_.multiplier_terms[j] + negligible_change * negligible +
         difference_margin * difference_error(point, j);
}

// The gradient vanishes at a minimum, so its change across the variables' sizes counts too. As in
// earlier_size(), the change across their peaks is capped by the entry's own peak.
void ResidualMeter::measure_relative_stationarity(const Point& point, KktError& error) {
  for (int j = 0; j < problem_.n(); ++j) {
    const double first_order = first_order_size(point, j);
    const double change =
        sizes_.curvature(j) + std::min(sizes_.curvature_at_peaks(j), sizes_.gradient_peak(j));
    entry_sizes_[j] = first_order + change;
    error.relative.stationarity =
        std::max(error.relative.stationarity, ratio(dual_error(j), entry_sizes_[j]));
    const double fine_size = std::max(first_order + fine_curvature_share * change,
                                      fine_peak_share * sizes_.objective_peak() / sizes_.peak(j));
    error.needs_polishing =
        error.needs_polishing || dual_error(j) > problem_.options().tol * fine_size;
  }
}

// The residual is distance * |multiplier| over the objective's size, which is what closing the gap
// would gain. It is clamped between gap^2 and gap, each times share_of_gradient(), where gap is the
// relative distance. A steep valley makes any share small, so a large gain at a near bound counts
// without it.
double ResidualMeter::relative_complementarity(const Point& point, View multipliers) const {
  double largest = 0;
  for (int k = 0; k < problem_.size(); ++k) {
    if (multipliers[k] == 0 || problem_.is_equality(k)) continue;
    const double share = share_of_gradient(point, k, multipliers[k]);
    const double distance = distance_to_own_bound(point, k, multipliers[k]);
    const double size = std::abs(point.values[k]) + terms_.magnitude[k] + earlier_size(point, k);
    const double gap = std::min(1.0, ratio(distance, size));
    const double gain = ratio(distance * std::abs(multipliers[k]), sizes_.objective());
    largest = std::max(largest, std::clamp(gain, gap * gap * share, gap * share));
    if (distance <= size) largest = std::max(largest, std::min(hidden_gain_weight * gain, gap));
  }
  return largest;
}

}  // namespace weir
