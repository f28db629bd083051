// Doing without derivatives, and checking the ones that are given.
#include "support/methods.h"

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(Differences);

void drop_derivatives(Client& client) {
  ASSERT_EQ(weir_set_objective(client.handle(), Functions::objective, nullptr), WEIR_OK);
  ASSERT_EQ(weir_set_constraints(client.handle(), Functions::constraints, nullptr, 0), WEIR_OK);
}

// The answer is checked with the exact derivatives.
TEST_P(Differences, SolveFromValuesAloneAndStayInsideTheBounds) {
  for (const Problem& problem : {typical(), classic("hs028"), classic("hs035"), classic("hs063")}) {
    if (!takes(GetParam(), problem)) continue;
    Client client = client_for(problem, {.hessian = false});
    drop_derivatives(client);
    const weir_status status = client.solve();
    ASSERT_TRUE(status == WEIR_OK || status == WEIR_ACCEPTABLE)
        << problem.name << ": " << client.error();
    EXPECT_TRUE(is_kkt_point(problem, client.answer(), status == WEIR_OK ? 2e-8 : 2e-6));
    EXPECT_EQ(client.count(Callback::gradient) + client.count(Callback::jacobian), 0);
    for (const Call& call : client.calls) {
      for (int j = 0; j < problem.n(); ++j)
        ASSERT_EQ(call.x[j], std::clamp(call.x[j], problem.lower_bound(j), problem.upper_bound(j)));
    }
  }
}

TEST(DifferenceAccuracy, IsReportedWhereAConstantHidesTheGradient) {
  const auto solve_with_constant = [](double constant, double& accuracy) {
    Client client(
        {.objective = [constant](X x) { return constant + square(x(1) - 1); }, .start = {0}},
        {.hessian = false});
    drop_derivatives(client);
    const weir_status status = client.solve();
    accuracy = client.value("stationarity");
    return status;
  };
  double accuracy = 0;
  EXPECT_EQ(solve_with_constant(1, accuracy), WEIR_OK);
  EXPECT_EQ(solve_with_constant(1e4, accuracy), WEIR_ACCEPTABLE);
  EXPECT_GT(accuracy, 1e-8);
  EXPECT_EQ(solve_with_constant(1e20, accuracy), WEIR_NOISE_LIMITED);
}

// A chain of rows x_j x_{j+1} = 1 needs two groups, whatever its length.
TEST(DifferenceGroups, ProbeColumnsThatShareNoRowTogether) {
  constexpr int n = 30;
  Client client({.objective = [](X x) { return square(x(1) - 2); },
                 .rows = std::vector(n - 1, zero([](X) { return 0; })),
                 .start = Numbers(n, 1.5)},
                {.hessian = false});
  const auto chain = [](int, const double* x, int, int m, double* values, void*) {
    for (int i = 0; i < m; ++i) values[i] = x[i] * x[i + 1] - 1;
    return 1;
  };
  const auto pattern = [](int, const double*, int, int, int nonzeros, int* rows, int* columns,
                          double* values, void*) {
    for (int k = 0; values == nullptr && k < nonzeros; ++k)
      rows[k] = k / 2, columns[k] = (k + 1) / 2;
    return values == nullptr ? 1 : 0;
  };
  ASSERT_EQ(weir_set_constraints(client.handle(), chain, pattern, 2 * (n - 1)), WEIR_OK);
  client.set("jacobian_approximation", "finite-difference-values");
  ASSERT_EQ(client.solve(), WEIR_OK) << client.error();
  EXPECT_NEAR(client.x[n - 1], 0.5, 1e-6);
  EXPECT_LT(client.value("constraint_evaluations"), 10 * client.value("iterations"));
}

weir_status check(Client& client) {
  client.capture_log();
  return weir_check_derivatives(client.handle(), client.problem.start.data(),
                                static_cast<Functions*>(&client));
}

TEST(DerivativeCheck, PassesCorrectModelsInAnyLayout) {
  for (const Problem& problem : classic_problems()) {
    for (const Layout& layout :
         {Layout{}, {.dense = true}, {.base = 1, .triangle = Triangle::upper, .repeated = true}}) {
      Client client(problem, layout);
      EXPECT_EQ(check(client), WEIR_OK) << problem.name << "\n" << client.log;
    }
  }
}

TEST(DerivativeCheck, RaisesNoAlarmOnBadlyScaledModels) {
  for (const double unit : {1e-9, 1e-5, 1e5, 1e9}) {
    Client client(
        {.objective = [unit](X x) { return 1e12 + exp(x(1) / unit) * x(2) + 1e-9 * square(x(3)); },
         .rows = {zero([unit](X x) { return unit * sin(x(1) / unit) + 1e8 * x(2) * x(3); })},
         .start = {0.7 * unit, 1e3, 0}});
    EXPECT_EQ(check(client), WEIR_OK) << unit << "\n" << client.log;
  }
}

TEST(DerivativeCheck, NamesAWrongEntryByRowAndColumn) {
  for (const auto& [wrong, entry] :
       {std::pair{Callback::gradient, "gradient at variable 1"},
        {Callback::jacobian, "Jacobian at constraint 0 and variable 1"},
        {Callback::hessian, "Hessian at variable 1 and variable 0"}}) {
    Client client(classic("hs071"));
    client.intercept = [wrong = wrong](Callback kind, const double*, std::span<double> values) {
      if (kind == wrong) values[1] *= 1.01;
      return true;
    };
    EXPECT_EQ(check(client), WEIR_WRONG_DERIVATIVE);
    EXPECT_NE(client.log.find(entry), std::string::npos) << client.log;
  }
}

TEST(DerivativeCheck, ThatIsCutShortDoesNotPass) {
  Client client(classic("hs071"), {.hessian = false});
  client.intercept = [](Callback kind, const double*, std::span<double>) {
    return kind != Callback::jacobian;
  };
  EXPECT_TRUE(client.said(check(client), WEIR_EVALUATION_FAILED,
                          {"the Jacobian was not checked", "returned 0"}));
  client.intercept = [&](Callback, const double*, std::span<double>) {
    return weir_stop(client.handle()) == WEIR_OK;
  };
  EXPECT_TRUE(client.said(check(client), WEIR_STOPPED, {"not checked"}));
  EXPECT_EQ(weir_get_status(client.handle()), WEIR_NO_RESULT) << "a check is no solve";
}

TEST(DerivativeCheck, FindsAnEntryThatThePatternLacksAlsoAsAnOption) {
  Client client(classic("hs071"), {.hessian = false});
  client.jacobian_pattern.back() = {1, 0, 0};
  EXPECT_TRUE(client.said(check(client), WEIR_WRONG_DERIVATIVE,
                          {"constraint 1 and variable 3", "missing"}));
  client.log.clear();
  client.set("print_level", "0");
  client.set("derivative_test", "first-order");
  client.set("max_iter", "1");
  EXPECT_EQ(client.solve(), WEIR_ITERATION_LIMIT);
  EXPECT_NE(client.log.find("missing from the pattern"), std::string::npos);
}

}  // namespace
}  // namespace weir::test
