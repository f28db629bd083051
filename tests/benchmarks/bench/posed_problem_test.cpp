#include "bench/posed_problem.h"

#include <array>

#include "tools/support/fixture.h"

namespace weir::testing {
namespace {

using bench::PosedProblem;
using bench::Variation;

using Point = std::array<double, 3>;

// disc.nl minimizes (x0 - 3)^2 + (x1 - 4)^2 + x2, with x0^2 + x1^2 <= 1 and x2 >= 2.
class OtherUnits : public ::testing::TestWithParam<int> {
 protected:
  Point divided(const Point& x) const {
    return {x[0] / units.variables[0], x[1] / units.variables[1], x[2] / units.variables[2]};
  }

  nl::Model model{disc_file};
  PosedProblem problem{model, Variation::other_units, "disc", GetParam()};
  bench::Units units = bench::draw_units(model.shape(), "disc", GetParam());
};

INSTANTIATE_TEST_SUITE_P(Seeds, OtherUnits, ::testing::Values(1, 2, 3));

TEST_P(OtherUnits, ValuesAndBoundsAreDivided) {
  const Point x = divided({1, 2, 3});
  double value = 0;
  ASSERT_TRUE(problem.objective(x.data(), &value));
  EXPECT_EQ(value, 11 / units.objective);
  ASSERT_TRUE(problem.constraints(x.data(), &value));
  EXPECT_EQ(value, 5 / units.constraints[0]);
  EXPECT_EQ(problem.shape().constraint_bounds.upper[0], 1 / units.constraints[0]);
  EXPECT_EQ(problem.shape().variable_bounds.lower[2], 2 / units.variables[2]);
}

// Central differences are exact for the quadratic Lagrangian, whose Hessian is diagonal.
TEST_P(OtherUnits, DerivativesAreThoseOfTheDividedValues) {
  const double factor = 3 * units.objective;
  const double multiplier = 5 * units.constraints[0];
  const Point x = divided({1, 2, 3});
  const Point steps = divided({1, 1, 1});
  const auto lagrangian = [&](int j, double step) {
    Point moved = x;
    moved[j] += step;
    double objective = 0;
    double row = 0;
    EXPECT_TRUE(problem.objective(moved.data(), &objective) &&
                problem.constraints(moved.data(), &row));
    return factor * objective + multiplier * row;
  };
  const nl::Shape& shape = problem.shape();
  Point gradient{};
  std::vector<double> jacobian(shape.jacobian.size());
  std::vector<double> hessian(shape.hessian.size());
  ASSERT_TRUE(problem.gradient(x.data(), gradient.data()));
  ASSERT_TRUE(problem.jacobian(x.data(), jacobian.data()));
  ASSERT_TRUE(problem.hessian(x.data(), factor, &multiplier, hessian.data()));
  ASSERT_EQ(shape.jacobian.columns, (std::vector{0, 1}));
  ASSERT_EQ(shape.hessian.columns, (std::vector{0, 1}));
  for (const int j : {0, 1}) {
    const double step = steps[j];
    const double ahead = lagrangian(j, step);
    const double behind = lagrangian(j, -step);
    EXPECT_EQ(factor * gradient[j] + multiplier * jacobian[j], (ahead - behind) / (2 * step));
    EXPECT_EQ(hessian[j], (ahead - 2 * lagrangian(j, 0) + behind) / (step * step));
  }
}

TEST_P(OtherUnits, AnswerIsJudgedInTheFilesUnits) {
  const Point x = divided({0.6, 0.8, 2});
  const double y = 4 * units.constraints[0] / units.objective;
  const double z = units.variables[2] / units.objective;
  const bench::Assessment found =
      problem.assess({{x.begin(), x.end()}, {y}, {0, 0, 3 * z}, {0, 0, 2 * z}});
  EXPECT_NEAR(found.objective, 18, 1e-13);
  EXPECT_LT(found.feasibility + found.stationarity + found.complementarity, 1e-14);
  EXPECT_EQ(found.largest_multiplier, 4);
}

class RoundedValues : public ::testing::Test {
 protected:
  nl::Model model{disc_file};
  PosedProblem problem{model, Variation::rounded_values, "disc", 0};
  Point x{1e-5 / 3, 0, 1234567};
};

TEST_F(RoundedValues, HaveSixSignificantDigits) {
  double value = 0;
  ASSERT_TRUE(problem.objective(x.data(), &value));
  EXPECT_EQ(value, 1234590);  // 1234567 + 25, less 2e-5.
  ASSERT_TRUE(problem.constraints(x.data(), &value));
  EXPECT_EQ(value, 1.11111e-11);
}

TEST_F(RoundedValues, ComeWithoutDerivatives) {
  Point values{};
  const double multiplier = 1;
  EXPECT_FALSE(problem.gradient(x.data(), values.data()));
  EXPECT_FALSE(problem.jacobian(x.data(), values.data()));
  EXPECT_FALSE(problem.hessian(x.data(), 1, &multiplier, values.data()));
  EXPECT_EQ(values, Point{});
}

TEST_F(RoundedValues, AreJudgedByTheExactOnes) {
  const bench::Answer answer{{0, 0, 1234567}, {0}, {0, 0, 0}, {0, 0, 0}};
  EXPECT_EQ(problem.assess(answer).objective, 1234592);
}

}  // namespace
}  // namespace weir::testing
