// A stop keeps the work: the best point so far, under an honest status.
#include <algorithm>
#include <csignal>
#include <ctime>
#include <thread>

#include "stress/paths.h"

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(Stop);

// Feasible points by their objective, and then the others by their violation. Of the problems
// below only hs027 has no feasible start, and its one row is g = 0.
std::pair<double, double> rank(const Client& client) {
  if (client.value("feasibility") > 1e-8) return {std::abs(client.answer().g[0]), 0};
  return {0, (client.problem.maximize ? -1 : 1) * weir_get_objective(client.handle())};
}

TEST_P(Stop, AtAnyIterationLimitGivesTheBestIterate) {
  Problem upside_down = classic("rosenbrock");
  upside_down.objective = [](X x) { return -classic("rosenbrock").objective(x); };
  upside_down.maximize = true;
  for (const Problem& problem :
       {classic("rosenbrock"), upside_down, classic("hs100"), classic("hs027")}) {
    Client client = client_for(problem);
    ASSERT_TRUE(client.solves());
    const double needed = client.value("iterations");
    std::vector<std::pair<double, double>> ranks;
    client.on_iteration([&] {
      ranks.push_back(rank(client));
      return true;
    });
    for (int limit = 0; limit < needed; ++limit) {
      SCOPED_TRACE(testing::Message() << problem.name << " at " << limit);
      ranks.clear();
      client.set("max_iter", std::to_string(limit));
      const weir_status status = client.solve();
      // The last two steps may only refine a point that is optimal already.
      if (status == WEIR_OK && limit + 2 >= needed) {
        EXPECT_TRUE(client.solves());
        continue;
      }
      ASSERT_TRUE(client.said(status, WEIR_ITERATION_LIMIT, {"max_iter"}));
      EXPECT_EQ(client.value("iterations"), limit);
      EXPECT_LE(rank(client), *std::ranges::min_element(ranks));
      EXPECT_EQ(client.x, client.answer().x);
      EXPECT_TRUE(is_consistent(problem, client.answer()));
    }
    client.set("max_iter", std::to_string(static_cast<int>(needed)));
    EXPECT_TRUE(client.solves()) << "the last iteration that is allowed may succeed";
  }
}

// Makes the request at the given iterate, and expects no more than one further iteration.
void expect_stop(Client& client, const std::function<bool()>& request) {
  constexpr int when = 5;
  client.on_iteration([&] { return client.value("iterations") != when || request(); });
  EXPECT_EQ(client.solve(), WEIR_STOPPED);
  EXPECT_GE(client.value("iterations"), when);
  EXPECT_LE(client.value("iterations"), when + 1);
  EXPECT_EQ(client.x, client.answer().x);
  EXPECT_LT(client.answer().objective,
            client.problem.objective({client.problem.start.data()}).value);
}

TEST_P(Stop, ByTheIterationCallback) {
  Client client = client_for(classic("rosenbrock"));
  expect_stop(client, [] { return false; });
}

TEST_P(Stop, FromAnotherThread) {
  Client client = client_for(classic("rosenbrock"));
  expect_stop(client, [&] {
    std::thread([&] { EXPECT_EQ(weir_stop(client.handle()), WEIR_OK); }).join();
    return true;
  });
}

TEST_P(Stop, FromASignalHandler) {
  Client client = client_for(classic("rosenbrock"));
  static weir_problem* volatile running;
  running = client.handle();
  // weir_stop promises to be safe here.
  const auto before = std::signal(SIGUSR1, [](int) { weir_stop(running); });
  expect_stop(client, [] { return std::raise(SIGUSR1) == 0; });
  std::signal(SIGUSR1, before);
}

TEST_P(Stop, FromAFunctionDoesNotReachTheNextSolve) {
  Client client = client_for(classic("rosenbrock"));
  client.intercept = [&](Callback, const double*, std::span<double>) {
    return weir_stop(client.handle()) == WEIR_OK;
  };
  EXPECT_EQ(client.solve(), WEIR_STOPPED);
  EXPECT_LE(client.value("iterations"), 1);
  client.intercept = nullptr;
  EXPECT_EQ(weir_stop(client.handle()), WEIR_OK);
  EXPECT_TRUE(client.solves());
}

TEST_P(Stop, FromAnyCallMakesItTheLast) {
  Client client = client_for(typical());
  for (const Order order : all_orders) {
    limit_to(order, client);
    client.intercept = nullptr;
    ASSERT_EQ(client.solve(), WEIR_OK);
    for (size_t last = client.calls.size(); last > 0; --last) {
      client.intercept = [&](Callback, const double*, std::span<double>) {
        return client.calls.size() != last || weir_stop(client.handle()) == WEIR_OK;
      };
      const weir_status status = client.solve();
      EXPECT_TRUE(status == WEIR_STOPPED || status == WEIR_OK) << status;
      EXPECT_EQ(client.calls.size(), last);
    }
    EXPECT_EQ(client.x, client.problem.start);
    EXPECT_EQ(weir_get_variables(client.handle(), client.x.data()), WEIR_NO_RESULT);
  }
}

