// The life of a handle: layouts, results, changes between solves, and calls during one.
#include "problems/library.h"
#include "support/methods.h"

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(Handles);

TEST_P(Handles, EveryLayoutGivesTheSameSolve) {
  const Layout layouts[] = {{.dense = true},
                            {.dense = true, .column_major = true, .base = 1},
                            {.base = 1},
                            {.column_major = true, .triangle = Triangle::upper},
                            {.triangle = Triangle::alternating},
                            {.base = 1, .repeated = true}};
  for (const char* name : {"hs071", "hs078", "hs100"}) {
    Client plain = client_for(classic(name));
    ASSERT_TRUE(plain.solves());
    for (const Layout& layout : layouts) {
      SCOPED_TRACE(testing::Message() << name << ", layout " << &layout - layouts);
      Client client = client_for(classic(name), layout);
      ASSERT_TRUE(client.solves());
      EXPECT_EQ(client.value("iterations"), plain.value("iterations"));
      EXPECT_NEAR(client.x[0], plain.x[0], 1e-10);
    }
  }
}

TEST_P(Handles, Hs071HasItsPublishedSolution) {
  Client client = client_for(classic("hs071"));
  ASSERT_TRUE(client.solves());
  const double published[] = {1, 4.7429994, 3.8211503, 1.3794082};
  for (int j = 0; j < 4; ++j) EXPECT_NEAR(client.x[j], published[j], 1e-6);
  EXPECT_EQ(weir_get_status(client.handle()), WEIR_OK);

  const Answer all = client.answer();
  Numbers some(4);
  EXPECT_EQ(weir_get_multipliers(client.handle(), nullptr, some.data(), nullptr), WEIR_OK);
  EXPECT_EQ(some, all.z_lower);
  EXPECT_EQ(weir_get_multipliers(client.handle(), nullptr, nullptr, nullptr), WEIR_OK);
}

TEST_P(Handles, TheCountsAreTheCallsOfTheLastSolve) {
  Client client = client_for(typical());
  int iterates = 0;
  client.on_iteration([&] { return ++iterates > 0; });
  for (int round = 0; round < 2; ++round) {
    iterates = 0;
    ASSERT_TRUE(client.solves());
    for (const NamedCallback& callback : all_callbacks) {
      EXPECT_EQ(client.value(callback.counter), client.count(callback.kind)) << callback.name;
    }
    EXPECT_EQ(client.value("iterations"), iterates - 1);
    EXPECT_GT(client.value("seconds"), 0);
  }
}

TEST(NewHandle, HasCountsButNoResult) {
  const Client client(classic("hs071"));
  weir_problem* p = client.handle();
  EXPECT_EQ(client.error(), "");
  double numbers[4] = {};
  EXPECT_EQ(weir_get_status(p), WEIR_NO_RESULT);
  EXPECT_TRUE(std::isnan(weir_get_objective(p)));
  EXPECT_EQ(weir_get_variables(p, numbers), WEIR_NO_RESULT);
  EXPECT_EQ(weir_get_constraints(p, numbers), WEIR_NO_RESULT);
  EXPECT_EQ(weir_get_multipliers(p, numbers, numbers, numbers), WEIR_NO_RESULT);
  for (const char* name : {"feasibility", "stationarity", "complementarity", "step_norm",
                           "step_size", "trials", "penalty", "regularization"}) {
    EXPECT_EQ(weir_get_value(p, name, numbers), WEIR_NO_RESULT) << name;
  }
  for (const char* name : {"iterations", "seconds", "objective_evaluations", "linear_programs"}) {
    EXPECT_EQ(client.value(name), 0) << name;
  }
}

TEST_P(Handles, AnOptimalSolveClearsTheLastError) {
  Client client = client_for(typical());
  ASSERT_EQ(weir_set_option_int(client.handle(), "colour", 1), WEIR_UNKNOWN_NAME);
  ASSERT_TRUE(client.solves());
  EXPECT_EQ(client.error(), "");
}

TEST_P(Handles, BoundsAreCopiedAndInfiniteFrom1e19) {
  Problem line = unbounded_line();
  line.lower = {-1};
  Client client = client_for(line);
  double lower = -2;
  ASSERT_EQ(weir_set_variable_bounds(client.handle(), &lower, nullptr), WEIR_OK);
  lower = -1e19;
  EXPECT_EQ(client.solve(), WEIR_OK);
  EXPECT_NEAR(client.x[0], -2, 1e-7);
  ASSERT_EQ(weir_set_variable_bounds(client.handle(), &lower, nullptr), WEIR_OK);
  EXPECT_EQ(client.solve(), WEIR_UNBOUNDED);
}

