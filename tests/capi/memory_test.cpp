// Iterations allocate nothing, and running out of memory is survivable.
#include "problems/library.h"
#include "support/allocations.h"
#include "support/methods.h"

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(Memory);

// Returns how many iterations solved no LP, each of which must not allocate.
int check_iterations(Client& client) {
  int checked = 0;
  long allocations_before = 0;
  double programs_before = -1;
  client.recording = false;
  client.on_iteration([&] {
    const long made = allocations() - allocations_before;
    const double programs = client.value("linear_programs");
    if (programs == std::exchange(programs_before, programs)) {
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

TEST_P(Memory, AFailureOfAnyAllocationInASolveIsReportedAndSurvived) {
  for (long failing = 1;; ++failing) {
    SCOPED_TRACE(failing);
    Client client = client_for(typical());
    client.recording = false;
    client.x = client.problem.start;
    const long before = allocations();
    fail_allocation(before + failing);
    const weir_status status = client.solve();
    fail_allocation(0);
    if (allocations() < before + failing) {
      EXPECT_EQ(status, WEIR_OK);
      EXPECT_GT(failing, 1) << "the library's allocations are not seen";
      return;
    }
    ASSERT_TRUE(client.said(status, WEIR_OUT_OF_MEMORY, {"memory"}));
    ASSERT_EQ(client.x, client.problem.start);
    ASSERT_TRUE(client.solves());
  }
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
