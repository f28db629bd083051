// What a solve says after it has ended as infeasible or stalled.
#include "support/methods.h"

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(Conflict);

Dual unit_disc(X x) { return square(x(1)) + square(x(2)); }
Dual magnitude_of(const Dual& a) { return a.value < 0 ? -a : a; }

// The weights are those of the variables, then those of the rows.
void expect_conflict(Client& client, const Numbers& expected) {
  ASSERT_EQ(client.solve(), WEIR_INFEASIBLE) << client.error();
  SCOPED_TRACE(client.error());
  Numbers weights(expected.size(), not_a_number);
  ASSERT_EQ(weir_get_conflict(client.handle(), weights.data(), weights.data() + client.problem.n()),
            WEIR_OK);
  for (size_t k = 0; k < expected.size(); ++k)
    EXPECT_NEAR(weights[k], expected[k], expected[k] == 0 ? 0 : 1e-3) << k;
}

// The disc is nearest to x >= 2 at (2, 0), where its gradient is (4, 0).
TEST_P(Conflict, HasTheRowAndTheBoundThatExcludeEachOther) {
  for (const bool maximize : {false, true}) {
    Client client =
        client_for({.objective = [](X x) { return x(3); },
                    .maximize = maximize,
                    .rows = {{-5, [](X x) { return x(2) + x(3); }, 5}, {-infinity, unit_disc, 1}},
                    .lower = {2, -9, -1},
                    .upper = {9, 9, 1},
                    .start = {3, 1, 0}});
    expect_conflict(client, {-4, 0, 0, 0, 1});
  }
}

TEST_P(Conflict, IsOneRowIfItsGradientVanishes) {
  Client client = client_for(
      {.objective = [](X x) { return square(x(3)); },
       .rows = {{1, [](X x) { return x(1) + x(3); }, infinity}, {-infinity, unit_disc, -1}},
       .start = {1, 2, 3}});
  expect_conflict(client, {0, 0, 0, 0, 1});
}

// Each of the two lower limits contradicts the upper one alone.
TEST_P(Conflict, LeavesOutAViolatedRowThatItDoesNotNeed) {
  const Formula sum = [](X x) { return x(1) + x(2); };
  Client client = client_for({.objective = unit_disc,
                              .rows = {{-infinity, [&](X x) { return 4 * sum(x); }, 0},
                                       {1, sum, infinity},
                                       {2, sum, infinity}},
                              .start = {1, 2}});
  ASSERT_EQ(client.solve(), WEIR_INFEASIBLE);
  Numbers y(3);
  ASSERT_EQ(weir_get_conflict(client.handle(), nullptr, y.data()), WEIR_OK);
  EXPECT_NEAR(y[0], 0.25, 1e-6);
  EXPECT_EQ(std::min(y[1], y[2]), -1);
  EXPECT_EQ(std::max(y[1], y[2]), 0);
}

TEST(Conflicts, AreNamedOneAtATimeByTheCallersNames) {
  Client client(
      {.objective = [](X x) { return x(3); },
       .rows = {{3, [](X x) { return x(1) + x(3); }, 9}, {5, [](X x) { return x(2); }, 9}},
       .upper = {1, 1, 1},
       .start = {0, 0, 0}});
  ASSERT_EQ(weir_set_constraint_name(client.handle(), 1, "demand\n"), WEIR_OK);
  EXPECT_TRUE(client.said(client.solve(), WEIR_INFEASIBLE,
                          {R"(in conflict: constraint 1 "demand\x0a" (off by 4.00e+00), )"
                           "the upper bound of variable 1;"}));
}

TEST(Conflicts, NameTheRowThatThePresolveHasMadeABound) {
  Client client({.objective = [](X x) { return x(2); },
                 .rows = {{4, [](X x) { return 2 * x(1); }, infinity}, {-infinity, unit_disc, 1}},
                 .start = {3, 1}});
  client.declare_linear({1, 0});
  expect_conflict(client, {0, 0, -1, 0.5});
}

TEST(Conflicts, AreTheProofOfLinearRowsAndLastOnlyUntilTheNextSolve) {
  Client client({.objective = unit_disc,
                 .rows = {{6, [](X x) { return 2 * x(1) + x(2); }, infinity}},
                 .upper = {1, 1},
                 .start = {0, 0}});
  client.declare_linear({1});
  EXPECT_EQ(weir_get_conflict(client.handle(), nullptr, nullptr), WEIR_NO_RESULT);
  expect_conflict(client, {2, 1, -1});
  client.problem.upper = {9, 9};
  client.update_bounds();
  ASSERT_EQ(client.solve(), WEIR_OK);
  EXPECT_EQ(weir_get_conflict(client.handle(), nullptr, nullptr), WEIR_NO_RESULT);
}

