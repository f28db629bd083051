// What weir_set_linear_constraints and hessian_constant do.
#include "ipopt/client.h"
#include "stress/degenerate.h"
#include "stress/rounds.h"
#include "support/methods.h"

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(LinearRows);

Dual radius_squared(X x) { return square(x(1)) + square(x(2)); }

TEST(Presolve, RemovesEachKindOfRowAndReturnsTheirMultipliers) {
  Client client({.objective = [](X x) { return radius_squared(x) + square(x(3)) + x(4) - x(5); },
                 .rows = {{6, linear_formula({2}), infinity},
                          {-infinity, linear_formula({0, 0, 0, 1, 2}), 0},
                          {2, linear_formula({0, 1, 1}), infinity},
                          {-infinity, linear_formula({0, -2, -2}), -8},
                          {-1, linear_formula({0, 1, 0, 1}), infinity}},
                 .lower = {0, 0, 0, 0, 0},
                 .start = {1, 1, 1, 1, 1},
                 .optimum = 17});
  client.declare_linear({1, 1, 1, 1, 1});
  client.capture_log();
  ASSERT_TRUE(client.solves());
  EXPECT_NE(client.log.find("constraints removed 4, variables fixed 2"), std::string::npos);
  const Numbers expected = {-3, 0.5, 0, 2, 0};
  for (int i = 0; i < 5; ++i) EXPECT_NEAR(client.answer().y[i], expected[i], 1e-7) << i;
}

TEST(Presolve, MayLeaveNothingToSolve) {
  Client client({.objective = radius_squared,
                 .rows = {{2, linear_formula({1}), 2}, {5, linear_formula({1, 1}), 5}},
                 .start = {0, 0},
                 .optimum = 13});
  client.declare_linear({1, 1});
  ASSERT_TRUE(client.solves());
  EXPECT_EQ(client.x, (Numbers{2, 3}));
}

TEST(Presolve, FollowsBoundsThatChangeBetweenSolves) {
  Client client({.objective = radius_squared,
                 .rows = {{2, linear_formula({1}), 2}, {3, linear_formula({1, 1}), infinity}},
                 .start = {0, 0},
                 .optimum = 5});
  client.declare_linear({1, 1});
  ASSERT_TRUE(client.solves());
  client.problem.rows[0].lower = -1;
  client.problem.optimum = 4.5;
  client.update_bounds();
  EXPECT_TRUE(client.solves());
}

TEST(Presolve, IsGivenUpWhereItFixesAVariableOnAPole) {
  const auto entropy = [](X x) { return x(1) * log(x(1)) + x(2) * log(x(2)) + x(3) * log(x(3)); };
  Client client({.objective = entropy,
                 .rows = {zero(linear_formula({1})), zero(linear_formula({1, 1, 1}, -1))},
                 .lower = {0, 0, 0},
                 .start = {0.3, 0.3, 0.3}});
  client.declare_linear({1, 1});
  EXPECT_LE(client.solve(), WEIR_ACCEPTABLE);
  EXPECT_NEAR(client.answer().objective, -std::log(2.0), 1e-6);
}

TEST(RoundedData, AnEmptyRowThatIsOffByRoundingIsMet) {
  const Problem problem{
      .objective = [](X x) { return square(x(1)); },
      .rows = {{2e-16, linear_formula({0, 3}), 2e-16}, {10, linear_formula({1}), 20}},
      .lower = {0, 0},
      .upper = {infinity, 0},
      .start = {0, 0}};
  for (const char* method : {"filter-sqp", "interior-point"}) {
    Client client(problem, {}, method);
    EXPECT_EQ(client.solve(), WEIR_OK);
    EXPECT_NEAR(client.x[0], 10, 1e-6);
  }
}

TEST_P(LinearRows, ARowThatIsNotLinearIsNamed) {
  for (const Formula& bent : {Formula(radius_squared), Formula([](X x) { return x(1) * x(2); })}) {
    Client client = client_for({.objective = [](X x) { return square(x(1) - 3) + square(x(2)); },
                                .rows = {{1, linear_formula({1, -1}), 1}, {5, bent, 5}},
                                .start = {1, 0.5}});
    client.declare_linear({1, 1});
    EXPECT_TRUE(client.said(client.solve(), WEIR_INVALID_PROBLEM, {"constraint 1", "linear"}));
    EXPECT_EQ(client.x, client.problem.start);
    client.declare_linear({1, 0});
    EXPECT_TRUE(client.solves());
  }
}

