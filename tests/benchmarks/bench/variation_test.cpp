#include "bench/variation.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "tools/support/fixture.h"

namespace weir::testing {
namespace {

using bench::Variation;

constexpr int shape_size = 500;

// Variables in [0, 1000] that start at `start`, and constraints between the two bounds.
nl::Shape shape_of(double start, double lower, double upper) {
  const auto all = [](double value) { return std::vector<double>(shape_size, value); };
  return {shape_size, shape_size, false, {all(0), all(1000)}, {all(lower), all(upper)},
          all(start), {},         {}};
}

void expect_spread(const std::vector<double>& values, double low, double high) {
  const auto [least, most] = std::ranges::minmax(values);
  const double margin = 0.02 * (high - low);
  EXPECT_NEAR(least, low + margin, 1.001 * margin);
  EXPECT_NEAR(most, high - margin, 1.001 * margin);
}

TEST(Variation, StartMovesByUpToHalfItsSizeWithinItsBounds) {
  const auto moved = [](double start) {
    return bench::varied_shape(shape_of(start, 0, 0), Variation::moved_start, "a", 1).start;
  };
  expect_spread(moved(100), 50, 150);
  expect_spread(moved(0), 0, 0.5);
  expect_spread(moved(1000), 500, 1000);
}

TEST(Variation, DrawsFollowTheNameAndTheSeed) {
  const auto moved = [](const std::string& name, int seed) {
    return bench::varied_shape(shape_of(9, 0, 0), Variation::moved_start, name, seed).start;
  };
  EXPECT_EQ(moved("a", 1), moved("A", 1));
  EXPECT_NE(moved("a", 1), moved("a", 2));
  EXPECT_NE(moved("a", 1), moved("b", 1));
}

TEST(Variation, ShiftKeepsEqualitiesAndInfiniteBounds) {
  const auto shifted = [](double lower, double upper) {
    return bench::varied_shape(shape_of(0, lower, upper), Variation::re_solve, "a", 1)
        .constraint_bounds;
  };
  const nl::Bounds equal = shifted(-2000, -2000);
  expect_spread(equal.lower, -2002, -1998);
  EXPECT_EQ(equal.lower, equal.upper);
  const nl::Bounds open = shifted(0, 1e19);
  expect_spread(open.lower, -1e-3, 1e-3);
  EXPECT_EQ(open.upper, std::vector<double>(shape_size, 1e19));
}

TEST(Variation, UnitsArePowersOfTwoWithExponentsUpToThirteen) {
  const bench::Units units = bench::draw_units(shape_of(0, 0, 0), "a", 1);
  std::set<double> drawn(units.variables.begin(), units.variables.end());
  drawn.insert(units.constraints.begin(), units.constraints.end());
  std::set<double> powers;
  for (int exponent = -13; exponent <= 13; ++exponent) powers.insert(std::ldexp(1.0, exponent));
  EXPECT_EQ(drawn, powers);
  EXPECT_NE(units.variables, bench::draw_units(shape_of(0, 0, 0), "a", 2).variables);
}

TEST(Variation, UnitsCarryNoBoundAcrossTheInfiniteOne) {
  const nl::Shape shape = shape_of(3, -9e18, 1e19);
  const bench::Units units = bench::draw_units(shape, "a", 1);
  const nl::Shape divided = bench::in_units(shape, units);
  for (int k = 0; k < shape_size; ++k) {
    EXPECT_GT(divided.constraint_bounds.lower[k], -1e19);
    EXPECT_EQ(divided.constraint_bounds.lower[k] * units.constraints[k], -9e18);
    EXPECT_EQ(divided.constraint_bounds.upper[k], 1e19);
    EXPECT_EQ(divided.start[k] * units.variables[k], 3);
  }
}

}  // namespace
}  // namespace weir::testing
