// max_evaluations bounds the calls of the objective and of the constraints, whatever they are for.
#include "stress/paths.h"

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(EvaluationLimit);

int evaluations(const Client& client) {
  return std::max(client.count(Callback::objective), client.count(Callback::constraints));
}

TEST_P(EvaluationLimit, IsMetExactlyAndKeepsTheWork) {
  for (const Order order : all_orders) {
    Client client = client_for(typical());
    limit_to(order, client);
    ASSERT_EQ(client.solve(), WEIR_OK);
    const int needed = evaluations(client);
    for (int limit = 0; limit < needed; ++limit) {
      SCOPED_TRACE(testing::Message() << "order " << static_cast<int>(order) << ", " << limit);
      client.set("max_evaluations", std::to_string(limit));
      ASSERT_TRUE(client.said(client.solve(), WEIR_EVALUATION_LIMIT, {"max_evaluations"}));
      EXPECT_EQ(evaluations(client), limit);
      EXPECT_TRUE(client.ended_early_in_good_order());
    }
    EXPECT_NE(client.x, client.problem.start);
    client.set("max_evaluations", std::to_string(needed));
    EXPECT_EQ(client.solve(), WEIR_OK) << "the last evaluation that is allowed may succeed";
  }
}

TEST_P(EvaluationLimit, OfOneDescribesTheStartIfThereAreDerivatives) {
  Client client = client_for(typical());
  client.set("max_evaluations", "1");
  ASSERT_EQ(client.solve(), WEIR_EVALUATION_LIMIT);
  EXPECT_EQ(client.answer().x, client.problem.start);
  EXPECT_TRUE(is_consistent(client.problem, client.answer()));
}

TEST(DerivativeCheck, CountsTowardsTheEvaluationLimit) {
  Client client(classic("hs071"));
  client.capture_log();
  client.set("max_evaluations", "3");
  client.set("derivative_test", "first-order");
  EXPECT_EQ(client.solve(), WEIR_EVALUATION_LIMIT);
  EXPECT_EQ(evaluations(client), 3);
  EXPECT_TRUE(client.said(
      weir_check_derivatives(client.handle(), client.x.data(), static_cast<Functions*>(&client)),
      WEIR_EVALUATION_LIMIT, {"gradient was not checked in full"}));
}

}  // namespace
}  // namespace weir::test
