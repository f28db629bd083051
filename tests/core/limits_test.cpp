#include "core/limits.h"

#include <gtest/gtest.h>

namespace weir::test {
namespace {

// Does work in small pieces, and returns the status that interrupts it.
std::optional<Status> work_until(Limits& limits, double total) {
  try {
    while (limits.work() < total) limits.checkpoint(1000);
  } catch (const Interruption& interruption) {
    return interruption.status();
  }
  return std::nullopt;
}

TEST(Limits, NoticeAStopWithinOneIntervalOfWork) {
  Limits limits;
  EXPECT_EQ(work_until(limits, 5.5 * Limits::poll_interval), std::nullopt);
  limits.request_stop();
  EXPECT_EQ(work_until(limits, 6.5 * Limits::poll_interval), Status::stopped);
}

TEST(Limits, ReadEitherClockOnlyAfterAnIntervalOfWork) {
  for (double Options::*const limit : {&Options::max_wall_time, &Options::max_cpu_time}) {
    Options options = default_options();
    options.*limit = 0;
    Limits limits(options);
    limits.begin_solve();
    EXPECT_EQ(work_until(limits, Limits::poll_interval), std::nullopt);
    EXPECT_EQ(work_until(limits, Limits::poll_interval + 1), Status::time_limit);
  }
}

TEST(Limits, HoldToABudgetExactlyUntilItIsRaised) {
  Limits limits;
  limits.set_work_budget(10);
  EXPECT_NO_THROW(limits.checkpoint(10));
  EXPECT_THROW(limits.checkpoint(1), WorkBudgetSpent);
  EXPECT_THROW(limits.checkpoint(1), WorkBudgetSpent);
  limits.set_work_budget(Limits::no_budget);
  EXPECT_NO_THROW(limits.checkpoint(1e30));
}

TEST(Limits, WatchTheSetupWithoutCountingIt) {
  Limits limits;
  limits.setup_checkpoint(2 * Limits::poll_interval);
  EXPECT_EQ(limits.work(), 0);
  limits.request_stop();
  EXPECT_THROW(limits.setup_checkpoint(2 * Limits::poll_interval), Interruption);
}

TEST(Limits, PutAStopBeforeTheBudgetAndForgetBothInTheNextSolve) {
  Limits limits;
  limits.set_work_budget(10);
  limits.request_stop();
  EXPECT_EQ(work_until(limits, 1000), Status::stopped);
  limits.begin_solve();
  EXPECT_EQ(limits.work(), 0);
  EXPECT_EQ(work_until(limits, 2 * Limits::poll_interval), std::nullopt);
}

}  // namespace
}  // namespace weir::test
