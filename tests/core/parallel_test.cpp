#include "core/parallel.h"

#include <gtest/gtest.h>

#include <stdexcept>
#include <vector>

namespace weir::test {
namespace {

TEST(Parallel, RunsEachTaskOnceOnOneOfTheWorkers) {
  for (const int threads : {1, 2, 7}) {
    std::vector<int> runs(100);
    for_each_task(100, threads,
                  [&](int task, int worker) { runs[task] += worker < threads ? 1 : 2; });
    EXPECT_EQ(runs, std::vector(100, 1)) << threads;
  }
}

TEST(Parallel, HandsAWorkersExceptionToTheCaller) {
  const auto task = [](int index, int) {
    if (index % 10 == 9) throw std::range_error("task");
  };
  EXPECT_THROW(for_each_task(100, 4, task), std::range_error);
}

}  // namespace
}  // namespace weir::test
