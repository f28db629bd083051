// The residuals that weir.h defines, at hand-made points of
//
//     minimize 3 x0 + 4 x1   subject to   x0^2 + x1^2 <= 25,
//
// whose solution is x = (-3, -4) with y = 1/2. The functions may be multiplied by a unit.
#include "verdict/gauge.h"

#include <gtest/gtest.h>

#include "evaluation/evaluated_problem.h"

namespace weir::test::gauging {
namespace {

constexpr double radius_squared = 25;
constexpr double rounding = 1e-11;  // above the allowance that weir.h grants
constexpr double tiny_unit = 0x1p-50;

Problem disc(double unit) {
  Problem problem(2, 1);
  const double upper = unit * radius_squared;
  problem.set_bounds(2, 1, nullptr, &upper);
  // The gauge calls neither, but learns from them that the derivatives are exact.
  problem.gradient = [](int, const double*, int, double*, void*) { return 0; };
  problem.jacobian = [](int, const double*, int, int, int, int*, int*, double*, void*) {
    return 0;
  };
  problem.nonzeros[Quantity::jacobian] = dense_layout;
  return problem;
}

struct Place {
  double x0;
  double x1;
  double y;
};

KktError error_at(Place place, double unit = 1, const Scaling& scaling = {1, {1, 1, 1}}) {
  const auto [x0, x1, y] = place;
  EvaluatedProblem model(disc(unit));
  Iterate point = model.hessians.make_iterate();
  point.values = {x0, x1, unit * (x0 * x0 + x1 * x1)};
  point.objective = unit * (3 * x0 + 4 * x1);
  point.gradient = {unit * 3, unit * 4};
  point.jacobian.values = {unit * 2 * x0, unit * 2 * x1};
  const Scaling unscaled = model.scaled.scaling();
  model.scaled.set_scaling(scaling);
  model.evaluator.convert(unscaled, point);
  Vector multipliers(model.scaled.size());
  model.evaluator.load_multipliers(Vector{0, 0, y}, multipliers);
  Gauge gauge(model.scaled);
  gauge.sizes().forget(false);
  return gauge.record(point, multipliers, {});
}

constexpr Place solution{-3, -4, 0.5};
constexpr Place outside{-6, -8, 0.25};
constexpr Place inside{-1.5, -2, 1};
constexpr Place without_multiplier{-3, -4, 0};

TEST(Gauge, GivesTheResidualsOfTheHeaderWhateverTheScaling) {
  const struct {
    const char* name;
    Place place;
    Residuals residuals;
  } table[] = {
      {"the solution", solution, {0, 0, 0}},
      // G = (3, 4).
      {"no multiplier", without_multiplier, {0, 1, 0}},
      // The Lagrangian's gradient is (1.5, 2), and G = (4, 4).
      {"half the multiplier", {-3, -4, 0.25}, {0, 2.0 / 4, 0}},
      // g = 100, and the row's size is 16, less than its bound. The gap and the share are 1.
      {"outside", outside, {75.0 / 25, 0, 1}},
      // g = 400, and the row's size is |grad g| = 32.
      {"far outside", {-12, -16, 0}, {375.0 / 32, 1, 0}},
      // g = 6.25, the share is 1, and the gap is less than distance * y.
      {"inside", inside, {0, 0, 18.75 / 25}},
      // G = (3.03, 4), and the share is 0.04 / 4.
      {"inside with a small multiplier", {-1.5, -2, 0.01}, {0, 3.96 / 4, 0.01 * 18.75 / 25}},
      // At the maximum the multiplier belongs to a lower bound, which is infinitely far.
      {"the wrong sign", {3, 4, -0.5}, {0, 0, 1}},
  };
  for (const Scaling& scaling : {Scaling{1, {1, 1, 1}}, Scaling{0.125, {16, 0.25, 64}}}) {
    for (const auto& row : table) {
      SCOPED_TRACE(testing::Message() << row.name << ", objective factor " << scaling.objective);
      const Residuals found = error_at(row.place, 1, scaling).caller;
      EXPECT_NEAR(found.feasibility, row.residuals.feasibility, rounding);
      EXPECT_NEAR(found.stationarity, row.residuals.stationarity, rounding);
      EXPECT_NEAR(found.complementarity, row.residuals.complementarity, rounding);
    }
  }
}

TEST(Gauge, PassesTheSolutionInAnyUnits) {
  for (const double unit : {tiny_unit, 1.0, 1 / tiny_unit})
    EXPECT_TRUE(error_at(solution, unit).is_within(default_options().tol)) << unit;
}

TEST(Gauge, IsNotFooledByTinyUnits) {
  constexpr double clear_error = 0.1;
  for (const auto& [place, residual] : {std::pair{outside, &Residuals::feasibility},
                                        {without_multiplier, &Residuals::stationarity},
                                        {inside, &Residuals::complementarity}}) {
    const KktError error = error_at(place, tiny_unit);
    EXPECT_LT(error.caller.largest(), default_options().tol);
    EXPECT_GT(error.relative.*residual, clear_error);
  }
}

TEST(Gauge, PassesNoPointWithAMultiplierThatIsNotFinite) {
  for (const double y : {infinity, std::nan("")})
    EXPECT_GT(error_at({solution.x0, solution.x1, y}).largest(), 1) << y;
}

}  // namespace
}  // namespace weir::test::gauging
