#include "solver/progress.h"

#include <gtest/gtest.h>

namespace weir::test {
namespace {

// Down a long valley the gradient keeps its size, while the objective falls steadily.
TEST(Progress, ASteadyDescentIsFast) {
  Progress progress;
  for (int iteration = 0; iteration < 400; ++iteration) {
    progress.record(1, 0, 500 - iteration);
    EXPECT_LE(progress.since_much_fell(), 50);
  }
}

TEST(Progress, ADescentInTheFifthDigitIsSlowButNoStall) {
  Progress progress;
  for (int iteration = 0; iteration <= 200; ++iteration)
    progress.record(1, 0, -1 - 1e-5 * iteration);
  EXPECT_EQ(progress.since_much_fell(), 200);
  EXPECT_EQ(progress.since_anything_fell(), 0);
}

TEST(Progress, SmallFallsOfTheViolationCountOnceTheyAddUpToATenth) {
  Progress progress;
  for (const double violation : {1.0, 0.97, 0.94}) progress.record(1, violation, 3);
  EXPECT_EQ(progress.since_violation_fell(), 2);
  EXPECT_EQ(progress.since_anything_fell(), 2);
  progress.record(1, 0.89, 3);
  EXPECT_EQ(progress.since_violation_fell(), 0);
  EXPECT_EQ(progress.since_anything_fell(), 0);
}

}  // namespace
}  // namespace weir::test
