#include "evaluation/difference_step.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

// The step is a multiple of sqrt(noise / curvature). For one probe, this multiple minimizes the sum
// of truncation error and noise (Gill, Murray, Saunders and Wright, 1983).
constexpr double forward_multiple = 2;
// For two probes the multiple is this times (value / noise)^(1/6), which is best if the third
// derivative is in keeping with the second.
constexpr double central_multiple = 1;
// The lower limit on the multiple for two probes, which applies where the noise is large.
constexpr double least_central_multiple = 7;

// A small curvature would give a huge step. So, relative to the variable's size, the step is at
// most this times cbrt(noise / variation), where variation is the change over that size.
constexpr double most_cube_roots = 5;
// The upper limit on the step, relative to the variable's size.
constexpr double largest_step_share = 0.1;

// For the lower limit on the step, |x| counts as at least this share of the unit.
constexpr double least_size_share = 1e-2;

double widening(Formula formula) { return formula == Formula::wide ? 2 : 1; }

}  // namespace

double relative_step(Formula formula) {
  if (!has_two_probes(formula)) return std::sqrt(epsilon);
  return widening(formula) * std::cbrt(epsilon);
}

double noisy_step(Formula formula, ColumnSums sums, double x, double unit) {
  const double size = std::max(unit, std::abs(x));
  const double least = relative_step(formula) * std::max(least_size_share * unit, std::abs(x));
  if (!(sums.noise > 0)) return least;
  if (sums.curvature == 0) sums.curvature = std::max(sums.value, sums.noise) / (size * size);
  const double multiple =
      has_two_probes(formula)
          ? std::max(central_multiple * std::sqrt(std::cbrt(sums.value / sums.noise)),
                     least_central_multiple)
          : forward_multiple;
  const double variation = size * (sums.slope + size * sums.curvature);
  const double most =
      size * std::min(most_cube_roots * std::cbrt(sums.noise / variation), largest_step_share);
  const double step = std::min(multiple * std::sqrt(sums.noise / sums.curvature), most);
  return std::max(least, widening(formula) * step);
}

}  // namespace weir