TEST_P(Handles, BoundsMayChangeBetweenSolves) {
  Client client = client_for({.objective = [](X x) { return square(x(1)) + square(x(2)); },
                              .rows = {{2, [](X x) { return x(1) + x(2); }, infinity}},
                              .lower = {-9, -9},
                              .upper = {9, 9},
                              .start = {4, 0}});
  Problem& problem = client.problem;
  const auto expect_optimum = [&](double optimum) {
    problem.optimum = optimum;
    client.update_bounds();
    EXPECT_TRUE(client.solves());
  };
  expect_optimum(2);
  problem.rows[0].lower = problem.rows[0].upper = -4;
  expect_optimum(8);
  problem.lower[0] = problem.upper[0] = -1;
  expect_optimum(10);
  problem.lower = {-9, 1};
  problem.upper = {9, 1};
  expect_optimum(26);
}

TEST_P(Handles, CallbacksMayChangeBetweenSolves) {
  Client client = client_for(typical(), {.dense = true});
  weir_problem* p = client.handle();
  client.on_iteration([] { return false; });
  EXPECT_EQ(client.solve(), WEIR_STOPPED);
  ASSERT_EQ(weir_set_iteration_callback(p, nullptr), WEIR_OK);
  ASSERT_EQ(weir_set_hessian(p, nullptr, 0), WEIR_OK);
  EXPECT_TRUE(client.solves());
  EXPECT_EQ(client.count(Callback::hessian), 0);
  ASSERT_EQ(weir_set_hessian(p, Functions::hessian, WEIR_DENSE), WEIR_OK);
  EXPECT_TRUE(client.solves());
  EXPECT_GT(client.count(Callback::hessian), 0);
}

TEST_P(Handles, NothingIsRememberedOfAFunctionThatChangedBetweenSolves) {
  double target = 1;
  Client client =
      client_for({.objective = [&](X x) { return square(x(1) - target); }, .start = {1}});
  ASSERT_TRUE(client.solves());
  target = 2;
  ASSERT_TRUE(client.solves());
  EXPECT_NEAR(client.x[0], 2, 1e-7);
}

TEST_P(Handles, DuringASolveTheGettersDescribeTheIterate) {
  Client client = client_for(typical());
  int iteration = 0;
  client.on_iteration([&] {
    const Answer iterate = client.answer();
    EXPECT_TRUE(is_consistent(client.problem, iterate));
    EXPECT_EQ(client.value("iterations"), iteration++);
    const Residuals expected = residuals(client.problem, iterate);
    EXPECT_NEAR(client.value("feasibility"), expected.feasibility, 1e-10);
    EXPECT_NEAR(client.value("stationarity"), expected.stationarity, 1e-10);
    EXPECT_NEAR(client.value("complementarity"), expected.complementarity, 1e-10);
    if (iteration == 1) return true;
    EXPECT_GT(client.value("step_size"), 0);
    EXPECT_LE(client.value("step_size"), 1);
    EXPECT_GE(client.value("trials"), 1);
    return true;
  });
  EXPECT_TRUE(client.solves());
  EXPECT_GT(iteration, 2);
}

TEST_P(Handles, DuringASolveEveryChangeIsRefused) {
  Client client = client_for(typical());
  weir_problem* p = client.handle();
  client.intercept = [p](Callback, const double*, std::span<double>) {
    double x[4] = {};
    for (const weir_status status :
         {weir_set_variable_bounds(p, x, x), weir_set_constraint_bounds(p, x, x),
          weir_set_objective(p, Functions::objective, Functions::gradient),
          weir_set_constraints(p, Functions::constraints, Functions::jacobian, 0),
          weir_set_hessian(p, nullptr, 0), weir_set_variable_name(p, 0, "x"),
          weir_set_constraint_name(p, 0, "g"), weir_set_scaling(p, 1, x, x),
          weir_set_multipliers(p, x, x, x), weir_set_option_int(p, "max_iter", 0),
          weir_set_option_double(p, "tol", 1), weir_set_option_string(p, "maximize", "yes"),
          weir_set_iteration_callback(p, nullptr), weir_set_log_callback(p, nullptr, nullptr),
          weir_solve(p, x, nullptr), weir_check_derivatives(p, x, nullptr), weir_free(p),
          weir_get_status(p)}) {
      EXPECT_EQ(status, WEIR_BUSY);
    }
    return true;
  };
  EXPECT_TRUE(client.solves());
  EXPECT_EQ(client.error(), "");
}

TEST_P(Handles, TheLogHasARowForEachIterateAndASummary) {
  Client client = client_for(classic("hs007"));
  client.capture_log();
  ASSERT_TRUE(client.solves());
  int rows = 0;
  std::istringstream lines(client.log);
  for (std::string line; std::getline(lines, line);) {
    int number = 0;
    if (std::istringstream(line) >> number) {
      EXPECT_EQ(number, rows++);
    }
  }
  EXPECT_EQ(rows, client.value("iterations") + 1);
  for (const char* word : {"kind", "optimal", "-1.73205"}) {
    EXPECT_NE(client.log.find(word), std::string::npos) << word << " is not in\n" << client.log;
  }
}

}  // namespace
}  // namespace weir::test
