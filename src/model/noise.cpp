#include "model/noise.h"

#include "model/perturb.h"

namespace weir {
namespace {

// Noise is more than the rounding of doubles from this share of an output's value and slope on.
constexpr double least_noise_share = 1e-12;
// A deviation beyond this share of the value is not in proportion to it.
constexpr double largest_share = 1e-3;
// A reading contradicts what was believed if it is this many times more, or the second times less.
constexpr double higher_factor = 3;
constexpr double lower_factor = 10;

// A check holds for values up to this many times its own.
constexpr double checked_growth = 1e3;
// Before differences, the units are not yet known. So a variable that is not zero moves in
// proportion to its value, or to this share of its unit, but by no more than its value over that.
constexpr double least_unit_share = 1e-3;

// A variable with a steep given slope moves only as far as changes the objective by this many times
// its value, since it may bend within a longer move.
constexpr double most_objectives = 10;
// A given slope is inexact if it misses the measured one by this many of that one's deviations, and
// by the second share of its terms. The deviation comes from few samples, and may be far too small.
constexpr double slope_deviations = 20;
constexpr double least_slope_share = 1e-7;

// In the scaled units, a row weighs at least this much; or the second, if it is violated.
constexpr double least_weight = 1e-6;
constexpr double violated_weight = 1;

}  // namespace

Noise::Noise(const Problem& problem, Callbacks& callbacks, const Structure& structure,
             const Scaling& scaling)
    : problem_(problem), structure_(structure), scaling_(scaling), meter_(problem, callbacks) {}

// An error that is spread evenly up to the precision has about half of it as its deviation.
void Noise::begin_solve() {
  const double precision = problem_.options.function_precision;
  is_significant_ = precision > 0;
  checked_objective_ = checked_rows_ = -1;
  is_measured_ = false;
  in_objective_ = in_lagrangian_ = in_slopes_ = 0;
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
    const double miss = excess(outputs_[output], problem_.lower[index], problem_.upper[index]);
    const bool is_violated = miss > deviations * of(output, outputs_[output]);
    weights_[output] =
        scaling_.factors[k] * std::max(multipliers.empty() ? 0 : std::abs(multipliers[k]),
                                       is_violated ? violated_weight : least_weight);
  }
  add_up(point);
}

// A residual is the difference of a model and a datum, and has the rounding of their size.
void Noise::add_up(const Point& point) {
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
  in_slopes_ = 0;
  for (int output = 0; output < length(levels_); ++output)
    in_slopes_ += weights_[output] * levels_[output].slope_error;
}

// Each variable moves by an uneven share of its size, and stays inside its bounds.
void Noise::choose_direction(View x, const Point& point) {
  direction_.assign(problem_.n, 0);
  scaled_direction_.resize(point.n());
  const double largest_change = most_objectives * std::max(1.0, std::abs(point.objective));
  for (int j = 0; j < point.n(); ++j) {
    const int k = structure_.free[j];
    const double unit = 1 / scaling_.factors[j];
    const double least = x[k] == 0 || has_derivatives()
                             ? unit
                             : std::min(least_unit_share * unit, std::abs(x[k]) / least_unit_share);
    double size = uneven_share(j, 0) * std::max(least, std::abs(x[k]));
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

// Returns whether some output's deviation is above this share of its size.
bool Noise::adopt_readings(double least_share) {
  bool is_noisy = false;
  for (int output = 0; output < length(levels_); ++output) {
    const NoiseMeter::Reading& reading = meter_.reading(output);
    if (reading.deviation < 0) continue;
    is_noisy =
        is_noisy || reading.deviation > least_share * (reading.magnitude + std::abs(reading.slope));
    Level& level = levels_[output];
    const double believed = std::max(level.share * reading.magnitude, level.floor);
    const bool is_residual = problem_.is_fit() && output < problem_.objective_outputs();
    if (believed == 0 || reading.deviation < believed / lower_factor) {
      const double share = reading.deviation / reading.magnitude;
      const bool is_proportional = share <= largest_share && !is_residual;
      level.share = is_proportional ? share : 0;
      level.floor = is_proportional ? 0 : reading.deviation;
    } else if (reading.deviation > believed) {
      level.floor = reading.deviation;
    }
    level.deviation = reading.deviation;
    level.magnitude = reading.magnitude;
  }
  return is_noisy;
}

// Returns whether a given derivative is inexact.
bool Noise::compare_slopes(const Point& point) {
  bool is_inexact = false;
  const auto compare = [&](int output, double unit, double given, double terms) {
    const NoiseMeter::Reading& reading = meter_.reading(output);
    const double error = std::abs(reading.slope - given / unit);
    if (!(error >
          slope_deviations * reading.slope_deviation + least_slope_share * terms / std::abs(unit)))
      return;
    levels_[output].slope_error = std::max(levels_[output].slope_error, error);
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

// Differences gain from steps that suit the noise, however little there is.
bool Noise::measure(View x, const Point& point) {
  if (weights_.empty()) weigh(point, {});
  if (!take_readings(x, point, NoiseMeter::Effort::full)) return false;
  add_up(point);
  const double believed = in_lagrangian_;
  const double believed_in_slopes = in_slopes_;
  const bool is_noisy = adopt_readings(has_derivatives() ? least_noise_share : 0);
  const bool is_inexact = compare_slopes(point);
  const bool was_significant = is_significant_;
  is_significant_ = is_significant_ || is_noisy || is_inexact;
  is_measured_ = true;
  add_up(point);
  return is_significant_ && (!was_significant || in_lagrangian_ > higher_factor * believed ||
                             in_lagrangian_ < believed / lower_factor ||
                             in_slopes_ > higher_factor * believed_in_slopes);
}

// A reading bears out as much noise where the value has grown. Where it has fallen, the noise may
// have fallen in proportion or not at all, so both must be near the belief.
bool Noise::is_confirmed() const {
  if (!is_measured_) return problem_.options.function_precision > 0;
  double believed = 0;
  double borne_out = 0;
  double as_read = 0;
  for (int output = 0; output < length(levels_); ++output) {
    const Level& level = levels_[output];
    const double value = std::abs(outputs_[output]);
    believed += weights_[output] * of(output, value);
    as_read += weights_[output] * level.deviation;
    borne_out += weights_[output] * level.deviation *
                 (value < level.magnitude ? value / level.magnitude : 1);
  }
  return believed <= lower_factor * borne_out && as_read <= higher_factor * believed;
}

}  // namespace weir
