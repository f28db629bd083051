// Evaluations that a method does without, and what becomes of it when it was wrong to.
#include "problems/library.h"
#include "support/methods.h"

namespace weir::test {
namespace {

// The projection of (3, -1, 2, 0.2) on the simplex with sum 2 is (1.5, 0, 0.5, 0).
Problem projection_on_simplex() {
  return {.objective =
              [](X x) {
                return square(x(1) - 3) + square(x(2) + 1) + square(x(3) - 2) + square(x(4) - 0.2);
              },
          .rows = {nonnegative([](X x) { return 2 - x(1) - x(2) - x(3) - x(4); })},
          .lower = Numbers(4, 0),
          .start = {0.1, 1, 0.1, 0.5},
          .optimum = 2.25 + 1 + 2.25 + 0.04};
}

TEST(Leap, SolvesAQuadraticProgramWithOneStepToMeasureTheModelAndOneOnIt) {
  Client client(projection_on_simplex(), {}, "interior-point");
  EXPECT_TRUE(client.solves());
  EXPECT_EQ(client.count(Callback::objective), 3);
}

TEST(Leap, ShowsTheCallerOnlyPointsThatWereEvaluated) {
  Client client(projection_on_simplex(), {}, "interior-point");
  client.on_iteration([&] {
    EXPECT_EQ(client.answer().x, client.calls.back().x);
    EXPECT_TRUE(is_consistent(client.problem, client.answer()));
    return true;
  });
  EXPECT_TRUE(client.solves());
}

// Quadratic up to 50, so that the first model is exact and leads to the bound. The minimum is
// at 51.
Problem hidden_wall() {
  const auto objective = [](X x) {
    const double walled = x(1).value > 50 ? 1 : 0;
    return square(x(1) - 251) / 400 + walled * square(square(x(1) - 50)) / 4;
  };
  return {.objective = objective, .lower = {0}, .upper = {100}, .start = {0}, .optimum = 100.25};
}

TEST(Leap, IsUndoneWhereTheFunctionLeavesItsModel) {
  Client client(hidden_wall(), {}, "interior-point");
  client.on_iteration([&] {
    EXPECT_LT(client.answer().x[0], 60);
    return true;
  });
  EXPECT_TRUE(client.solves());
  EXPECT_TRUE(std::ranges::any_of(client.calls, [](const Call& call) { return call.x[0] > 99; }));
}

// The slopes on both sides of the hill are those of the parabola. Before it is a lower minimum.
TEST(Leap, IsUndoneIfItHasClimbedAHillOnTheWay) {
  const auto objective = [](X x) {
    return square(x(1) - 251) / 400 + 1000 / (1 + exp(2 * (50 - x(1))));
  };
  Client client({.objective = objective, .lower = {0}, .upper = {100}, .start = {0}}, {},
                "interior-point");
  EXPECT_TRUE(client.solves());
  EXPECT_LT(client.x[0], 50);
}

TEST(Leap, IsUndoneWhereTheEvaluationFails) {
  Client client(hidden_wall(), {}, "interior-point");
  int refusals = 0;
  client.intercept = [&](Callback, const double* x, std::span<double>) {
    refusals += x[0] > 99 ? 1 : 0;
    return x[0] <= 99;
  };
  EXPECT_TRUE(client.solves());
  EXPECT_GT(refusals, 0);
}

TEST(FilterSqp, ReachesFarLinearRowsInOneStep) {
  Client client({.objective = [](X x) { return square(x(1)) + square(x(2)); },
                 .rows = {zero([](X x) { return x(1) + x(2) - 2000; })},
                 .start = {0, 0},
                 .optimum = 2e6},
                {}, "filter-sqp");
  EXPECT_TRUE(client.solves());
  EXPECT_EQ(client.value("iterations"), 1);
}

WEIR_SUITE_FOR_EACH_METHOD(Equations);

TEST_P(Equations, EndAtTheFirstFeasiblePointWithNoMultipliers) {
  Client client = client_for({.objective = [](X x) { return 0 * x(1); },
                              .rows = {zero([](X x) { return square(x(1)) + square(x(2)) - 400; })},
                              .start = {1, 2},
                              .optimum = 0});
  int feasible_iterates = 0;
  client.on_iteration([&] {
    feasible_iterates += client.value("feasibility") <= 1e-8 ? 1 : 0;
    return true;
  });
  EXPECT_TRUE(client.solves());
  EXPECT_EQ(feasible_iterates, 1);
  EXPECT_EQ(client.answer().y, Numbers{0});
}

}  // namespace
}  // namespace weir::test
