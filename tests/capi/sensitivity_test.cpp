// Sensitivities, against closed forms and against solving again.
#include "stress/paths.h"

namespace weir::test {
namespace {

// Holds the changes of a solution.
struct Change : Answer {
  Change(Client& client, const Numbers& of_variables, const Numbers& of_rows)
      : Answer(client.problem) {
    std::ranges::fill(x, not_a_number);
    status =
        weir_get_sensitivity(client.handle(), of_variables.empty() ? nullptr : of_variables.data(),
                             of_rows.empty() ? nullptr : of_rows.data(), x.data(), y.data(),
                             z_lower.data(), z_upper.data(), static_cast<Functions*>(&client));
  }

  weir_status status;
};

// The point of the circle x1^2 + x2^2 = b that is nearest to (p, 4), where x3 = p = 3 is a
// parameter. It is sqrt(b) (p, 4) / d for d = hypot(p, 4), with the multiplier d / sqrt(b) - 1.
Problem circle() {
  return {.objective = [](X x) { return square(x(1) - x(3)) + square(x(2) - 4); },
          .rows = {{1, [](X x) { return square(x(1)) + square(x(2)); }, 1}},
          .lower = {-infinity, -infinity, 3},
          .upper = {infinity, infinity, 3},
          .start = {1, 1, 3}};
}

WEIR_SUITE_FOR_EACH_METHOD(Sensitivities);

TEST_P(Sensitivities, MatchTheClosedFormWithAnyDerivatives) {
  for (const Order order : all_orders) {
    Client client = client_for(circle());
    limit_to(order, client);
    ASSERT_LE(client.solve(), WEIR_ACCEPTABLE);
    const double tolerance = order == Order::values ? 1e-3 : 1e-6;

    const Change by_bound(client, {}, {1});
    ASSERT_EQ(by_bound.status, WEIR_OK) << client.error();
    EXPECT_NEAR(by_bound.x[0], 0.3, tolerance);
    EXPECT_NEAR(by_bound.x[1], 0.4, tolerance);
    EXPECT_NEAR(by_bound.y[0], -2.5, tolerance);

    const size_t calls = client.calls.size();
    const Change by_parameter(client, {0, 0, 1}, {});
    EXPECT_EQ(client.calls.size(), calls) << "a further question evaluates nothing";
    EXPECT_NEAR(by_parameter.x[0], 16.0 / 125, tolerance);
    EXPECT_NEAR(by_parameter.x[1], -12.0 / 125, tolerance);
    EXPECT_EQ(by_parameter.x[2], 1);
    EXPECT_NEAR(by_parameter.y[0], 0.6, tolerance);
    EXPECT_NEAR(by_parameter.z_lower[2] - by_parameter.z_upper[2], 2 * (1 - 16.0 / 125), tolerance);
  }
}

// Moves every bound by its own share of `size`.
Answer solved_after_moving(Problem problem, const Numbers& of_variables, const Numbers& of_rows,
                           double size) {
  for (int j = 0; j < problem.n(); ++j) {
    if (!problem.lower.empty()) problem.lower[j] += size * of_variables[j];
    if (!problem.upper.empty()) problem.upper[j] += size * of_variables[j];
  }
  for (int i = 0; i < problem.m(); ++i) {
    problem.rows[i].lower += size * of_rows[i];
    problem.rows[i].upper += size * of_rows[i];
  }
  Client client(problem);
  client.set("tol", "1e-11");
  EXPECT_LE(client.solve(), WEIR_ACCEPTABLE);
  return client.answer();
}

TEST_P(Sensitivities, MatchSolvingAgain) {
  constexpr double size = 1e-4;
  for (const bool maximize : {false, true}) {
    Problem problem = typical();
    problem.maximize = maximize;
    problem.objective = [=, f = problem.objective](X x) { return maximize ? -f(x) : f(x); };
    Client client = client_for(problem);
    ASSERT_EQ(client.solve(), WEIR_OK);
    problem.start = client.x;
    Numbers of_variables(problem.n());
    Numbers of_rows(problem.m());
    for (int j = 0; j < problem.n(); ++j) of_variables[j] = std::sin(j + 1);
    for (int i = 0; i < problem.m(); ++i) of_rows[i] = std::cos(i);
    const Change change(client, of_variables, of_rows);
    ASSERT_EQ(change.status, WEIR_OK) << client.error();
    const Answer ahead = solved_after_moving(problem, of_variables, of_rows, size);
    const Answer behind = solved_after_moving(problem, of_variables, of_rows, -size);
    for (const auto part : {&Answer::x, &Answer::y, &Answer::z_lower, &Answer::z_upper}) {
      for (size_t k = 0; k < (change.*part).size(); ++k)
        EXPECT_NEAR((change.*part)[k], ((ahead.*part)[k] - (behind.*part)[k]) / (2 * size), 1e-4)
            << k;
    }
  }
}

// x1 follows the parameter x3, but not below 0, where it now is. x2 follows x1.
TEST_P(Sensitivities, AtAWeaklyActiveBoundAreOneSided) {
  Client client =
      client_for({.objective = [](X x) { return square(x(1) - x(3)) + square(x(2) - x(1)); },
                  .lower = {0, -infinity, 0},
                  .upper = {infinity, infinity, 0},
                  .start = {1, 2, 0}});
  ASSERT_EQ(client.solve(), WEIR_OK);
  const Change up(client, {0, 0, 1}, {});
  EXPECT_TRUE(client.said(up.status, WEIR_ONE_SIDED, {"variable 0", "zero multiplier"}));
  EXPECT_NEAR(up.x[1], 1, 1e-9);
  EXPECT_NEAR(up.z_lower[0], 0, 1e-9);
  const Change down(client, {0, 0, -1}, {});
  EXPECT_EQ(down.status, WEIR_ONE_SIDED);
  EXPECT_NEAR(down.x[1], 0, 1e-9);
  EXPECT_NEAR(down.z_lower[0], 2, 1e-9);
  EXPECT_EQ(Change(client, {1, 0, 1}, {}).status, WEIR_OK) << "the bound moves along";
}

TEST_P(Sensitivities, OfDependentRowsExistOnlyForAChangeThatAgrees) {
  Client client = client_for(
      {.objective = [](X x) { return square(x(1)) + square(x(2)) + square(x(3)) + square(x(4)); },
       .rows = {zero([](X x) { return x(4) - 1; }), zero([](X x) { return x(1) + x(2) - 1; }),
                zero([](X x) { return 0.1 * x(1) + 0.1 * x(2) - 0.1; })},
       .start = {0, 0, 0, 0}});
  ASSERT_EQ(client.solve(), WEIR_OK);
  const Change change(client, {}, {0, 1, 0});
  EXPECT_TRUE(client.said(change.status, WEIR_NO_SENSITIVITY, {"constraint 2 depends"}));
  EXPECT_TRUE(std::isnan(change.x[0])) << "nothing is stored";
  const Change agreeing(client, {}, {0, 1, 0.1});
  EXPECT_EQ(agreeing.status, WEIR_NOT_UNIQUE);
  EXPECT_NEAR(agreeing.x[0], 0.5, 1e-8);
}

TEST_P(Sensitivities, OfASolutionThatIsNotIsolatedAreNotUnique) {
  const Formula line = [](X x) { return square(x(1) + 3 * x(2) - 1) + square(x(3)); };
  const Formula ring = [](X x) { return square(square(x(1)) + square(x(2)) - 1) + square(x(3)); };
  for (const Formula& objective : {line, ring}) {
    Client client = client_for({.objective = objective, .start = {0.1, 2, 1}});
    ASSERT_EQ(client.solve(), WEIR_OK);
    EXPECT_TRUE(
        client.said(Change(client, {}, {}).status, WEIR_NOT_UNIQUE, {"singular", "variable 0"}));
  }
}

// With the parameter t = 0, the solution is x = 0, and every bound is weakly active. The
// objective's slope by t is w - H d, so that d >= 0 with the multipliers w is the answer.
TEST(Sensitivity, FindsTheWeakBoundsThatABarrierStaysFarFrom) {
  constexpr int n = 50;
  constexpr double diagonal = 2.01;
  const auto answer = [](int j) { return j >= 1 && j <= n ? std::max(std::sin(0.3 * j), 0.0) : 0; };
  const auto objective = [&](X x) {
    Dual sum;
    for (int j = 1; j <= n; ++j) {
      const double image = diagonal * answer(j) - answer(j - 1) - answer(j + 1);
      sum = sum + x(j) * (diagonal / 2 * x(j) + ((answer(j) == 0 ? 1 : 0) - image) * x(n + 1));
      if (j > 1) sum = sum - x(j) * x(j - 1);
    }
    return sum;
  };
  Problem problem{.objective = objective,
                  .lower = Numbers(n + 1, 0),
                  .upper = Numbers(n + 1, infinity),
                  .start = Numbers(n + 1, 1)};
  problem.upper[n] = problem.start[n] = 0;
  Client client(problem, {}, "interior-point");
  ASSERT_EQ(client.solve(), WEIR_OK);
  Numbers changes(n + 1);
  changes[n] = 1;
  const Change change(client, changes, {});
  ASSERT_EQ(change.status, WEIR_ONE_SIDED);
  for (int j = 0; j < n; ++j) EXPECT_NEAR(change.x[j], answer(j + 1), 1e-6) << j;
}

TEST(Sensitivity, ReachesWhatThePresolveHasRemoved) {
  Client client({.objective = [](X x) { return square(x(1)) + square(x(2) - x(1)); },
                 .rows = {{4, [](X x) { return 2 * x(1); }, infinity}},
                 .start = {5, 0}});
  client.declare_linear({1});
  ASSERT_EQ(client.solve(), WEIR_OK);
  const Change change(client, {}, {1});
  ASSERT_EQ(change.status, WEIR_OK);
  EXPECT_NEAR(change.x[1], 0.5, 1e-9);
  EXPECT_NEAR(change.y[0], -0.5, 1e-9);
}

TEST(Sensitivity, NeedsACurrentSolutionAndFiniteChanges) {
  Client client(circle());
  EXPECT_TRUE(client.said(Change(client, {}, {1}).status, WEIR_NO_RESULT, {"converged"}));
  ASSERT_EQ(client.solve(), WEIR_OK);
  EXPECT_TRUE(client.said(Change(client, {}, {not_a_number}).status, WEIR_INVALID_ARGUMENT,
                          {"constraint 0"}));
  client.update_bounds();
  EXPECT_TRUE(client.said(Change(client, {}, {1}).status, WEIR_NO_RESULT, {"changed"}));
  ASSERT_EQ(client.solve(), WEIR_OK);
  client.intercept = [](Callback kind, const double*, std::span<double>) {
    return kind != Callback::hessian;
  };
  EXPECT_TRUE(client.said(Change(client, {}, {1}).status, WEIR_EVALUATION_FAILED, {"Hessian"}));
  client.intercept = nullptr;
  EXPECT_EQ(Change(client, {}, {1}).status, WEIR_OK);
  EXPECT_EQ(weir_get_status(client.handle()), WEIR_OK);
}

}  // namespace
}  // namespace weir::test
