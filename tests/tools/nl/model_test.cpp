#include "nl/model.h"

#include <array>
#include <cmath>

#include "tools/support/fixture.h"

namespace weir::testing {
namespace {

using NlModel = ToolTest;
using Values = std::vector<double>;

TEST_F(NlModel, ReadsSizesBoundsStartAndPatterns) {
  const nl::Shape shape = nl::Model(disc_file).shape();
  EXPECT_EQ(shape.variables, 3);
  EXPECT_EQ(shape.constraints, 1);
  EXPECT_FALSE(shape.maximize);
  EXPECT_EQ(shape.start, (Values{0.5, 0.25, 3}));
  EXPECT_EQ(shape.variable_bounds.lower, (Values{-HUGE_VAL, -HUGE_VAL, 2}));
  EXPECT_EQ(shape.constraint_bounds.upper, Values{1});
  EXPECT_EQ(shape.jacobian.rows, (std::vector{0, 0}));
  EXPECT_EQ(shape.jacobian.columns, (std::vector{0, 1}));
}

TEST_F(NlModel, DerivativesAreRightWhateverWasEvaluatedBefore) {
  nl::Model model(disc_file);
  Values two(2);
  Values three(3);
  const double y = 5;
  ASSERT_TRUE(model.jacobian(std::array{1.0, 2.0, 0.0}.data(), two.data()));
  EXPECT_EQ(two, (Values{2, 4}));
  ASSERT_TRUE(model.gradient(std::array{2.0, 7.0, 0.0}.data(), three.data()));
  EXPECT_EQ(three, (Values{-2, 6, 1}));
  ASSERT_TRUE(model.hessian(std::array{9.0, 8.0, 0.0}.data(), 3, &y, two.data()));
  EXPECT_EQ(two, (Values{16, 16}));
}

TEST_F(NlModel, HessianFollowsThePointThatItIsGiven) {
  nl::Model model(write("quartic.nl", unconstrained(1, "o5\nv0\nn4\n", 0)));
  for (const double x : {1.0, 2.0, 3.0}) {
    double value = 0;
    ASSERT_TRUE(model.hessian(&x, 1, nullptr, &value));
    EXPECT_DOUBLE_EQ(value, 12 * x * x);
  }
}

TEST_F(NlModel, PosingAsMinimizationNegatesTheObjectiveAndItsDerivatives) {
  nl::Model model(box_file);
  EXPECT_TRUE(model.shape().maximize);
  model.pose_as_minimization();
  EXPECT_FALSE(model.shape().maximize);
  const Values x{1, 3};
  double value = 0;
  Values gradient(2);
  const nl::Pattern& pattern = model.shape().hessian;
  Values hessian(pattern.size());
  ASSERT_TRUE(model.hessian(x.data(), 1, &value, hessian.data()));
  ASSERT_TRUE(model.objective(x.data(), &value));
  ASSERT_TRUE(model.gradient(x.data(), gradient.data()));
  EXPECT_EQ(value, -3);
  EXPECT_EQ(gradient, (Values{-3, -1}));
  Values dense(4);
  for (int k = 0; k < pattern.size(); ++k)
    dense[2 * pattern.rows[k] + pattern.columns[k]] = hessian[k];
  EXPECT_EQ(dense, (Values{0, 0, -1, 0}));
}

TEST_F(NlModel, UndefinedPointFailsEveryTimeAndLeavesTheModelUsable) {
  nl::Model model(write("root.nl", unconstrained(1, "o39\nv0\n", 0)));
  double value = 0;
  for (const double x : {-1.0, -1.0, 0.0, 0.0}) {
    EXPECT_FALSE(model.hessian(&x, 1, nullptr, &value));
    EXPECT_FALSE(model.gradient(&x, &value));
    EXPECT_EQ(model.objective(&x, &value), x == 0);
  }
  const double x = 4;
  ASSERT_TRUE(model.hessian(&x, 1, nullptr, &value));
  EXPECT_DOUBLE_EQ(value, -1.0 / 32);
}

TEST_F(NlModel, MissingObjectiveIsZero) {
  nl::Model model(write("root.nl",
                        "g\n1 1 0\n1 0\n0 0\n1 0\n0 0\n0 0\n1 0\n0 0\n0 0 0 0 0\n"
                        "C0\no5\nv0\nn2\nr\n4 9\nb\n3\nk0\nJ0 1\n0 0\n"));
  const double x = 3;
  double value = 1;
  ASSERT_TRUE(model.objective(&x, &value));
  EXPECT_EQ(value, 0);
  ASSERT_TRUE(model.hessian(&x, 1, &x, &value));
  EXPECT_EQ(value, 6);
}

}  // namespace
}  // namespace weir::testing