TEST(NotLinear, IsFoundWithoutAJacobian) {
  Client client({.objective = [](X x) { return x(1) + x(2); },
                 .rows = {{-infinity, radius_squared, 2}},
                 .lower = {-5, -5},
                 .start = {1, 0.5}});
  client.set("jacobian_approximation", "finite-difference-values");
  client.declare_linear({1});
  EXPECT_TRUE(client.said(client.solve(), WEIR_INVALID_PROBLEM, {"constraint 0"}));
}

// Linearized at 0, the row x^2 >= 1 is 0 >= 1.
TEST(NotLinear, IsNotCalledInfeasible) {
  Client client({.objective = radius_squared, .rows = {{1, radius_squared, 2}}, .start = {0, 0}});
  client.declare_linear({1});
  EXPECT_TRUE(client.said(client.solve(), WEIR_INVALID_PROBLEM, {"constraint 0"}));
}

// The centre of the triangle u, v > 0, u + v < 10, where u = x + y - 400 and v = x - y - 30.
Problem defined_by_rows() {
  const Formula u = linear_formula({1, 1}, -400);
  const Formula v = linear_formula({1, -1}, -30);
  const Formula w = linear_formula({-2}, 440);
  return {.objective = [=](X x) { return -1 * (log(u(x)) + log(v(x)) + log(w(x))); },
          .rows = {nonnegative(u), nonnegative(v), nonnegative(w)},
          .start = {0, 0},
          .optimum = -3 * std::log(10.0 / 3)};
}

TEST_P(LinearRows, AStartOutsideTheDomainMovesInsideTheRows) {
  EXPECT_TRUE(client_for(defined_by_rows()).solves());
}

// The last row is undefined at the start too, and far from met where the others first are.
TEST_P(LinearRows, OnceInsideThemNoObjectiveIsAskedForOutside) {
  Problem problem = defined_by_rows();
  problem.rows.push_back({std::log(9.0), [](X x) { return log(x(1) + x(2) - 400); }, infinity});
  problem.optimum = -std::log(9 * 0.5 * 0.5);
  Client client = client_for(problem);
  client.declare_linear({1, 1, 1, 0});
  ASSERT_TRUE(client.solves());
  for (const Call& call : client.calls) {
    if (call.kind != Callback::objective || call.x == problem.start) continue;
    for (int i = 0; i < 3; ++i) EXPECT_GT(problem.rows[i].formula({call.x.data()}).value, -1e-4);
  }
}

TEST(LinearDomain, IsFoundFarFromTheStart) {
  for (const int declared : {0, 1}) {
    Problem problem = defined_by_rows();
    problem.start = {-3e6, 1e7};
    Client client(problem);
    client.declare_linear({declared, declared, declared});
    EXPECT_TRUE(client.solves());
  }
}

TEST(LinearDomain, IsFoundWithoutDerivatives) {
  Client client(defined_by_rows());
  client.set("gradient_approximation", "finite-difference-values");
  client.set("jacobian_approximation", "finite-difference-values");
  client.set("hessian_approximation", "limited-memory");
  client.declare_linear({1, 1, 1});
  EXPECT_LE(client.solve(), WEIR_ACCEPTABLE);
  EXPECT_NEAR(client.answer().objective, client.problem.optimum, 1e-6);
}

// Rows 0, 2 and 3 sum to x_3 >= 1, which its bound forbids.
Problem contradictory() {
  return {.objective = radius_squared,
          .rows = {{1, linear_formula({1, -1}), infinity},
                   {-5, linear_formula({1, 1, 1}), 5},
                   {-infinity, linear_formula({0, -2, 2}), 0},
                   {0, linear_formula({-1, 0, 1, 1}), 0},
                   {-infinity, radius_squared, 100}},
          .upper = {infinity, infinity, infinity, 0.5},
          .start = {3, 1, -2, 0}};
}

