// Bad input gets an error that names the item, and costs the caller neither the handle nor x.
#include <climits>
#include <cstring>

#include "problems/library.h"
#include "support/methods.h"
#include "support/readings.h"

namespace weir::test {
namespace {

class BadInput : public testing::Test, protected Client {
 protected:
  BadInput() : Client(classic("hs071")) {}
  void TearDown() override { EXPECT_TRUE(solves()) << "the handle is no longer as it was"; }

  void expect_refused_solve(weir_status expected, std::initializer_list<const char*> words) {
    EXPECT_TRUE(said(solve(), expected, words));
    EXPECT_EQ(weir_get_status(handle()), expected);
    EXPECT_EQ(std::memcmp(x.data(), problem.start.data(), x.size() * sizeof(double)), 0);
    EXPECT_TRUE(calls.empty());
  }

  void expect_invalid(weir_status status, std::initializer_list<const char*> words) {
    EXPECT_TRUE(said(status, WEIR_INVALID_ARGUMENT, words));
  }

  weir_problem* const p = handle();
};

TEST(NullHandle, IsRefusedByEveryFunction) {
  double number = 0;
  for (const weir_status status :
       {weir_set_variable_bounds(nullptr, &number, &number),
        weir_set_constraint_bounds(nullptr, &number, &number),
        weir_set_objective(nullptr, Functions::objective, Functions::gradient),
        weir_set_constraints(nullptr, Functions::constraints, Functions::jacobian, 1),
        weir_set_hessian(nullptr, Functions::hessian, 1),
        weir_set_variable_name(nullptr, 0, "x"),
        weir_set_constraint_name(nullptr, 0, "g"),
        weir_set_scaling(nullptr, 1, &number, &number),
        weir_set_multipliers(nullptr, &number, &number, &number),
        weir_set_option_int(nullptr, "max_iter", 1),
        weir_set_option_double(nullptr, "tol", 1),
        weir_set_option_string(nullptr, "tol", "1"),
        weir_set_iteration_callback(nullptr, nullptr),
        weir_set_log_callback(nullptr, nullptr, nullptr),
        weir_stop(nullptr),
        weir_solve(nullptr, &number, nullptr),
        weir_check_derivatives(nullptr, &number, nullptr),
        weir_get_status(nullptr),
        weir_get_variables(nullptr, &number),
        weir_get_constraints(nullptr, &number),
        weir_get_multipliers(nullptr, &number, &number, &number),
        weir_get_value(nullptr, "iterations", &number),
        weir_get_array(nullptr, "variable_scaling", 1, &number)}) {
    EXPECT_EQ(status, WEIR_INVALID_ARGUMENT);
  }
  EXPECT_TRUE(std::isnan(weir_get_objective(nullptr)));
  EXPECT_NE(weir_last_error(nullptr), nullptr);
  EXPECT_EQ(weir_free(nullptr), WEIR_OK);
}

TEST(Sizes, ThatAreNegativeOrPastTheLimitGiveNoHandle) {
  for (const auto& [n, m] : {std::pair{-1, 0}, {0, -1}, {500'000'000, 1}, {INT_MAX, INT_MAX}}) {
    EXPECT_EQ(create(n, m), nullptr) << n << ", " << m;
  }
}

TEST_F(BadInput, NullCallbacks) {
  expect_invalid(weir_set_objective(p, nullptr, gradient), {"objective"});
  expect_invalid(weir_set_constraints(p, nullptr, jacobian, 1), {"constraints"});
}

TEST_F(BadInput, NullArraysAndNames) {
  double number = 0;
  expect_invalid(weir_solve(p, nullptr, nullptr), {"x is NULL"});
  expect_invalid(weir_set_option_int(p, nullptr, 1), {"name"});
  expect_invalid(weir_set_option_double(p, nullptr, 1), {"name"});
  expect_invalid(weir_set_option_string(p, nullptr, "1"), {"name"});
  expect_invalid(weir_set_option_string(p, "tol", nullptr), {"value", "tol"});
  ASSERT_TRUE(solves());
  expect_invalid(weir_get_variables(p, nullptr), {"x is NULL"});
  expect_invalid(weir_get_constraints(p, nullptr), {"values"});
  expect_invalid(weir_get_value(p, nullptr, &number), {"name"});
  expect_invalid(weir_get_value(p, "iterations", nullptr), {"value"});
  expect_invalid(weir_get_array(p, nullptr, 1, &number), {"name"});
  expect_invalid(weir_get_array(p, "variable_scaling", 4, nullptr), {"values"});
  expect_invalid(weir_check_derivatives(p, nullptr, nullptr), {"x is NULL"});
  expect_invalid(weir_set_variable_name(p, 0, nullptr), {"variable", "name"});
  expect_invalid(weir_set_constraint_name(p, 0, nullptr), {"constraint", "name"});
}

TEST_F(BadInput, AnArrayOfAnotherLength) {
  ASSERT_TRUE(solves());
  Numbers values(5, 7);
  for (const int length : {-1, 3, 5}) {
    expect_invalid(weir_get_array(p, "lagrangian_gradient", length, values.data()), {"length 4"});
  }
  EXPECT_EQ(values, Numbers(5, 7));
}

TEST_F(BadInput, NegativeNumbersOfNonzeros) {
  expect_invalid(weir_set_constraints(p, constraints, jacobian, -2), {"Jacobian", "-2"});
  expect_invalid(weir_set_hessian(p, hessian, -3), {"Hessian", "-3"});
}

TEST_F(BadInput, ALowerBoundAboveItsUpper) {
  const double lower[] = {3, 4, 6, 3};
  const double upper[] = {3, 3.5, 5, 3};
  expect_invalid(weir_set_variable_bounds(p, lower, problem.upper.data()), {"variable 2", "6"});
  expect_invalid(weir_set_constraint_bounds(p, lower, upper), {"constraint 1", "3.5"});
  set("index_base", "1");
  expect_invalid(weir_set_constraint_bounds(p, lower, upper), {"constraint 2"});
  set("index_base", "0");
}

TEST_F(BadInput, NanInABound) {
  const double bounds[] = {3, not_a_number, 3, 3};
  expect_invalid(weir_set_variable_bounds(p, bounds, nullptr), {"variable 1", "NaN", "lower"});
  expect_invalid(weir_set_variable_bounds(p, nullptr, bounds), {"variable 1", "NaN", "upper"});
  expect_invalid(weir_set_constraint_bounds(p, bounds, nullptr), {"constraint 1", "NaN"});
  expect_invalid(weir_set_constraint_bounds(p, nullptr, bounds), {"constraint 1", "NaN"});
}

TEST_F(BadInput, AnInfiniteBoundOnTheWrongSide) {
  const double high[] = {0, 1e19};
  const double low[] = {-infinity, 0};
  expect_invalid(weir_set_constraint_bounds(p, high, nullptr), {"constraint 1", "lower"});
  expect_invalid(weir_set_constraint_bounds(p, nullptr, low), {"constraint 0", "upper"});
}

TEST_F(BadInput, AStartThatIsNotFinite) {
  const double good = problem.start[3];
  problem.start[3] = not_a_number;
  expect_refused_solve(WEIR_INVALID_ARGUMENT, {"variable 3", "NaN"});
  problem.start[3] = -infinity;
  expect_refused_solve(WEIR_INVALID_ARGUMENT, {"variable 3", "infinity"});
  problem.start[3] = good;
}

TEST_F(BadInput, AnIndexOutOfRange) {
  const auto expect_refused = [&](int& index, int wrong, const char* matrix, const char* item) {
    const int right = std::exchange(index, wrong);
    expect_refused_solve(WEIR_INVALID_PROBLEM, {"entry 3", matrix, item});
    index = right;
  };
  expect_refused(jacobian_pattern[3].row, 2, "Jacobian", "row 2");
  expect_refused(jacobian_pattern[3].column, -1, "Jacobian", "column -1");
  expect_refused(jacobian_pattern[3].column, INT_MIN, "Jacobian", "column");
  expect_refused(hessian_pattern[3].row, INT_MAX, "Hessian", "row 2147483647");
  expect_refused(hessian_pattern[3].column, 4, "Hessian", "column 4");
}

TEST_F(BadInput, APatternInTheOtherIndexBase) {
  layout.base = 1;
  expect_refused_solve(WEIR_INVALID_PROBLEM, {"Jacobian", "index_base"});
  set("index_base", "1");
}

TEST_F(BadInput, APatternThatIsRefusedOrLeftUnset) {
  const auto refuses = [](int, const double*, int, int, int, int*, int*, double*, void*) {
    return 0;
  };
  const auto forgets = [](int, const double*, int, int, int, int*, int*, double*, void*) {
    return 1;
  };
  for (const weir_jacobian_callback broken : {+refuses, +forgets}) {
    ASSERT_EQ(weir_set_constraints(p, constraints, broken, 8), WEIR_OK);
    expect_refused_solve(WEIR_INVALID_PROBLEM, {"Jacobian", "pattern"});
  }
  ASSERT_EQ(weir_set_constraints(p, constraints, jacobian, 8), WEIR_OK);
}

TEST_F(BadInput, AHessianInBothTriangles) {
  const std::vector<Entry> good =
      std::exchange(hessian_pattern, hessian_entries(problem, {.triangle = Triangle::both}));
  ASSERT_EQ(weir_set_hessian(p, hessian, std::ssize(hessian_pattern)), WEIR_OK);
  expect_refused_solve(WEIR_INVALID_PROBLEM, {"Hessian", "both triangles"});
  hessian_pattern = good;
  ASSERT_EQ(weir_set_hessian(p, hessian, std::ssize(hessian_pattern)), WEIR_OK);
}

TEST_F(BadInput, AnUnknownNameWithTheNearestKnownOne) {
  double number = 0;
  EXPECT_TRUE(
      said(weir_set_option_int(p, "maxiter", 1), WEIR_UNKNOWN_NAME, {"maxiter", "max_iter"}));
  EXPECT_TRUE(said(weir_set_option_double(p, "tool", 1), WEIR_UNKNOWN_NAME, {"tool", "tol"}));
  EXPECT_TRUE(said(weir_set_option_string(p, "maximise", "yes"), WEIR_UNKNOWN_NAME, {"maximize"}));
  EXPECT_TRUE(said(weir_get_value(p, "itreations", &number), WEIR_UNKNOWN_NAME, {"iterations"}));
}

TEST_F(BadInput, AnOddNameStillGivesOneShortLine) {
  for (const std::string& name : {std::string(), std::string(100'000, 'a'), std::string("a\n%s")}) {
    EXPECT_TRUE(said(weir_set_option_int(p, name.c_str(), 1), WEIR_UNKNOWN_NAME, {"nearest"}));
    EXPECT_EQ(error().find('\n'), std::string::npos);
    EXPECT_LT(error().size(), 1000U);
  }
}

TEST_F(BadInput, AValueOutOfRange) {
  for (const double tol : {0.0, -1.0, infinity, not_a_number}) {
    EXPECT_TRUE(
        said(weir_set_option_double(p, "tol", tol), WEIR_INVALID_OPTION, {"tol", "(0, inf)"}));
  }
  for (const double limit : {-1.0, 1.5, 1e10}) {
    EXPECT_TRUE(
        said(weir_set_option_double(p, "max_iter", limit), WEIR_INVALID_OPTION, {"max_iter"}));
  }
  for (const char* text : {"", "small", "1e-3x", "0,5", "nan", "1 2"}) {
    EXPECT_TRUE(said(weir_set_option_string(p, "tol", text), WEIR_INVALID_OPTION, {"tol", text}));
  }
  EXPECT_TRUE(said(weir_set_option_int(p, "maximize", 1), WEIR_INVALID_OPTION, {"yes|no"}));
  EXPECT_TRUE(said(weir_set_option_string(p, "method", "newton"), WEIR_INVALID_OPTION,
                   {"newton", "filter-sqp"}));
}

TEST(MissingFunctions, AreNamedAndCanBeAdded) {
  Functions functions(classic("hs028"), {.dense = true});
  const Handle handle = create(3, 1);
  weir_problem* p = handle.get();
  Numbers x = functions.problem.start;
  const auto expect_missing = [&](const char* call) {
    EXPECT_EQ(weir_solve(p, x.data(), &functions), WEIR_INVALID_PROBLEM);
    EXPECT_NE(std::strstr(weir_last_error(p), call), nullptr) << weir_last_error(p);
    EXPECT_EQ(x, functions.problem.start);
  };
  expect_missing("weir_set_constraints");
  weir_set_objective(p, Functions::objective, Functions::gradient);
  expect_missing("weir_set_constraints");
  weir_set_constraints(p, Functions::constraints, Functions::jacobian, WEIR_DENSE);
  EXPECT_EQ(weir_solve(p, x.data(), &functions), WEIR_OK);
}

// Rosenbrock's valley under a row that is linear up to x = 0.5, so that a solve is under way before
// it can see the bend. At the solution the row and the bound are active.
Problem valley_with_late_bend() {
  constexpr double bend = 0.5;
  const auto row = [](X x) {
    const Dual past = x(1).value > bend ? x(1) - bend : Dual();
    return x(1) + x(2) + past * square(past);
  };
  const auto objective = [](X x) {
    return 100 * square(x(2) - square(x(1))) + square(1 - x(1)) + square(x(3) + 1);
  };
  return {.objective = objective,
          .rows = {{-infinity, row, 1.5}},
          .lower = {-infinity, -infinity, 0},
          .start = {-1.2, 1, 1}};
}

enum class Refusal { bad_pattern, row_not_linear, unfit_method };

class RefusedSolve : public testing::TestWithParam<Refusal>, protected Client {
 protected:
  RefusedSolve() : Client(valley_with_late_bend()) {}

  // The same valley, with one more residual so that the standard errors are not zero.
  void make_fit() {
    const auto residuals = [](int, const double* v, int, int, double* r, void*) {
      r[0] = 10 * (v[1] - v[0] * v[0]);
      r[1] = 1 - v[0];
      r[2] = v[2] + 1;
      r[3] = 1 - v[1];
      return 1;
    };
    ASSERT_EQ(weir_set_hessian(handle(), nullptr, 0), WEIR_OK);
    ASSERT_EQ(weir_set_residuals(handle(), residual_count, residuals, nullptr, WEIR_DENSE),
              WEIR_OK);
  }

  void refuse() {
    if (GetParam() == Refusal::bad_pattern) jacobian_pattern[0].column = problem.n();
    if (GetParam() == Refusal::row_not_linear) declare_linear({1});
    if (GetParam() == Refusal::unfit_method) set("method", "composite-step");
    EXPECT_EQ(solve(), WEIR_INVALID_PROBLEM) << error();
    EXPECT_EQ(x, problem.start);
  }

  void expect_refusal_to_change_nothing() {
    const Readings before = read_all(*this, residual_count);
    refuse();
    Readings after = read_all(*this, residual_count);
    EXPECT_EQ(after.size(), before.size());
    for (const auto& [name, reading] : before) EXPECT_EQ(after[name], reading) << name;
  }

  static constexpr int residual_count = 4;
};

INSTANTIATE_TEST_SUITE_P(, RefusedSolve,
                         testing::Values(Refusal::bad_pattern, Refusal::row_not_linear,
                                         Refusal::unfit_method),
                         [](const auto& each) {
                           return each.param == Refusal::bad_pattern      ? "bad_pattern"
                                  : each.param == Refusal::row_not_linear ? "row_not_linear"
                                                                          : "unfit_method";
                         });

TEST_P(RefusedSolve, KeepsTheLastResult) {
  ASSERT_TRUE(solves());
  expect_refusal_to_change_nothing();
}

TEST_P(RefusedSolve, KeepsTheLastFit) {
  make_fit();
  ASSERT_EQ(solve(), WEIR_OK) << error();
  ASSERT_GT(read_all(*this, residual_count)["standard_errors"].second[0], 0);
  expect_refusal_to_change_nothing();
}

TEST_P(RefusedSolve, KeepsTheLastSensitivities) {
  const auto sensitivity = [&] {
    const double change = 1;
    Numbers moves(problem.n());
    EXPECT_EQ(weir_get_sensitivity(handle(), nullptr, &change, moves.data(), nullptr, nullptr,
                                   nullptr, static_cast<Functions*>(this)),
              WEIR_OK)
        << error();
    return moves;
  };
  ASSERT_TRUE(solves());
  const Numbers before = sensitivity();
  refuse();
  EXPECT_EQ(sensitivity(), before);
}

TEST_P(RefusedSolve, GivesANewHandleNoResult) { expect_refusal_to_change_nothing(); }

TEST(TooLarge, FreeVariablesAreRefusedByADenseMethodButFixedOnesDoNotCount) {
  constexpr int n = 4001;
  Client client({.objective = [](X x) { return square(x(1) - 1); }, .start = Numbers(n, 3)},
                {.hessian = false}, "line-search-filter");
  EXPECT_TRUE(client.said(client.solve(), WEIR_TOO_LARGE, {"4001", "4000"}));
  EXPECT_TRUE(client.calls.empty());
  EXPECT_EQ(client.x, client.problem.start);

  client.problem.lower = client.problem.upper = client.problem.start;
  client.problem.lower[0] = -infinity;
  client.update_bounds();
  EXPECT_EQ(client.solve(), WEIR_OK);
  EXPECT_NEAR(client.x[0], 1, 1e-7);
}

TEST(TooLarge, DenseMatricesAreRefusedWhenTheyAreSet) {
  const Handle handle = create(100'000, 100'000);
  weir_problem* p = handle.get();
  EXPECT_EQ(weir_set_hessian(p, Functions::hessian, WEIR_DENSE), WEIR_TOO_LARGE);
  EXPECT_EQ(weir_set_constraints(p, Functions::constraints, Functions::jacobian, WEIR_DENSE),
            WEIR_TOO_LARGE);
  EXPECT_NE(std::strstr(weir_last_error(p), "limit of"), nullptr) << weir_last_error(p);
}

}  // namespace
}  // namespace weir::test
