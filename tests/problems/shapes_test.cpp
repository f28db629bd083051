// Each shape that a problem can take, and each outcome other than an optimum.
#include "problems/library.h"
#include "support/methods.h"

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(Shapes);
WEIR_SUITE_FOR_EACH_METHOD(Outcomes);

Dual sum(X x) { return x(1) + x(2); }
Dual radius_squared(X x) { return square(x(1)) + square(x(2)); }
Formula constant(double value) {
  return [value](X) { return Dual(value); };
}

// The point nearest (target, target) with 1 <= x + y <= 2.
Problem nearest_in_range(double target) {
  return {.objective = [target](X x) { return square(x(1) - target) + square(x(2) - target); },
          .rows = {{1, sum, 2}},
          .start = {5, -7}};
}

TEST_P(Shapes, ARangeBindsAboveBelowOrNotAtAll) {
  for (const auto& [target, x] : {std::pair{3.0, 1.0}, {-1.0, 0.5}, {0.75, 0.75}}) {
    Client client = client_for(nearest_in_range(target));
    ASSERT_TRUE(client.solves());
    EXPECT_NEAR(client.x[0], x, 1e-7);
    EXPECT_NEAR(client.answer().y[0], 2 * (target - x), 1e-6);
  }
}

TEST_P(Shapes, ARowWithoutBoundsHasNoEffect) {
  Problem problem = classic("hs071");
  problem.rows.push_back({-infinity, radius_squared, infinity});
  Client client = client_for(problem);
  ASSERT_TRUE(client.solves());
  EXPECT_NEAR(client.answer().y[2], 0, 1e-8);
}

TEST_P(Shapes, AFixedVariableKeepsItsValueAndGetsItsMultiplier) {
  Problem problem = nearest_in_range(3);
  problem.lower = {0.25, -infinity};
  problem.upper = {0.25, infinity};
  Client client = client_for(problem);
  ASSERT_TRUE(client.solves());
  EXPECT_EQ(client.x[0], 0.25);
  EXPECT_NEAR(client.x[1], 1.75, 1e-7);
  EXPECT_NEAR(client.answer().z_upper[0], 5.5 - 2.5, 1e-6);
}

TEST_P(Shapes, AllVariablesMayBeFixed) {
  Problem problem = nearest_in_range(3);
  problem.lower = problem.upper = {1, 0.5};
  problem.optimum = 4 + 6.25;
  EXPECT_TRUE(client_for(problem).solves());
  problem.lower = problem.upper = {1, 1.5};
  EXPECT_EQ(client_for(problem).solve(), WEIR_INFEASIBLE);
}

TEST_P(Shapes, ThereMayBeNoVariables) {
  Problem problem{.objective = constant(7), .optimum = 7};
  EXPECT_TRUE(client_for(problem).solves());
  problem.rows = {nonnegative(constant(1))};
  EXPECT_TRUE(client_for(problem).solves());
  EXPECT_TRUE(client_for(problem, {.dense = true}).solves());
  problem.rows = {nonnegative(constant(-1))};
  EXPECT_EQ(client_for(problem).solve(), WEIR_INFEASIBLE);
}

TEST_P(Shapes, AConstantObjectiveSolvesEquations) {
  const Problem hs008{.objective = constant(-1),
                      .rows = {{25, radius_squared, 25}, {9, [](X x) { return x(1) * x(2); }, 9}},
                      .start = {2, 1},
                      .optimum = -1};
  EXPECT_TRUE(client_for(hs008).solves());
}

TEST_P(Shapes, ALinearProgramIsMaximizedAtAVertex) {
  Client client = client_for({.objective = [](X x) { return 3 * x(1) + 5 * x(2); },
                              .maximize = true,
                              .rows = {{-infinity, [](X x) { return 3 * x(1) + 2 * x(2); }, 18}},
                              .lower = {0, 0},
                              .upper = {4, 6},
                              .start = {0, 0},
                              .optimum = 36});
  ASSERT_TRUE(client.solves());
  EXPECT_NEAR(client.answer().y[0], -1, 1e-7);
  EXPECT_NEAR(client.answer().z_upper[1], -3, 1e-7);
}