TEST_P(LinearRows, AContradictionIsProvedAndNamed) {
  Client client = client_for(contradictory());
  client.declare_linear({1, 1, 1, 1, 0});
  ASSERT_EQ(client.solve(), WEIR_INFEASIBLE);
  EXPECT_EQ(client.error(),
            "the linear constraints cannot all hold; in conflict: constraint 0, constraint 2, "
            "constraint 3, the upper bound of variable 3");
  const Answer answer = client.answer();
  EXPECT_TRUE(is_consistent(client.problem, answer));
  const Numbers expected = {-1, 0, 0.5, -1, 0};
  for (int i = 0; i < 5; ++i) EXPECT_NEAR(answer.y[i] / answer.z_upper[3], expected[i], 1e-9);
}

TEST(LinearConflict, NamesAFixedVariableThatTakesPart) {
  Client client({.objective = radius_squared,
                 .rows = {{3, linear_formula({1, 1}), infinity}},
                 .lower = {0, 1},
                 .upper = {1, 1},
                 .start = {0, 1}});
  client.declare_linear({1});
  EXPECT_TRUE(client.said(client.solve(), WEIR_INFEASIBLE, {"variable 0", "variable 1"}));
}

TEST(LinearConflict, IsProvedWhereNothingCanBeEvaluated) {
  Problem problem = defined_by_rows();
  problem.rows[2] = nonnegative(linear_formula({-2}, 429));
  Client client(problem);
  client.declare_linear({1, 1, 1});
  client.intercept = [](Callback kind, auto...) { return kind != Callback::objective; };
  EXPECT_TRUE(client.said(client.solve(), WEIR_INFEASIBLE, {"constraint 0, constraint 1, con"}));
  EXPECT_EQ(client.x, problem.start);
}

// Without any one of the named rows, the other named ones can be met.
TEST(LinearConflict, NamesAnIrreducibleSet) {
  for (int seed = 0; seed < rounds(20); ++seed) {
    SCOPED_TRACE(seed);
    Problem problem = degenerate_problem(seed, Objective::linear);
    problem.rows.push_back({-infinity, problem.objective, problem.optimum - 1});
    problem.objective = [](X) { return Dual(0); };
    Client client(problem);
    client.declare_linear(std::vector(problem.m(), 1));
    ASSERT_TRUE(client.said(client.solve(), WEIR_INFEASIBLE, {"cannot all hold"}));
    const Numbers weights = client.answer().y;
    EXPECT_NE(weights.back(), 0);
    for (int dropped = 0; dropped < problem.m(); ++dropped) {
      if (weights[dropped] == 0) continue;
      Problem rest = problem;
      rest.rows.clear();
      for (int i = 0; i < problem.m(); ++i) {
        if (weights[i] != 0 && i != dropped) rest.rows.push_back(problem.rows[i]);
      }
      Client others(rest);
      others.capture_log();
      EXPECT_EQ(others.solve(), WEIR_OK) << dropped << others.log;
    }
  }
}

TEST(ConstantDerivatives, AreAskedForOnceThroughTheDropIn) {
  IpoptClient client(degenerate_problem(3, Objective::quadratic));
  for (const char* name : {"jac_c_constant", "jac_d_constant", "hessian_constant"})
    ASSERT_EQ(AddIpoptStrOption(client.handle, name, "yes"), TRUE);
  ASSERT_EQ(client.solve(), Solve_Succeeded);
  EXPECT_TRUE(is_kkt_point(client.problem, client.answer));
  EXPECT_EQ(client.count(Callback::hessian), 1);
  EXPECT_LE(client.count(Callback::jacobian), 2);  // The second confirms the first.
}

TEST(ConstantDerivatives, ThatAreNotConstantDrawAWarningFromTheDropIn) {
  IpoptClient client(classic("hs071"));
  for (const char* name : {"jac_c_constant", "jac_d_constant", "hessian_constant"})
    ASSERT_EQ(AddIpoptStrOption(client.handle, name, "yes"), TRUE);
  AddIpoptIntOption(client.handle, "print_level", 3);
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  const ApplicationReturnStatus status = client.solve();
  const std::string warnings = testing::internal::GetCapturedStderr();
  const std::string log = testing::internal::GetCapturedStdout();
  EXPECT_EQ(status, Solve_Succeeded);
  EXPECT_NEAR(client.answer.objective, client.problem.optimum, 1e-6);
  EXPECT_NE(warnings.find("constraint 0 was declared linear"), std::string::npos) << warnings;
  EXPECT_NE(log.find("Hessian is not constant"), std::string::npos) << log;
}

}  // namespace
}  // namespace weir::test
