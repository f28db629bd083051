#include "model/noise_meter.h"

#include <array>

namespace weir {
namespace {

// In the order of sampling. No difference between two is a simple multiple of another.
constexpr std::array nodes = {0.0, 1.0, 0.3817, 0.7071, 0.1231, 0.8763, 0.5413};
constexpr int node_count = nodes.size();

// A line, and the degree that leaves only rounding of a smooth function along it.
struct SampledLine {
  double span;
  int degree;
};
constexpr int highest_degree = 4;
constexpr SampledLine lines[] = {
    {NoiseMeter::shortest_span, 2}, {3e-3, 3}, {NoiseMeter::longest_span, highest_degree}};

// Samples are straight if the middle one misses their line by at most this share of its rise.
constexpr double straight_share = 1e-5;

// A node where a function fails moves this share towards the origin, so many times at most.
constexpr double retry_share = 0.97;
constexpr int most_tries = 3;

// What a higher degree cuts to this share was no noise. Nor is rounding ever beyond the second
// share of a value.
constexpr double smooth_share = 0.03;
constexpr double coarsest_rounding = 1e-3;

// Below this share of the values, a bend on the shortened line would be lost in rounding.
constexpr double least_suspect_share = 1e-8;

double smallest_gap(View values) {
  double gap = infinity;
  for (const double a : values) {
    for (const double b : values) gap = a > b ? std::min(gap, a - b) : gap;
  }
  return gap;
}

}  // namespace

bool NoiseMeter::sample(int node, double span) {
  const int leading = problem_.objective_outputs();
  const auto take = [&](const Vector* values, int first) {
    if (values == nullptr || !all_finite(*values)) return false;
    for (int i = 0; i < length(*values); ++i)
      changes_(node, first + i) = (*values)[i] - origin_[first + i];
    return true;
  };
  double& position = positions_[node] = nodes.at(node);
  for (int tries = 0; tries < most_tries; ++tries, position *= retry_share) {
    for (int j = 0; j < problem_.n; ++j) {
      trial_[j] =
          std::clamp(x_[j] + position * span * direction_[j], problem_.lower[j], problem_.upper[j]);
    }
    if (take(callbacks_.objective(trial_), 0) && take(callbacks_.constraints(trial_), leading))
      return true;
  }
  return false;
}

// The distance of the middle sample from the line through the origin and the end.
double NoiseMeter::bend_of(int output) const {
  return std::abs(changes_(2, output) - positions_[2] / positions_[1] * changes_(1, output));
}

// Noise bends a short line as much as a long one, and rounding not at all. A smooth function's bend
// falls with the square of the length.
bool NoiseMeter::was_line_too_long() {
  double deviation = 0;
  double magnitude = 0;
  for (const Reading& reading : readings_) {
    deviation += std::max(reading.deviation, 0.0);
    magnitude += reading.magnitude;
  }
  const double span = shortening * shortest_span;
  if (deviation <= least_suspect_share * magnitude || !sample(1, span) || !sample(2, span))
    return false;
  double bend = 0;
  for (int output = 0; output < length(readings_); ++output) bend += bend_of(output);
  return bend <= smooth_share * deviation && bend > shortening * shortening * deviation;
}

// Values that are not zero and do not change at all may have been rounded.
bool NoiseMeter::is_straight(int first_output, int end_output) const {
  double rise = 0;
  double miss = 0;
  for (int output = first_output; output < end_output; ++output) {
    rise += std::abs(changes_(1, output));
    miss += bend_of(output);
  }
  if (rise == 0) return max_norm(origin_.subspan(first_output, end_output - first_output)) == 0;
  return miss <= straight_share * rise;
}

bool NoiseMeter::awaits_reading(int output) const {
  return readings_[output].deviation < 0 && changes_(1, output) != 0;
}

// The polynomials come from Gram-Schmidt, and their slopes at the origin from the same steps.
void NoiseMeter::find_basis() {
  basis_slopes_.assign(highest_degree + 1, 0);
  basis_slopes_[1] = 1;
  basis_.reshape(node_count, highest_degree + 1);
  for (int power = 0; power <= highest_degree; ++power) {
    const Span column = basis_.column(power);
    for (int node = 0; node < node_count; ++node) column[node] = std::pow(positions_[node], power);
    for (int lower = 0; lower < power; ++lower) {
      const double share = dot(column, basis_.column(lower));
      add_scaled(column, -share, basis_.column(lower));
      basis_slopes_[power] -= share * basis_slopes_[lower];
    }
    basis_slopes_[power] /= two_norm(column);
    scale(column, 1 / two_norm(column));
  }
}

// A function that did not change along a shorter line is either rounded, in steps no larger than
// the gaps between its values, or was flat there.
void NoiseMeter::read(int output, double span, int degree) {
  const Span rest = changes_.column(output);
  const double gap = smallest_gap(rest);
  Reading reading{.magnitude = std::abs(origin_[output]) + max_norm(rest) / 2};
  double slope = 0;
  double amplification = 0;  // of the samples' errors in the slope
  for (int power = 0; power <= highest_degree; ++power) {
    const double share = dot(rest, basis_.column(power));
    add_scaled(rest, -share, basis_.column(power));
    slope += share * basis_slopes_[power] / span;
    const double deviation = std::sqrt(dot(rest, rest) / (node_count - power - 1));
    if (power == degree || deviation < smooth_share * reading.deviation) {
      reading.deviation = deviation;
      reading.slope = slope;
      amplification = two_norm(View(basis_slopes_).first(power + 1));
    }
  }
  if (span == shortest_span) {
    reading.slope_deviation = amplification * reading.deviation / span;
  } else if (reading.deviation = std::min(reading.deviation, gap);
             reading.deviation > coarsest_rounding * reading.magnitude) {
    return;
  }
  readings_[output] = reading;
}

bool NoiseMeter::measure(View x, View outputs, View direction, Effort effort) {
  const int count = length(outputs);
  const int leading = problem_.objective_outputs();
  x_ = x;
  origin_ = outputs;
  direction_ = direction;
  trial_.resize(problem_.n);
  positions_.assign(node_count, 0);
  changes_.reshape(node_count, count);
  fill(changes_.entries(), 0);
  readings_.assign(count, {});
  const auto any_output = [&](auto holds) {
    for (int output = 0; output < count; ++output) {
      if (holds(output)) return true;
    }
    return false;
  };

  for (const auto [span, degree] : lines) {
    if (!sample(1, span)) return span > shortest_span;
    if (any_output([&](int output) { return awaits_reading(output); })) {
      for (int node = 2; node < node_count; ++node) {
        if (!sample(node, span)) return span > shortest_span;
        if (node == 2 && span == shortest_span && effort == Effort::if_suspect &&
            is_straight(0, leading) && is_straight(leading, count))
          return false;
      }
      find_basis();
      for (int output = 0; output < count; ++output) {
        if (awaits_reading(output)) read(output, span, degree);
      }
    }
    const auto is_unread = [&](int o) { return readings_[o].deviation < 0 && outputs[o] != 0; };
    if (!any_output(is_unread)) break;
  }
  return true;
}

}  // namespace weir
