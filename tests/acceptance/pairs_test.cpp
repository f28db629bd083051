#include "acceptance/pairs.h"

#include <gtest/gtest.h>

namespace weir {
namespace {

// From (v, f) = (1, 0), with a step that promises feasibility and this decrease of f.
Forecast forecast(double objective_decrease) {
  return {.origin = {1, 0},
          .penalty = 10,
          .steering_decrease = 1,
          .violation_decrease = 1,
          .objective_decrease = objective_decrease,
          .objective_target = std::max(objective_decrease, 0.0),
          .penalty_target = 10 + objective_decrease};
}

PairAcceptance acceptance_for(double objective_decrease) {
  PairAcceptance acceptance;
  acceptance.reset(100);
  acceptance.set_forecast(forecast(objective_decrease));
  return acceptance;
}

TEST(Pairs, AViolationPairNeedsTheMarginInOneMeasure) {
  const PairAcceptance acceptance = acceptance_for(-1);
  EXPECT_EQ(acceptance.classify({0.998, 50}, 1, false), Pair::violation);
  EXPECT_EQ(acceptance.classify({2, -0.001}, 1, false), Pair::violation);
  EXPECT_EQ(acceptance.classify({0.9995, -0.0009}, 1, false), Pair::none);
}

TEST(Pairs, AnObjectivePairNeedsArmijoDecreaseWithinTheViolationLimit) {
  const PairAcceptance acceptance = acceptance_for(1);
  EXPECT_EQ(acceptance.classify({50, -2e-4}, 1, false), Pair::objective);
  EXPECT_EQ(acceptance.classify({0, -0.5e-4}, 1, false), Pair::none);
  EXPECT_EQ(acceptance.classify({101, -1e6}, 1, true), Pair::none);
}

TEST(Pairs, ABlockingPairEntersPenaltyModeUntilTheFilterAccepts) {
  PairAcceptance acceptance = acceptance_for(1);
  ASSERT_EQ(acceptance.classify({0.5, 1}, 1, true), Pair::blocking);
  acceptance.accept(Pair::blocking, {0.5, 1}, 1);
  EXPECT_EQ(acceptance.classify({0.5, 6}, 1, true), Pair::none);
  ASSERT_EQ(acceptance.classify({0.9995, 0}, 1, true), Pair::penalty);
  acceptance.accept(Pair::penalty, {0.9995, 0}, 1);
  EXPECT_TRUE(acceptance.in_penalty_mode());
  acceptance.accept(Pair::penalty, {0.5, 0}, 1);
  EXPECT_FALSE(acceptance.in_penalty_mode());
}

TEST(Filter, NeverForgetsAForbiddenPoint) {
  Filter filter;
  filter.reset(infinity);
  for (int k = 1; k <= 500; ++k) filter.add({1.0 / k, 1.0 * k});
  for (int k = 1; k <= 500; ++k) EXPECT_FALSE(filter.accepts({1.001 / k, k + 0.5}));
  EXPECT_TRUE(filter.accepts({1.0 / 501, 1e9}));
  EXPECT_TRUE(filter.accepts({1.0 / 490, 0}));
}

}  // namespace
}  // namespace weir
