// The same input gives the same bits: again, on other threads, and inside another solve.
#include <latch>
#include <thread>

#include "problems/library.h"
#include "support/methods.h"

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(Repeatable);

// Between them these use the inline kernels, GLPK and LAPACK.
std::vector<Problem> varied_problems(const std::string& method) {
  std::vector all{classic("hs071"), classic("hs100"),   classic("hs077"),
                  needs_steering(), conflicting_rows(), coupled(34)};
  std::erase_if(all, [&](const Problem& problem) { return !takes(method, problem); });
  return all;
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

TEST_P(Repeatable, OnSeveralThreadsAtOnce) {
  constexpr int thread_count = 8;
  const std::string method = GetParam();
  for (const Problem& problem : varied_problems(GetParam())) {
    const Trace alone = trace_of(problem, method);
    std::latch all_solving(thread_count);
    std::jthread threads[thread_count];
    for (std::jthread& thread : threads) {
      thread = std::jthread([&] {
        Client client(problem, {}, method);
        bool first = true;
        client.on_iteration([&] {
          if (std::exchange(first, false)) all_solving.arrive_and_wait();
          return true;
        });
        for (int round = 0; round < 3; ++round) {
          EXPECT_TRUE(trace_of(client) == alone) << problem.name;
        }
      });
    }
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

}  // namespace
}  // namespace weir::test
