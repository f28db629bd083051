// Problems without an interior, with and without the knowledge that their rows are linear.
#include "stress/degenerate.h"

#include "stress/rounds.h"
#include "support/client.h"

namespace weir::test {
namespace {

double largest_multiplier(const Answer& answer) {
  double largest = 0;
  for (const Numbers* each : {&answer.y, &answer.z_lower, &answer.z_upper}) {
    for (const double multiplier : *each) largest = std::max(largest, std::abs(multiplier));
  }
  return largest;
}

void expect_solved_with_multipliers_below(Objective objective, double most) {
  for (int seed = 0; seed < rounds(40); ++seed) {
    SCOPED_TRACE(seed);
    Client client(degenerate_problem(seed, objective), {}, "interior-point");
    EXPECT_TRUE(client.solves());
    EXPECT_LT(largest_multiplier(client.answer()), most);
  }
}

TEST(NoInterior, LinearProgramsAreSolvedWithModerateMultipliers) {
  expect_solved_with_multipliers_below(Objective::linear, 1e5);
}

TEST(NoInterior, QuadraticProgramsAreSolvedWithModerateMultipliers) {
  expect_solved_with_multipliers_below(Objective::quadratic, 1e5);
}

TEST(NoInterior, NonlinearObjectivesAreSolvedWithModerateMultipliers) {
  expect_solved_with_multipliers_below(Objective::quartic, 1e7);
}

// x1 + x2 = 1 is written as two inequalities, so any multipliers 2 + t and -t fit the optimum.
TEST(NoInterior, HugeMultipliersGiveWayToModerateOnesOfTheSameOptimum) {
  const Formula sum = linear_formula({1, 1});
  Client client({.objective = [](X x) { return square(x(1) - 1) + square(x(2) - 2); },
                 .rows = {{-infinity, sum, 1}, {1, sum, infinity}},
                 .start = {0, 1},
                 .optimum = 2},
                {}, "interior-point");
  const double t = 1e8;
  const Numbers huge = {2 + t, -t};
  ASSERT_EQ(weir_set_multipliers(client.handle(), huge.data(), nullptr, nullptr), WEIR_OK);
  EXPECT_TRUE(client.solves());
  EXPECT_LT(largest_multiplier(client.answer()), 1e5);
}

TEST(NoInterior, AQuadraticProgramTakesAFewEvaluations) {
  for (int seed = 0; seed < 10; ++seed) {
    Client client(degenerate_problem(seed, Objective::quadratic), {}, "interior-point");
    ASSERT_TRUE(client.solves());
    EXPECT_LE(client.count(Callback::objective), 8) << seed;
  }
}

// These seeds start at the origin, and have a row that keeps all its variables there.
TEST(NoInterior, RoundingDoesNotLiftVariablesOffTheBoundsThatARowForces) {
  for (const int seed : {78, 614, 982, 994, 1794}) {
    Client client(degenerate_problem(seed, static_cast<Objective>(seed % 3)), {}, "filter-sqp");
    EXPECT_TRUE(client.solves()) << seed;
  }
}

// The flow around a cycle of negative cost can grow for ever; the last row has no part in that.
TEST(NoInterior, AnUnboundedProgramIsCalledSo) {
  Client client({.objective = linear_formula({1, -3, 1, 2, 1}),
                 .rows = {zero(linear_formula({1, -1, 0, 1}, -2)), zero(linear_formula({0, 1, -1})),
                          zero(linear_formula({-1, 0, 1, -1}, 2)),
                          zero(linear_formula({0, 0, 0, 1, 1}, -0.3))},
                 .lower = {0, 0, 0, 0, 0},
                 .start = {0, 0, 0, 0, 0}},
                {}, "interior-point");
  EXPECT_EQ(client.solve(), WEIR_UNBOUNDED);
  EXPECT_LT(client.value("iterations"), 60);
}

// Four holdings, one budget and one risk leave a mix without cost or risk whose return is not zero.
TEST(NoInterior, AnUnboundedProgramWithoutBoundsIsCalledSo) {
  const Formula loss = linear_formula({-0.05, -0.07, -0.03, -0.061});
  Client client({.objective = [&](X x) { return loss(x) + square(x(5)); },
                 .rows = {zero(linear_formula({1, 1, 1, 1}, -1)),
                          zero(linear_formula({0.13, -0.21, 0.07, 0.11, -1}))},
                 .start = Numbers(5, 0)},
                {}, "interior-point");
  EXPECT_EQ(client.solve(), WEIR_UNBOUNDED);
  EXPECT_LT(client.value("iterations"), 60);
}

// solves() checks the planted optimum, and the KKT conditions of the problem as posed.
TEST(Presolve, OnAndOffGiveThePlantedOptimumWithValidMultipliers) {
  int presolved = 0;
  for (int seed = 0; seed < rounds(60); ++seed) {
    Problem problem = degenerate_problem(seed, static_cast<Objective>(seed % 3));
    if (seed % 4 == 0) {
      problem.objective = [cost = problem.objective](X x) { return -1 * cost(x); };
      problem.optimum = -problem.optimum;
      problem.maximize = true;
    }
    for (const char* method : {"filter-sqp", "interior-point"}) {
      for (const char* presolve : {"yes", "no"}) {
        SCOPED_TRACE(testing::Message() << seed << " " << method << " " << presolve);
        Client client(problem, {}, method);
        client.declare_linear(std::vector(problem.m(), 1));
        client.set("presolve", presolve);
        client.capture_log();
        EXPECT_TRUE(client.solves());
        presolved += client.log.find("presolve: ") != std::string::npos ? 1 : 0;
      }
    }
  }
  EXPECT_GT(presolved, rounds(60));
  EXPECT_LE(presolved, 2 * rounds(60));
}

TEST(Presolve, AWarmStartFromTheSolutionEndsAtOnce) {
  for (int seed = 0; seed < 20; ++seed) {
    Client client(degenerate_problem(seed, Objective::quartic));
    client.declare_linear(std::vector(client.problem.m(), 1));
    ASSERT_TRUE(client.solves()) << seed;
    client.problem.start = client.x;
    client.set("warm_start_init_point", "yes");
    EXPECT_TRUE(client.solves()) << seed;
    EXPECT_LE(client.value("iterations"), 1) << seed;
  }
}

}  // namespace
}  // namespace weir::test
