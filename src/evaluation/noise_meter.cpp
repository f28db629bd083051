#include "evaluation/noise_meter.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace weir {
namespace {

// The positions of the samples along a line, in the order of sampling. No distance between two is a
// simple multiple of another.
constexpr std::array sample_nodes = {0.0, 1.0, 0.3817, 0.7071, 0.1231, 0.8763, 0.5413};
constexpr int node_count = sample_nodes.size();

// The length of a line, and the polynomial degree that fits a smooth function along it to rounding.
struct SampledLine {
  double span;
  int degree;
};
constexpr int highest_degree = 4;
constexpr double middle_span = 3e-3;
constexpr SampledLine sampled_lines[] = {
    {NoiseMeter::shortest_span, 2}, {middle_span, 3}, {NoiseMeter::longest_span, highest_degree}};

// Three samples count as collinear if their chord error is at most this share of their change.
constexpr double straight_share = 1e-5;

// Where a function fails, the node's position is multiplied by this for another try.
constexpr double retry_share = 0.97;
constexpr int most_tries = 3;  // for each node

// A deviation that a higher degree or a shorter line cuts to this share was curvature, not noise.
constexpr double smooth_share = 0.03;
// On the longer lines, a deviation above this share of the value is not believed to be rounding.
constexpr double coarsest_rounding = 1e-3;

// Below this share of the values, a deviation is not tested on the shortened line, where the chord
// error would be lost in rounding.
constexpr double least_suspect_share = 1e-8;

double smallest_gap(View values) {
  double gap = infinity;
  for (const double a : values) {
    for (const double b : values) gap = a > b ? std::min(gap, a - b) : gap;
  }
  return gap;
}

}  // namespace

void NoiseMeter::place_trial(double position, double span) {
  for (int j = 0; j < problem_.n; ++j) {
    trial_[j] =
        std::clamp(x_[j] + position * span * direction_[j], problem_.lower[j], problem_.upper[j]);
  }
}

// Asks for as many of the nodes from `first` to `end` as a request takes. Returns the next one.
int NoiseMeter::send_batch(int first, int end, double span) {
  end = std::min(end, first + callbacks_.batch_size(value_flags));
  if (end - first == 1) return end;
  for (int node = first; node < end; ++node) {
    place_trial(sample_nodes.at(node), span);
    callbacks_.announce(trial_, value_flags);
  }
  callbacks_.send_batch(value_flags);
  return end;
}

bool NoiseMeter::sample(int node, double span) {
  const int leading = problem_.objective_outputs();
  const auto take = [&](const Vector* values, int first) {
    if (values == nullptr || !all_finite(*values)) return false;
    for (int i = 0; i < length(*values); ++i)
      changes_(node, first + i) = (*values)[i] - origin_[first + i];
    return true;
  };
  double& position = positions_[node] = sample_nodes.at(node);
  for (int tries = 0; tries < most_tries; ++tries, position *= retry_share) {
    place_trial(position, span);
    const Answer answer = callbacks_.answer(trial_, {.objective = true, .constraints = true});
    if (take(answer.objective, 0) && take(answer.constraints, leading)) return true;
  }
  return false;
}

// The distance of the sample at node 2 from the chord between the origin and the end of the line.
double NoiseMeter::chord_error(int output) const {
  return std::abs(changes_(2, output) - positions_[2] / positions_[1] * changes_(1, output));
}

// On the shortened line, random noise gives the same chord error as before, and coarse rounding
// gives none, since the values do not change. That of a smooth function falls with the square of
// the length.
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
  double total_chord_error = 0;
  for (int output = 0; output < length(readings_); ++output)
    total_chord_error += chord_error(output);
  return total_chord_error <= smooth_share * deviation &&
         total_chord_error > shortening * shortening * deviation;
}

// Nonzero values that do not change at all may have been rounded, so they do not count as straight.
bool NoiseMeter::is_straight(int first_output, int end_output) const {
  double change = 0;
  double error = 0;
  for (int output = first_output; output < end_output; ++output) {
    change += std::abs(changes_(1, output));
    error += chord_error(output);
  }
  if (change == 0) return max_norm(origin_.subspan(first_output, end_output - first_output)) == 0;
  return error <= straight_share * change;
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

// Fits a polynomial to the samples of one output, and takes the standard deviation of its
// residuals.
//
// An output is read on a longer line only if it did not change along the shorter ones. It is then
// either rounded, in steps no larger than the smallest gap between its samples, or was flat there.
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
  if (!std::isfinite(reading.deviation)) return;  // The squares have overflowed.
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

  for (const auto [span, degree] : sampled_lines) {
    // The first two samples often settle the matter, where the noise is only suspected.
    const bool may_end_early = span == shortest_span && effort == Effort::if_suspect;
    int unsent = send_batch(1, may_end_early ? 3 : node_count, span);
    if (!sample(1, span)) return span > shortest_span;
    if (any_output([&](int output) { return awaits_reading(output); })) {
      for (int node = 2; node < node_count; ++node) {
        if (node == unsent) unsent = send_batch(node, node_count, span);
        if (!sample(node, span)) return span > shortest_span;
        if (node == 2 && may_end_early && is_straight(0, leading) && is_straight(leading, count))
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
