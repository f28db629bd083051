// The same input gives the same bits: again, on other threads, and inside another solve.
#include <glpk.h>
#include <atomic>
#include <latch>
#include <thread>

#include "stress/paths.h"
#include "stress/rounds.h"

extern "C" int openblas_get_num_threads();
extern "C" void openblas_set_num_threads(int count);

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(Repeatable);
// The preset "threads" runs this suite under the thread sanitizer.
WEIR_SUITE_FOR_EACH_METHOD(Threads);

// Between them these use the inline kernels, GLPK, LAPACK and the sparse factorization.
std::vector<Problem> varied_problems(const std::string& method) {
  return taken_by(method, {classic("hs071"), classic("hs100"), classic("hs077"), needs_steering(),
                           conflicting_rows(), coupled(34), circles()});
}

struct Trace {
  bool operator==(const Trace&) const = default;
  weir_status status;
  Answer answer;
  std::vector<Call> calls;
};

Trace trace_of(Client& client) { return {client.solve(), client.answer(), client.calls}; }

Trace trace_of(const Problem& problem, const std::string& method) {
  Client client(problem, {}, method);
  return trace_of(client);
}

TEST_P(Repeatable, OnANewHandleAndOnAUsedOne) {
  for (const Problem& problem : varied_problems(GetParam())) {
    for (const bool hessian : {true, false}) {
      Client fresh = client_for(problem, {.hessian = hessian});
      Client used = client_for(problem, {.hessian = hessian});
      for (double& x : used.problem.start) x = 2 * x + 1;
      ASSERT_GE(used.solve(), 0);
      used.problem.start = problem.start;
      EXPECT_TRUE(trace_of(used) == trace_of(fresh)) << problem.name << ", Hessian " << hessian;
    }
  }
}

TEST_P(Repeatable, WhetherOrNotItIsWatched) {
  for (const Problem& problem : varied_problems(GetParam())) {
    Client watched = client_for(problem);
    watched.capture_log();
    watched.on_iteration([&] { return !watched.answer().x.empty(); });
    EXPECT_TRUE(trace_of(watched) == trace_of(problem, GetParam())) << problem.name;
  }
}

TEST_P(Repeatable, InsideTheCallbacksOfAnotherSolve) {
  const Problem problem = takes(GetParam(), needs_steering()) ? needs_steering() : typical();
  const Trace alone = trace_of(problem, GetParam());
  Client inner = client_for(problem);
  Client outer = client_for(problem);
  outer.intercept = [&](Callback, const double*, std::span<double>) {
    EXPECT_TRUE(trace_of(inner) == alone);
    return true;
  };
  EXPECT_TRUE(trace_of(outer) == alone);
  EXPECT_EQ(alone.status, WEIR_OK);
}

constexpr int thread_count = 8;

// One logged solve on each thread. They wait for each other at their first iterates. Every other
// thread holds a GLPK environment of its own, as a host may.
std::vector<Trace> traces_at_once(const Problem& problem, const std::string& method, Order order,
                                  int count) {
  std::vector traces(count, Trace{WEIR_NO_RESULT, Answer(problem), {}});
  std::latch all_solving(count);
  const auto solve = [&](int k) {
    if (k % 2 == 1) glp_init_env();
    Client client(problem, {}, method);
    limit_to(order, client);
    if (problem.n() > 10) client.set("max_iter", "3");  // More would only take time.
    client.capture_log();
    bool first = true;
    client.on_iteration([&] {
      if (std::exchange(first, false)) all_solving.arrive_and_wait();
      return true;
    });
    traces[k] = trace_of(client);
    glp_free_env();
  };
  std::vector<std::jthread> threads(count);
  for (int k = 0; k < count; ++k) threads[k] = std::jthread(solve, k);
  threads.clear();
  return traces;
}

// The serial solve comes last, so that the threads meet whatever is set up at its first use.
void expect_serial_bits(const std::string& method, Order order) {
  for (int round = 0; round < rounds(1); ++round) {
    for (const Problem& problem : varied_problems(method)) {
      const std::vector<Trace> traces = traces_at_once(problem, method, order, thread_count);
      const Trace alone = traces_at_once(problem, method, order, 1)[0];
      EXPECT_GE(alone.status, WEIR_OK) << problem.name;
      EXPECT_EQ(std::ranges::count(traces, alone), thread_count) << problem.name;
    }
  }
}

TEST_P(Threads, EachGivesTheBitsOfASerialSolve) { expect_serial_bits(GetParam(), Order::second); }

// With one BLAS thread: on a busy machine, waiting for OpenBLAS's own would take minutes.
TEST_P(Threads, EachGivesThoseBitsWithoutDerivativesToo) {
  const int original = openblas_get_num_threads();
  openblas_set_num_threads(1);
  expect_serial_bits(GetParam(), Order::values);
  openblas_set_num_threads(original);
}

// The counter is relaxed, so only the library orders the requests with the solve's start and end.
TEST_P(Threads, AStopMayComeAtAnyMoment) {
  Client client = client_for(classic("rosenbrock"));
  std::atomic<long> requests = 0;
  client.on_iteration([&] {
    const long before = requests.load(std::memory_order_relaxed);
    while (requests.load(std::memory_order_relaxed) < before + 2) std::this_thread::yield();
    return true;
  });
  std::jthread stopper([&](const std::stop_token& token) {
    while (!token.stop_requested()) {
      EXPECT_EQ(weir_stop(client.handle()), WEIR_OK);
      requests.fetch_add(1, std::memory_order_relaxed);
      std::this_thread::yield();
    }
  });
  for (int round = 0; round < rounds(10); ++round) {
    ASSERT_EQ(client.solve(), WEIR_STOPPED);
    EXPECT_LE(client.value("iterations"), 1);
    EXPECT_TRUE(client.ended_early_in_good_order());
  }
  stopper = {};
  client.on_iteration([] { return true; });
  EXPECT_TRUE(client.solves());
}

}  // namespace
}  // namespace weir::test