TEST_P(Outcomes, ConflictingRowsAreInfeasibleAndNamed) {
  Client client = client_for(conflicting_rows());
  EXPECT_TRUE(client.said(client.solve(), WEIR_INFEASIBLE, {"constraint 0", "constraint 1"}));
}

TEST_P(Outcomes, DisjointDiscsAreInfeasible) {
  const auto other = [](X x) { return square(x(1) - 3) + square(x(2)); };
  Client client = client_for({.objective = sum,
                              .rows = {{-infinity, radius_squared, 1}, {-infinity, other, 1}},
                              .start = {0, 2}});
  EXPECT_EQ(client.solve(), WEIR_INFEASIBLE);
  EXPECT_TRUE(is_consistent(client.problem, client.answer()));
}

TEST_P(Outcomes, AnEquationWithoutARootIsInfeasible) {
  const Problem problem{.objective = sum, .rows = {{-1, radius_squared, -1}}, .start = {1, 2}};
  EXPECT_EQ(client_for(problem).solve(), WEIR_INFEASIBLE);
}

TEST_P(Outcomes, InfeasibleRowsOutweighAnUnboundedObjective) {
  Problem problem = conflicting_rows();
  problem.objective = [](X x) { return -x(3); };
  problem.lower.push_back(0);
  problem.start.push_back(0);
  EXPECT_EQ(client_for(problem).solve(), WEIR_INFEASIBLE);
}

TEST_P(Outcomes, ALineIsUnboundedInEitherSense) {
  Problem problem = unbounded_line();
  EXPECT_EQ(client_for(problem).solve(), WEIR_UNBOUNDED);
  EXPECT_EQ(client_for(problem, {.hessian = false}).solve(), WEIR_UNBOUNDED);
  problem.maximize = true;
  EXPECT_EQ(client_for(problem).solve(), WEIR_UNBOUNDED);
}

TEST_P(Outcomes, AConcaveObjectiveIsUnboundedAlongAnEquality) {
  const Problem problem{
      .objective = [](X x) { return -radius_squared(x); }, .rows = {{1, sum, 1}}, .start = {3, 0}};
  EXPECT_EQ(client_for(problem).solve(), WEIR_UNBOUNDED);
}

TEST_P(Outcomes, AHugeObjectiveOnABoxIsBounded) {
  Client client = client_for(
      {.objective = [](X x) { return -exp(x(1)); }, .lower = {0}, .upper = {100}, .start = {0}});
  ASSERT_TRUE(client.solves());
  EXPECT_NEAR(client.x[0], 100, 1e-5);
}

TEST_P(Outcomes, ARowThatIsNearlyFlatCanStillBeMet) {
  Client client = client_for(
      {.objective = constant(0), .rows = {{1, [](X x) { return 1e-9 * x(1); }, 1}}, .start = {0}});
  ASSERT_TRUE(client.solves());
  EXPECT_NEAR(client.x[0], 1e9, 10);
}

TEST_P(Outcomes, AnObjectiveThatOutweighsThePenaltyDoesNotStall) {
  Client client = client_for({.objective = [](X x) { return 100 * x(1); },
                              .rows = {{1, [](X x) { return 1e-3 * x(1); }, infinity}},
                              .lower = {0},
                              .start = {0},
                              .optimum = 1e5});
  client.set("max_fails", "0");
  EXPECT_TRUE(client.solves());
}

TEST_P(Outcomes, AFarBoundIsNotTakenForNone) {
  Problem problem = unbounded_line();
  problem.lower = {-1e15};
  problem.optimum = -1e15;
  EXPECT_TRUE(client_for(problem).solves());
}

}  // namespace
}  // namespace weir::test
