// The option starts, on functions whose minima are known.
#include "support/methods.h"

namespace weir::test {
namespace {

// Each variable has wells near -1 and 1. The slope makes the one near -1 the lower.
Problem wells() {
  const auto well = [](const Dual& x) { return square(square(x) - 1) + x / 5; };
  return {.objective = [=](X x) { return well(x(1)) + well(x(2)) / 2; }, .start = {1, 1}};
}

Numbers array_of(const Client& client, const char* name, int length) {
  Numbers values(length);
  EXPECT_EQ(weir_get_array(client.handle(), name, length, values.data()), WEIR_OK);
  return values;
}

WEIR_SUITE_FOR_EACH_METHOD(Multistart);

TEST_P(Multistart, FindsEachMinimumOnceAndReturnsTheLowest) {
  Client client = client_for(wells());
  client.set("starts", "40");
  client.capture_log();
  ASSERT_EQ(client.solve(), WEIR_OK);
  EXPECT_TRUE(is_kkt_point(client.problem, client.answer()));
  EXPECT_EQ(client.value("starts"), 40);
  ASSERT_EQ(client.value("minima"), 4);
  const Numbers points = array_of(client, "minima_variables", 8);
  const Numbers wells_in_order = {-1, -1, -1, 1, 1, -1, 1, 1};
  for (int k = 0; k < 8; ++k) EXPECT_NEAR(points[k], wells_in_order[k], 0.05);
  EXPECT_EQ(array_of(client, "minima_objectives", 4)[0], weir_get_objective(client.handle()));
  EXPECT_EQ(client.x[0], points[0]);
  EXPECT_NE(client.log.find("start 40: "), std::string::npos);
  EXPECT_NE(client.log.find("minimum        objective starts"), std::string::npos);
}

TEST(Starts, FillTheBoxEvenlyAndFollowTheSeed) {
  constexpr int further = 10;
  const auto starts_for = [](const char* seed) {
    Client client({.objective = [](X) { return Dual(); },
                   .lower = {10, -1},
                   .upper = {20, 0},
                   .start = {15, -0.5}});
    client.set("starts", std::to_string(further + 1));
    client.set("seed", seed);
    EXPECT_EQ(client.solve(), WEIR_OK);
    return array_of(client, "minima_variables", 2 * (further + 1));
  };
  const Numbers points = starts_for("1");
  EXPECT_EQ(starts_for("1"), points);
  EXPECT_NE(starts_for("2"), points);
  std::vector<int> tenths;
  for (int k = 1; k <= further; ++k) tenths.push_back(static_cast<int>(points[2 * k]) - 10);
  std::ranges::sort(tenths);
  EXPECT_EQ(tenths, (std::vector{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}));
}

TEST(Starts, ThatHeadForAKnownMinimumAreGivenUpEarly) {
  Client client({.objective = [](X x) { return square(x(1) - 1) + 10 * square(x(2) - x(1)); },
                 .start = {0, 3}});
  client.set("starts", "20");
  ASSERT_EQ(client.solve(), WEIR_OK);
  EXPECT_EQ(client.value("minima"), 1);
  EXPECT_LT(client.count(Callback::objective), 30);
}

TEST(Starts, SeekTheHighestWhenMaximizing) {
  Problem problem = wells();
  problem.objective = [f = problem.objective](X x) { return -f(x); };
  problem.maximize = true;
  Client client(problem);
  client.set("starts", "20");
  ASSERT_EQ(client.solve(), WEIR_OK);
  EXPECT_LT(std::max(client.x[0], client.x[1]), -1);
}

TEST(Starts, ShareTheLimits) {
  Client client(wells());
  client.set("starts", "1000");
  client.set("max_evaluations", "60");
  EXPECT_TRUE(client.said(client.solve(), WEIR_OK, {"evaluation limit in start", "of 1000"}));
  EXPECT_EQ(client.count(Callback::objective), 60);
  EXPECT_TRUE(is_kkt_point(client.problem, client.answer()));

  client.set("max_evaluations", "100000");
  client.on_iteration([&] { return client.value("starts") < 5; });
  EXPECT_EQ(client.solve(), WEIR_STOPPED);
  EXPECT_TRUE(is_consistent(client.problem, client.answer()));
}

// x^3 - 3 x has a minimum at 1, and falls without limit below -1.
TEST(Starts, ReportUnboundednessThatTheFirstMisses) {
  Client client({.objective = [](X x) { return x(1) * (square(x(1)) - 3); }, .start = {2}});
  ASSERT_EQ(client.solve(), WEIR_OK);
  client.set("starts", "10");
  EXPECT_EQ(client.solve(), WEIR_UNBOUNDED);
  EXPECT_NEAR(array_of(client, "minima_objectives", 1)[0], -2, 1e-9);
}

TEST(Starts, OfOneListTheirOneMinimum) {
  Client client(wells());
  EXPECT_EQ(client.value("minima"), 0);
  ASSERT_EQ(client.solve(), WEIR_OK);
  EXPECT_EQ(array_of(client, "minima_variables", 2), client.x);
}

}  // namespace
}  // namespace weir::test
