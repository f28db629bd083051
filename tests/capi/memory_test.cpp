// Iterations allocate nothing, running out of memory is survivable, and nothing leaks.
#include <malloc.h>

#include "stress/paths.h"
#include "support/allocations.h"

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(Memory);

// Returns how many iterations solved no LP, each of which must not allocate. A long run may, to
// measure the noise or to turn to another source of the Hessian.
int check_iterations(Client& client) {
  int checked = 0;
  long allocations_before = 0;
  double programs_before = -1;
  client.recording = false;
  client.on_iteration([&] {
    const long made = allocations() - allocations_before;
    const double programs = client.value("linear_programs");
    if (programs == std::exchange(programs_before, programs) && client.value("iterations") <= 60) {
      EXPECT_EQ(made, 0) << "in iteration " << client.value("iterations");
      ++checked;
    }
    allocations_before = allocations();
    return true;
  });
  EXPECT_EQ(client.solve(), WEIR_OK);
  return checked;
}

TEST_P(Memory, AnIterationThatSolvesNoLpAllocatesNothing) {
  std::vector<Problem> problems = classic_problems();
  problems.push_back(coupled(34));
  int checked = 0;
  for (const Problem& problem : problems) {
    if (!takes(GetParam(), problem)) continue;
    for (const bool hessian : {true, false}) {
      SCOPED_TRACE(problem.name + (hessian ? "" : " without a Hessian"));
      Client client = client_for(problem, {.hessian = hessian});
      checked += check_iterations(client);
    }
  }
  EXPECT_GT(checked, std::ssize(problems));
}

// Makes the call with its k-th allocation failing. Gives nothing if it makes fewer and succeeds.
std::optional<weir_status> with_failure(long k, const std::function<weir_status()>& call) {
  const long failing = allocations() + k;
  fail_allocation(failing);
  const weir_status status = call();
  fail_allocation(0);
  if (allocations() >= failing) return status;
  EXPECT_EQ(status, WEIR_OK);
  return std::nullopt;
}

void fail_each_allocation(const Problem& problem, const std::string& method, Order order) {
  for (long k = 1;; ++k) {
    SCOPED_TRACE(testing::Message() << problem.name << ", allocation " << k);
    Client client(problem, {}, method);
    limit_to(order, client);
    client.recording = false;
    client.x = problem.start;
    const auto status = with_failure(k, [&] { return client.solve(); });
    if (!status) {
      EXPECT_GT(k, 1) << "the library's allocations are not seen";
      return;
    }
    ASSERT_TRUE(client.said(*status, WEIR_OUT_OF_MEMORY, {"memory"}));
    ASSERT_EQ(client.x, problem.start);
    ASSERT_EQ(client.solve(), WEIR_OK);
    ASSERT_TRUE(is_kkt_point(problem, client.answer(), tolerance_of(order)));
  }
}

TEST_P(Memory, AFailureOfAnyAllocationInASolveIsReportedAndSurvived) {
  for (const Order order : all_orders) fail_each_allocation(typical(), GetParam(), order);
  if (takes(GetParam(), needs_steering())) {
    fail_each_allocation(needs_steering(), GetParam(), Order::second);
  }
}

TEST(SparseFactorization, ReportsAndSurvivesAFailureOfAnyAllocation) {
  fail_each_allocation(circles(), "interior-point", Order::second);
}

TEST_P(Memory, AFailureOfAnyAllocationInAnotherCallIsReportedAndSurvived) {
  const Numbers ones(4, 1);
  const double* v = ones.data();
  const std::function<weir_status(Client&)> calls[] = {
      [&](Client& c) { return weir_set_scaling(c.handle(), 1, v, v); },
      [&](Client& c) { return weir_set_multipliers(c.handle(), v, v, v); },
      [](Client& c) {
        return weir_set_variable_name(c.handle(), 0, "too long for a small string");
      },
      [](Client& c) {
        return weir_check_derivatives(c.handle(), c.problem.start.data(),
                                      static_cast<Functions*>(&c));
      }};
  long failures = 0;
  for (const auto& call : calls) {
    for (long k = 1;; ++k, ++failures) {
      Client client = client_for(typical());
      client.recording = false;
      const auto status = with_failure(k, [&] { return call(client); });
      if (!status) break;
      ASSERT_TRUE(client.said(*status, WEIR_OUT_OF_MEMORY, {"memory"}));
      ASSERT_TRUE(client.solves()) << "after allocation " << k << " of call " << &call - calls;
    }
  }
  EXPECT_GT(failures, 0);
}

// A leak of one block a cycle would come to megabytes.
TEST_P(Memory, StaysFlatOverCyclesOfCreateSolveAndFree) {
  const Problem problem = taken_by(GetParam(), {needs_steering(), classic("hs028")}).front();
  const auto in_use = [] { return static_cast<long>(mallinfo2().uordblks + mallinfo2().hblkhd); };
  long early = 0;
  for (int cycle = 0; cycle < 100000; ++cycle) {
    Client client = client_for(problem);
    client.recording = false;
    ASSERT_EQ(client.solve(), WEIR_OK);
    if (cycle != 100) continue;
    early = in_use();
    if (early == 0) GTEST_SKIP() << "a sanitizer has replaced malloc, and looks for leaks itself";
  }
  EXPECT_LT(in_use() - early, 50000);
}

TEST(Creation, GivesNullWithoutMemory) {
  for (long failing = 1; failing <= 2; ++failing) {
    fail_allocation(allocations() + failing);
    const Handle handle = create(3, 2);
    fail_allocation(0);
    EXPECT_EQ(handle, nullptr);
  }
}

}  // namespace
}  // namespace weir::test
