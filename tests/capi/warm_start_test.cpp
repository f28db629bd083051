// Solving again after a small change.
#include "support/allocations.h"
#include "support/methods.h"

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(WarmStart);

void shift_rows(Client& client) {
  for (Row& row : client.problem.rows) row.lower += 1e-3, row.upper += 1e-3;
  client.problem.optimum = not_a_number;
  client.problem.start = client.x;
  client.update_bounds();
}

TEST_P(WarmStart, NeedsFewerIterationsThanAColdStartFromTheSamePoint) {
  double iterations[2] = {};
  for (const bool warm : {false, true}) {
    for (const char* name : {"hs040", "hs071", "hs077", "hs078", "hs100"}) {
      if (!takes(GetParam(), classic(name))) continue;
      Client client = client_for(classic(name), {.hessian = false});
      ASSERT_TRUE(client.solves());
      shift_rows(client);
      client.set("warm_start_init_point", warm ? "yes" : "no");
      EXPECT_TRUE(client.solves());
      iterations[warm ? 1 : 0] += client.value("iterations");
    }
  }
  EXPECT_LT(iterations[1], iterations[0]);
}

TEST_P(WarmStart, AllocatesNothing) {
  for (const bool hessian : {true, false}) {
    Client client = client_for(typical(), {.hessian = hessian});
    client.set("warm_start_init_point", "yes");
    ASSERT_TRUE(client.solves());
    shift_rows(client);
    client.recording = false;
    const long before = allocations();
    EXPECT_EQ(weir_solve(client.handle(), client.x.data(), static_cast<Functions*>(&client)),
              WEIR_OK);
    EXPECT_EQ(allocations(), before);
  }
}

TEST_P(WarmStart, SurvivesAVariableBecomingFixed) {
  Client client = client_for(classic("hs071"));
  client.set("warm_start_init_point", "yes");
  ASSERT_TRUE(client.solves());
  client.problem.upper[0] = 1;
  client.problem.start = client.x;
  client.update_bounds();
  EXPECT_TRUE(client.solves());
}

TEST(GivenMultipliers, ProveASolutionAtOnceAndServeOneSolve) {
  Client first(classic("hs071"));
  ASSERT_TRUE(first.solves());
  const Answer answer = first.answer();
  Client client(classic("hs071"));
  client.problem.start = answer.x;
  client.set("max_iter", "0");
  ASSERT_EQ(weir_set_multipliers(client.handle(), answer.y.data(), answer.z_lower.data(),
                                 answer.z_upper.data()),
            WEIR_OK);
  EXPECT_EQ(client.solve(), WEIR_OK);
  EXPECT_EQ(client.solve(), WEIR_ITERATION_LIMIT);
}

}  // namespace
}  // namespace weir::test