// Each call lasts until the processor clock has ticked, which is longer than either limit.
TEST_P(Stop, AtEitherTimeLimitComesAfterOneCallAtMost) {
  for (const char* limit : {"max_wall_time", "max_cpu_time"}) {
    Client client = client_for(classic("rosenbrock"));
    client.set(limit, "1e-9");
    client.intercept = [](Callback, const double*, std::span<double>) {
      for (const std::clock_t start = std::clock(); std::clock() == start;) continue;
      return true;
    };
    EXPECT_TRUE(client.said(client.solve(), WEIR_TIME_LIMIT, {limit}));
    EXPECT_LE(client.calls.size(), 1);
    EXPECT_EQ(client.x, client.problem.start);
  }
}

// Elastic-plastic torsion of a square bar, a convex quadratic program. On a grid of spacing h,
//
//     minimize x'Ax / 2 - twist h^2 sum x   subject to   |x| <= the distance to the boundary,
//
// where A is the five-point Laplacian.
namespace torsion {

constexpr int side = 120;
constexpr int variables = side * side;
constexpr int nonzeros = variables + 2 * side * (side - 1);
constexpr double spacing = 1.0 / (side + 1);
constexpr double twist = 5;
constexpr double load = twist * spacing * spacing;

// Visits the lower triangle of A.
void for_each_entry(auto visit) {
  for (int j = 0; j < variables; ++j) {
    visit(j, j, 4.0);
    if (j % side > 0) visit(j, j - 1, -1.0);
    if (j >= side) visit(j, j - side, -1.0);
  }
}

double energy(const double* x) {
  double sum = 0;
  for_each_entry([&](int i, int j, double entry) {
    sum += i == j ? (entry * x[j] / 2 - load) * x[j] : entry * x[i] * x[j];
  });
  return sum;
}

int objective(int, const double* x, int, double* value, void*) {
  *value = energy(x);
  return 1;
}

int gradient(int n, const double* x, int, double* values, void*) {
  std::fill_n(values, n, -load);
  for_each_entry([&](int i, int j, double entry) {
    values[i] += entry * x[j];
    if (i != j) values[j] += entry * x[i];
  });
  return 1;
}

int hessian(int, const double*, int, double factor, int, const double*, int, int, int* rows,
            int* columns, double* values, void*) {
  int k = 0;
  for_each_entry([&](int i, int j, double entry) {
    if (values == nullptr) rows[k] = i, columns[k] = j;
    if (values != nullptr) values[k] = factor * entry;
    ++k;
  });
  return 1;
}

// One solve from x = 0, on a handle of its own.
struct Solve {
  explicit Solve(double max_cpu_time) {
    for (int j = 0; j < variables; ++j) {
      upper[j] = spacing * std::min({j % side + 1, j / side + 1, side - j % side, side - j / side});
      lower[j] = -upper[j];
    }
    weir_problem* handle = weir_create(variables, 0);
    weir_set_variable_bounds(handle, lower.data(), upper.data());
    weir_set_objective(handle, objective, gradient);
    weir_set_hessian(handle, hessian, nonzeros);
    weir_set_option_string(handle, "method", "interior-point");
    weir_set_option_double(handle, "max_cpu_time", max_cpu_time);
    const std::clock_t start = std::clock();
    status = weir_solve(handle, x.data(), nullptr);
    seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    reported_objective = weir_get_objective(handle);
    weir_get_value(handle, "iterations", &iterations);
    weir_free(handle);
  }

  Numbers lower = Numbers(variables);
  Numbers upper = Numbers(variables);
  Numbers x = Numbers(variables);
  weir_status status = WEIR_NO_RESULT;
  double seconds = 0;
  double reported_objective = 0;
  double iterations = 0;
};

void expect_feasible_and_honest(const Solve& solve) {
  for (int j = 0; j < variables; ++j)
    ASSERT_TRUE(solve.lower[j] <= solve.x[j] && solve.x[j] <= solve.upper[j]) << j;
  EXPECT_EQ(solve.reported_objective, energy(solve.x.data()));
}

// The first iteration is a short Newton step, and the second is the whole fast path. That calls no
// callback, so only a clock can cut it. Times vary, so the limit is moved until it falls late in
// the fast path. If that lost its work, no limit would give a low point after one iteration.
TEST(StopInAQuadraticProgram, KeepsTheWorkOfTheFastPath) {
  constexpr double no_limit = 1e20;
  constexpr double earlier = 0.75;
  constexpr double later = 1.2;
  constexpr int most_tries = 30;
  // The start has objective 0. The pyramid x = upper is feasible, and has 1/2 - twist/6 as h -> 0.
  constexpr double well_below_start = 0.5 - twist / 6;

  const Solve whole(no_limit);
  ASSERT_EQ(whole.status, WEIR_OK);
  ASSERT_EQ(whole.iterations, 2) << "the fast path was not taken";
  double limit = earlier * whole.seconds;
  for (int tries = 0; tries < most_tries; ++tries) {
    const Solve cut(limit);
    if (cut.iterations == whole.iterations) {
      limit = earlier * std::min(limit, cut.seconds);
      continue;
    }
    ASSERT_EQ(cut.status, WEIR_TIME_LIMIT);
    if (cut.iterations > 0) expect_feasible_and_honest(cut);
    if (energy(cut.x.data()) < well_below_start) return;
    limit *= later;
  }
  FAIL() << "no cut within the fast path has given a point well below the start";
}

}  // namespace torsion

}  // namespace
}  // namespace weir::test