// It starts at the minimum, where only the wrong entry promises a gain.
Problem bowl_with_slope_off_by_three() {
  return {.objective =
              [](X x) {
                Dual sum = 0;
                for (int j = 1; j <= 9; ++j) sum = sum + square(x(j) - j);
                return sum + x(6).chain(0, 3, 0);
              },
          .start = {1, 2, 3, 4, 5, 6, 7, 8, 9}};
}

TEST(StallCause, IsTheEntryOfTheGradientThatIsWrong) {
  Client client(bowl_with_slope_off_by_three());
  EXPECT_TRUE(client.said(client.solve(), WEIR_STALLED,
                          {"the derivative of the objective by variable 5 is wrong"}));
}

TEST(StallCause, IsTheEntryOfTheJacobianThatIsWrong) {
  Client client({.objective = unit_disc,
                 .rows = {zero([](X x) { return x(2).chain(x(2).value, -2, 0) - 2; })},
                 .start = {3, 4}});
  EXPECT_TRUE(client.said(client.solve(), WEIR_STALLED,
                          {"the derivative of constraint 0 by variable 1 is wrong: the callback "
                           "gives -2.000000e+00, and differences give 1.000000e+00"}));
}

TEST(StallCause, IsNotSoughtBeyondTheLimitOnEvaluations) {
  Client free(bowl_with_slope_off_by_three());
  ASSERT_EQ(free.solve(), WEIR_STALLED);
  const int limit = free.count(Callback::objective) - 1;
  Client limited(bowl_with_slope_off_by_three());
  limited.set("max_evaluations", std::to_string(limit));
  EXPECT_TRUE(limited.said(limited.solve(), WEIR_STALLED, {"cut short"}));
  EXPECT_EQ(limited.count(Callback::objective), limit);
}

// The minimum is at (1, 0.3), where the slope in the second variable jumps from -0.4 to 1.6.
TEST(StallCause, IsAKinkOfTheObjectiveAndNotItsExactDerivatives) {
  Client client(
      {.objective = [](X x) { return square(x(1) - 1) + square(x(2)) + magnitude_of(x(2) - 0.3); },
       .start = {3, 2}});
  EXPECT_TRUE(client.said(
      client.solve(), WEIR_STALLED,
      {"the objective has a kink here, where its slope jumps in variable 1 (at 3.0000e-01);"}));
  EXPECT_EQ(client.error().find("derivative"), std::string::npos);
}

// The minimum is at the corner (1, 0.3) of a diamond.
TEST(StallCause, IsAKinkOfAnActiveRow) {
  Client client({.objective = [](X x) { return square(x(1) - 3) + square(x(2)); },
                 .rows = {{-infinity, [](X x) { return x(1) + magnitude_of(x(2) - 0.3); }, 1}},
                 .start = {0, 1}});
  EXPECT_NE(client.solve(), WEIR_OK);
  for (const char* words : {"constraint 0 has a kink", "its slope jumps in variable 1 (at "})
    EXPECT_NE(client.error().find(words), std::string::npos) << client.error();
}

TEST(StallCause, IsAKinkThatTheValuesAloneShow) {
  Client client(
      {.objective = [](X x) { return square(x(1) - 1) + 5 * magnitude_of(x(2) - 0.3) + x(2); },
       .start = {1, 0.3}});
  client.set("gradient_approximation", "finite-difference-values");
  EXPECT_TRUE(client.said(client.solve(), WEIR_STALLED,
                          {"the objective has a kink here, where its slope jumps in variable 1"}));
}

// The discs touch only at the origin, where their gradients are parallel and no multipliers exist.
TEST(StallCause, IsAPairOfRowsThatDependOnOneAnother) {
  Client client({.objective = [](X x) { return x(2); },
                 .rows = {zero([](X x) { return unit_disc(x) - 2 * x(1); }),
                          zero([](X x) { return unit_disc(x) + 2 * x(1); })},
                 .start = {0, 0}});
  for (const char* option : {"tol", "acceptable_tol"}) client.set(option, "1e-14");
  EXPECT_NE(client.solve(), WEIR_OK);
  EXPECT_NE(client.error().find("depend on one another here: constraint 0, constraint 1;"),
            std::string::npos)
      << client.error();
}

}  // namespace
}  // namespace weir::test
