// The method "auto", and the options that choose between the variants of a method.
#include <numbers>

#include "problems/library.h"
#include "support/methods.h"

namespace weir::test {
namespace {

bool logged(const Client& client, const char* text) {
  return client.log.find(text) != std::string::npos;
}

// The unit circle does not reach the line, and is not convex.
Problem circle_beside_line() {
  return {.objective = [](X x) { return x(1) + 2 * x(2); },
          .rows = {{1, [](X x) { return square(x(1)) + square(x(2)); }, 1},
                   {3, [](X x) { return x(1) + x(2); }, infinity}},
          .start = {1, 0}};
}

TEST(Auto, TakesSqpForASmallProblemAndTheInteriorPointMethodForALargerOne) {
  for (const auto& [n, method] :
       {std::pair{5, "method filter-sqp"}, {101, "method interior-point"}}) {
    Client client(
        {.objective = [](X x) { return square(x(1) - 1); }, .start = Numbers(n, 0), .optimum = 0});
    client.capture_log();
    EXPECT_TRUE(client.solves());
    EXPECT_TRUE(logged(client, method)) << client.log;
  }
}

TEST(Auto, AsksAnotherMethodBeforeItReportsInfeasibilityAndCountsAllTheWork) {
  Client client(circle_beside_line());
  client.capture_log();
  int iterates = 0;
  client.on_iteration([&] { return ++iterates > 0; });
  EXPECT_EQ(client.solve(), WEIR_INFEASIBLE);
  EXPECT_TRUE(logged(client, "Going on with interior-point")) << client.log;
  EXPECT_EQ(client.value("iterations"), iterates - 1);
  EXPECT_EQ(client.value("objective_evaluations"), client.count(Callback::objective));
}

TEST(Auto, KeepsTheIterationLimitAcrossItsRuns) {
  Client client(circle_beside_line());
  ASSERT_EQ(client.solve(), WEIR_INFEASIBLE);
  const int limit = static_cast<int>(client.value("iterations")) - 2;
  client.set("max_iter", std::to_string(limit));
  client.capture_log();
  EXPECT_EQ(client.solve(), WEIR_ITERATION_LIMIT);
  EXPECT_TRUE(logged(client, "Going on with")) << client.log;
  EXPECT_EQ(client.value("iterations"), limit);
}

// A minimum of a convex violation is global.
TEST(Auto, LooksNoFurtherWhereTheRowsInConflictAreConvex) {
  Problem disc = circle_beside_line();
  disc.rows[0].lower = -infinity;
  for (const Problem& problem : {disc, conflicting_rows()}) {
    Client client(problem);
    client.capture_log();
    EXPECT_EQ(client.solve(), WEIR_INFEASIBLE);
    EXPECT_FALSE(logged(client, "Going on with interior-point")) << client.log;
  }
}

// The can of least area has a height of twice its radius. At zero its volume has no slope, so SQP
// cannot leave the start.
TEST(Auto, TurnsToTheBarrierMethodWhereSqpCannotLeaveTheBounds) {
  constexpr double pi = std::numbers::pi;
  constexpr double volume = 1e-12;
  Client client({.objective = [](X x) { return 2 * pi * x(1) * (x(1) + x(2)); },
                 .rows = {{volume, [](X x) { return pi * square(x(1)) * x(2); }, volume}},
                 .lower = {0, 0},
                 .start = {0, 0}});
  ASSERT_EQ(client.solve(), WEIR_OK);
  const double radius = std::cbrt(volume / (2 * pi));
  EXPECT_NEAR(client.x[0] / radius, 1, 1e-4);
  EXPECT_NEAR(client.x[1] / radius, 2, 1e-4);
}

// A sum of two variables cannot be both at least 1 and at most 0. One iteration of a dense method
// costs more here than all the runs of the barrier method together.
TEST(Auto, StartsNoDenseRunThatWouldCostFarMoreThanTheWorkSoFar) {
  constexpr int n = 600;
  const auto ends = [](X x) { return x(1) + x(n); };
  Client client({.objective = [](X x) { return square(x(1)); },
                 .rows = {{1, ends, infinity}, {-infinity, ends, 0}},
                 .start = Numbers(n, 0)},
                {.hessian = false});
  client.recording = false;
  client.capture_log();
  EXPECT_EQ(client.solve(), WEIR_INFEASIBLE);
  EXPECT_FALSE(logged(client, "filter")) << client.log;
}

struct Variant {
  const char* method;
  const char* option;
  const char* value;
};

constexpr Variant variants[] = {
    {"filter-sqp", "max_fails", "0"},
    {"interior-point", "mu_strategy", "monotone"},
    {"line-search-filter", "filter_measure", "lagrangian"},
    {"trust-region-filter", "filter_measure", "lagrangian"},
    {"filter-sqp", "blocking_pairs", "no"},
    {"l1-trust-region", "predictor_matrix", "diagonal"},
    {"l1-trust-region", "sqp_step", "seqp"},
    {"l1-trust-region", "penalty_update", "critical-point"},
};

TEST(Variants, EachSolvesTheClassicProblemsByAPathOfItsOwn) {
  for (const Variant& variant : variants) {
    SCOPED_TRACE(std::string(variant.method) + " " + variant.option + "=" + variant.value);
    bool differs = false;
    for (const Problem& problem : classic_problems()) {
      Client plain(problem, {}, variant.method);
      Client varied(problem, {}, variant.method);
      varied.set(variant.option, variant.value);
      EXPECT_TRUE(varied.solves());
      if (differs) continue;
      plain.solve();
      differs = plain.calls != varied.calls;
    }
    EXPECT_TRUE(differs);
  }
}

TEST(CompositeStep, RefusesBoundsAndInequalitiesAndNamesAMethodThatFits) {
  Client bounded(classic("hs060"), {}, "composite-step");
  EXPECT_TRUE(bounded.said(bounded.solve(), WEIR_INVALID_PROBLEM, {"variable 0", "filter-sqp"}));
  Client unequal({.objective = [](X x) { return x(1); },
                  .rows = {nonnegative([](X x) { return x(1); })},
                  .start = {1}},
                 {}, "composite-step");
  EXPECT_TRUE(unequal.said(unequal.solve(), WEIR_INVALID_PROBLEM, {"constraint 0", "filter-sqp"}));
  EXPECT_TRUE(unequal.calls.empty());
}

}  // namespace
}  // namespace weir::test
