#include "model/difference_step.h"

namespace weir {
namespace {

// Steps are multiples of sqrt(noise / curvature): the first for one probe (Gill, Murray, Saunders
// and Wright, 1983). Two probes take the second times (value / noise)^(1/6), which is best if the
// third derivative is in keeping with the second, but at least the third.
constexpr double forward_multiple = 2;
constexpr double central_multiple = 1;
constexpr double least_central_multiple = 7;

// Where a function hardly bends, the step is at most this many times the cube root of the noise's
// share in its variation, and never above the second share of the variable's size.
constexpr double most_cube_roots = 5;
constexpr double largest_share = 0.1;

// A variable near zero counts as this share of its unit, for the least step.
constexpr double least_size_share = 1e-2;

}  // namespace

double relative_step(Formula formula) {
  if (!has_two_probes(formula)) return std::sqrt(epsilon);
  return (formula == Formula::wide ? 2 : 1) * std::cbrt(epsilon);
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
      size * std::min(most_cube_roots * std::cbrt(sums.noise / variation), largest_share);
  const double step = std::min(multiple * std::sqrt(sums.noise / sums.curvature), most);
  return std::max(least, (formula == Formula::wide ? 2 : 1) * step);
}

}  // namespace weir
