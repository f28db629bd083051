#include <gtest/gtest.h>

#include <vector>

#include "routes.h"

namespace {

std::vector<double> points_of(int (*route)(Trace*)) {
  Trace trace{};
  EXPECT_EQ(route(&trace), 0);
  EXPECT_GT(trace.length, 4);
  EXPECT_LT(trace.length, trace_capacity);
  return {trace.coordinates, trace.coordinates + trace.length};
}

TEST(Routes, TheModuleVisitsTheSamePointsAsTheHeader) {
  EXPECT_EQ(points_of(through_module), points_of(through_header));
}

TEST(Routes, TheDropInVisitsTheSamePointsAsTheHeader) {
  EXPECT_EQ(points_of(through_drop_in), points_of(through_header));
}

}  // namespace
