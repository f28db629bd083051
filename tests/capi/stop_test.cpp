// A stop keeps the work: the best point so far, under an honest status.
#include <csignal>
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

}  // namespace
}  // namespace weir::test
