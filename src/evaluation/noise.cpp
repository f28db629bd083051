#include "evaluation/noise.h"

#include <algorithm>
#include <cmath>

#include "problem/perturb.h"

namespace weir {
namespace {

// A standard deviation above this share of |value| + |slope| is more than the rounding of doubles.
constexpr double least_noise_share = 1e-12;
// A standard deviation above this share of the value is modelled as absolute, not relative, noise.
constexpr double largest_relative_noise = 1e-3;
// A measurement contradicts the assumed noise if it is higher by this factor.
constexpr double higher_factor = 3;
// It also does so if it is lower by this factor.
constexpr double lower_factor = 10;

// A measurement is tested this far along its direction, which is well beyond its own samples.
constexpr double aside_span = 1e3 * NoiseMeter::shortest_span;
// The noise recurs there if its standard deviation is at least this share of the measured one.
constexpr double recurring_share = 1e-2;

// check() looks for noise again once the values have grown by this factor.
constexpr double checked_growth = 1e3;
// With differences, noise is measured before the scaling is known, and a unit may be far too large.
// So the size of a nonzero variable is max(|x|, min(share * unit, |x| / share)), with this share.
constexpr double least_unit_share = 1e-3;

// An entry of the sampling direction may change the objective by at most this times max(1, |f|), to
// first order. Along a longer one, curvature could be mistaken for noise.
constexpr double most_objective_change = 10;
// A given directional derivative is inexact if it differs from the measured one by more than this
// many standard deviations of the measurement. Those come from few samples, and may be far too
// small.
constexpr double slope_deviations = 20;
// This share of the derivative's terms is allowed on top of that.
constexpr double slope_rounding_share = 1e-7;

// A row's weight is its absolute multiplier in the scaled units, but at least this.
constexpr double least_weight = 1e-6;
// The least weight of a row that is violated by more than its noise.
constexpr double violated_weight = 1;

}  // namespace

Noise::Noise(const Problem& problem, Callbacks& callbacks, const Structure& structure,
             const Scaling& scaling)
    : problem_(problem), structure_(structure), scaling_(scaling), meter_(problem, callbacks) {}

// An error that is uniform in [-precision, precision] has a standard deviation of about half the
// precision.
void Noise::begin_solve() {
  const double precision = problem_.options.function_precision;
  is_significant_ = precision > 0;
  checked_objective_ = checked_rows_ = -1;
  is_measured_ = false;
  in_objective_ = in_lagrangian_ = derivative_error_ = 0;
  levels_.clear();
  weights_.clear();
  if (is_significant_)
    levels_.assign(problem_.objective_outputs() + problem_.m, {.share = precision / 2});
}

void Noise::take_outputs(const Point& point) {
  const int leading = problem_.objective_outputs();
  outputs_.resize(leading + problem_.m);
  outputs_[0] = point.objective / scaling_.objective;
  copy(point.residuals, outputs_);
  for (int k = point.n(); k < length(point.values); ++k)
    outputs_[output_of(k)] = point.values[k] / scaling_.factors[k];
  for (int r = 0; r < length(structure_.removed_rows); ++r)
    outputs_[leading + structure_.removed_rows[r]] = point.removed_rows[r];
}

void Noise::weigh(const Point& point, View multipliers) {
  take_outputs(point);
  const int leading = problem_.objective_outputs();
  const double typical_residual =
      problem_.is_fit() ? two_norm(point.residuals) / std::sqrt(leading) : 1;
  weights_.assign(outputs_.size(), 0);
  fill(Span(weights_).first(leading), std::abs(scaling_.objective) * typical_residual);
  for (int k = point.n(); k < length(point.values); ++k) {
    const int output = output_of(k);
    const int index = problem_.n + output - leading;
    const double violation = excess(outputs_[output], problem_.lower[index], problem_.upper[index]);
    const bool is_violated = violation > deviations * of(output, outputs_[output]);
    weights_[output] =
        scaling_.factors[k] * std::max(multipliers.empty() ? 0 : std::abs(multipliers[k]),
                                       is_violated ? violated_weight : least_weight);
  }
  sum_weighted_noise(point);
}

// A fit's residual is the difference of a model and a datum, so its rounding error is that of the
// model's terms, however small the residual is. With a standard deviation s in r, that of r^2 / 2
// is about s sqrt(r^2 + s^2).
void Noise::sum_weighted_noise(const Point& point) {
  const int leading = problem_.objective_outputs();
  double deviation = of(0, outputs_[0]);
  if (problem_.is_fit()) {
    double squares = 0;
    for (int i = 0; i < leading; ++i) {
      const double own = std::max(of(i, outputs_[i]),
                                  epsilon * point.residual_jacobian.row(i).absolute_dot(point.x()));
      squares += own * own * (outputs_[i] * outputs_[i] + own * own);
    }
    deviation = std::sqrt(squares) + epsilon * point.objective / scaling_.objective;
  }
  in_lagrangian_ = in_objective_ = std::abs(scaling_.objective) * deviation;
  for (int output = leading; output < length(outputs_); ++output)
    in_lagrangian_ += weights_[output] * of(output, outputs_[output]);
  derivative_error_ = 0;
  for (int output = 0; output < length(levels_); ++output)
    derivative_error_ += weights_[output] * levels_[output].slope_error;
}

// Each entry is an irregular share of its variable's size, such that even the longest sampled line
// stays inside the bounds.
void Noise::choose_direction(View x, const Point& point) {
  direction_.assign(problem_.n, 0);
  scaled_direction_.resize(point.n());
  const double largest_change = most_objective_change * std::max(1.0, std::abs(point.objective));
  for (int j = 0; j < point.n(); ++j) {
    const int k = structure_.free[j];
    const double unit = 1 / scaling_.factors[j];
    const double least = x[k] == 0 || has_derivatives()
                             ? unit
                             : std::min(least_unit_share * unit, std::abs(x[k]) / least_unit_share);
    double size = irregular_fraction(j, 0) * std::max(least, std::abs(x[k]));
    if (has_derivatives())
      size = std::min(size, largest_change * unit / std::abs(point.gradient[j]));
    const double above = (problem_.upper[k] - x[k]) / NoiseMeter::longest_span;
    const double below = (x[k] - problem_.lower[k]) / NoiseMeter::longest_span;
    direction_[k] = above >= std::min(size, below) ? std::min(size, above) : -std::min(size, below);
    scaled_direction_[j] = scaling_.factors[j] * direction_[k];
  }
}

bool Noise::take_readings(View x, const Point& point, NoiseMeter::Effort effort) {
  take_outputs(point);
  choose_direction(x, point);
  if (point.n() == 0 || !meter_.measure(x, outputs_, direction_, effort)) return false;
  if (meter_.was_line_too_long()) {
    for (Vector* each : {&direction_, &scaled_direction_}) scale(*each, NoiseMeter::shortening);
    if (effort == NoiseMeter::Effort::if_suspect ||
        !meter_.measure(x, outputs_, direction_, effort))
      return false;
  }
  levels_.resize(outputs_.size());
  return true;
}

// Updates the noise levels from the meter. Returns whether some output's standard deviation is
// above least_share * (|value| + |slope|).
bool Noise::adopt_readings(double least_share) {
  bool is_noisy = false;
  for (int output = 0; output < length(levels_); ++output) {
    const NoiseMeter::Reading& reading = meter_.reading(output);
    if (reading.deviation < 0) continue;
    is_noisy =
        is_noisy || reading.deviation > least_share * (reading.magnitude + std::abs(reading.slope));
    Level& level = levels_[output];
    const double assumed = std::max(level.share * reading.magnitude, level.floor);
    const bool is_residual = problem_.is_fit() && output < problem_.objective_outputs();
    if (assumed == 0 || reading.deviation < assumed / lower_factor) {
      const double share = reading.deviation / reading.magnitude;
      const bool is_proportional = share <= largest_relative_noise && !is_residual;
      level.share = is_proportional ? share : 0;
      level.floor = is_proportional ? 0 : reading.deviation;
    } else if (reading.deviation > assumed) {
      level.floor = reading.deviation;
    }
    level.deviation = reading.deviation;
    level.magnitude = reading.magnitude;
  }
  return is_noisy;
}

// Records the errors of the given derivatives in `levels`, and returns whether any is inexact.
bool Noise::compare_slopes(const Point& point, std::vector<Level>& levels) const {
  bool is_inexact = false;
  const auto compare = [&](int output, double unit, double given, double terms) {
    const NoiseMeter::Reading& reading = meter_.reading(output);
    const double error = std::abs(reading.slope - given / unit);
    if (!(error > slope_deviations * reading.slope_deviation +
                      slope_rounding_share * terms / std::abs(unit)))
      return;
    levels[output].slope_error = std::max(levels[output].slope_error, error);
    is_inexact = true;
  };
  const auto compare_row = [&](int output, double unit, SparseRow row) {
    compare(output, unit, row.dot(scaled_direction_), row.absolute_dot(scaled_direction_));
  };
  for (int i = 0; problem_.uses_gradient() && i < length(point.residuals); ++i)
    compare_row(i, 1, point.residual_jacobian.row(i));
  if (problem_.uses_gradient() && !problem_.is_fit()) {
    compare(0, scaling_.objective, dot(point.gradient, scaled_direction_),
            one_norm(point.gradient) * max_norm(scaled_direction_));
  }
  for (int k = point.n(); problem_.uses_jacobian() && k < length(point.values); ++k)
    compare_row(output_of(k), scaling_.factors[k], point.jacobian.row(k - point.n()));
  return is_inexact;
}

void Noise::check(View x, const Point& point) {
  if (weights_.empty()) weigh(point, {});
  if (is_significant_) return;
  take_outputs(point);
  const double objective = max_norm(View(outputs_).first(problem_.objective_outputs()));
  const double rows = max_norm(View(outputs_).subspan(problem_.objective_outputs()));
  if (objective <= checked_growth * checked_objective_ && rows <= checked_growth * checked_rows_)
    return;
  checked_objective_ = std::max(checked_objective_, objective);
  checked_rows_ = std::max(checked_rows_, rows);
  if (!take_readings(x, point, NoiseMeter::Effort::if_suspect)) return;
  is_significant_ = is_measured_ = adopt_readings(least_noise_share);
  if (!is_significant_) levels_.clear();
}

// Finite differences gain from steps that suit the noise, however little there is. So with them,
// any measured noise counts as significant.
bool Noise::measure(View x, const Point& point) {
  if (weights_.empty()) weigh(point, {});
  if (!take_readings(x, point, NoiseMeter::Effort::full)) return false;
  sum_weighted_noise(point);
  const double assumed = in_lagrangian_;
  const double assumed_in_slopes = derivative_error_;
  has_noisy_values_ = adopt_readings(has_derivatives() ? least_noise_share : 0);
  const bool is_inexact = compare_slopes(point, levels_);
  const bool was_significant = is_significant_;
  is_significant_ = is_significant_ || has_noisy_values_ || is_inexact;
  is_measured_ = true;
  sum_weighted_noise(point);
  return is_significant_ && (!was_significant || in_lagrangian_ > higher_factor * assumed ||
                             in_lagrangian_ < assumed / lower_factor ||
                             derivative_error_ > higher_factor * assumed_in_slopes);
}

void Noise::move_aside(Point& point) const { add_scaled(point.x(), aside_span, scaled_direction_); }

bool Noise::recurs_at(View x, const Point& point) {
  if (!take_readings(x, point, NoiseMeter::Effort::full)) return true;
  double before = 0;
  double here = 0;
  for (int output = 0; output < length(levels_); ++output) {
    before += weights_[output] * levels_[output].deviation;
    here += weights_[output] * std::max(meter_.reading(output).deviation, 0.0);
  }
  std::vector<Level> levels_here(levels_.size());
  return (has_noisy_values_ && here >= recurring_share * before) ||
         compare_slopes(point, levels_here);
}

// Where a value has grown since its measurement, the noise is at least what was measured. Where it
// has fallen, the noise may have fallen in proportion or not at all, so the assumed noise must be
// near both.
bool Noise::is_confirmed() const {
  if (!is_measured_) return problem_.options.function_precision > 0;
  double assumed = 0;
  double supported = 0;
  double measured = 0;
  for (int output = 0; output < length(levels_); ++output) {
    const Level& level = levels_[output];
    const double value = std::abs(outputs_[output]);
    assumed += weights_[output] * of(output, value);
    measured += weights_[output] * level.deviation;
    supported += weights_[output] * level.deviation *
                 (value < level.magnitude ? value / level.magnitude : 1);
  }
  return assumed <= lower_factor * supported && measured <= higher_factor * assumed;
}

}  // namespace weir
