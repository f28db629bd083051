// One routine, reverse communication and batches give the bits of plain callbacks.
#include <set>
#include <thread>

#include "stress/paths.h"
#include "support/one_routine.h"

namespace weir::test {
namespace {

constexpr int all_values = WEIR_OBJECTIVE | WEIR_CONSTRAINTS;
constexpr int with_slopes = all_values | WEIR_GRADIENT | WEIR_JACOBIAN;

int flags_for(Order order) { return order == Order::values ? all_values : with_slopes; }

WEIR_SUITE_FOR_EACH_METHOD(OtherWaysToAnswer);

TEST_P(OtherWaysToAnswer, GiveTheBitsOfCallbacks) {
  for (const Problem& problem : taken_by(GetParam(), {classic("hs071"), classic("hs077"),
                                                      needs_steering(), conflicting_rows()})) {
    for (const Order order : all_orders) {
      const auto make = [&](const char* batch_size) {
        Client client = client_for(problem, {.dense = true});
        limit_to(order, client);
        client.set("batch_size", batch_size);
        return client;
      };
      Client plain = make("1");
      const weir_status status = plain.solve();
      const int hessian = plain.count(Callback::hessian) > 0 ? WEIR_HESSIAN : 0;
      for (const char* batch_size : {"1", "3", "100"}) {
        Client called = make(batch_size);
        EXPECT_EQ(OneRoutine(called, flags_for(order)).solve(), status);
        EXPECT_TRUE(called.answer() == plain.answer()) << problem.name << ' ' << batch_size;
        Client reversed = make(batch_size);
        EXPECT_EQ(OneRoutine(reversed, flags_for(order) | hessian).solve_in_reverse(), status);
        EXPECT_TRUE(reversed.answer() == plain.answer()) << problem.name << ' ' << batch_size;
      }
    }
  }
}

Client dense_hs071() { return Client(classic("hs071"), {.dense = true, .hessian = false}); }

TEST(OneRoutine, IsCalledOnceForEachPointIfItVolunteersDerivatives) {
  Client client = dense_hs071();
  OneRoutine routine(client, with_slopes);
  routine.volunteers = true;
  ASSERT_EQ(routine.solve(), WEIR_OK);
  std::set<Numbers> points;
  for (const Call& call : client.calls) points.insert(call.x);
  EXPECT_EQ(routine.requests.size(), points.size());
  EXPECT_EQ(client.value("requested_points"), points.size());
}

TEST(OneRoutine, BacksOffWhereItFails) {
  Client client = dense_hs071();
  int calls = 0;
  client.intercept = [&](Callback kind, const double*, std::span<double>) {
    return kind != Callback::objective || ++calls != 2;
  };
  EXPECT_EQ(OneRoutine(client, with_slopes).solve(), WEIR_OK);
  EXPECT_TRUE(is_kkt_point(client.problem, client.answer()));
}

TEST(Batches, HoldAllThePointsOfAGradientAndNoMoreThanAllowed) {
  for (const int allowed : {3, 4}) {
    Client client = dense_hs071();
    limit_to(Order::values, client);
    client.set("batch_size", std::to_string(allowed));
    OneRoutine routine(client, all_values);
    EXPECT_LE(routine.solve(), WEIR_ACCEPTABLE);
    EXPECT_EQ(std::ranges::max(routine.requests), allowed);
  }
}

TEST(Batches, KeepToTheEvaluationLimit) {
  Client client = dense_hs071();
  limit_to(Order::values, client);
  client.set("batch_size", "100");
  client.set("max_evaluations", "8");
  EXPECT_EQ(OneRoutine(client, all_values).solve(), WEIR_EVALUATION_LIMIT);
  EXPECT_LE(client.count(Callback::objective), 8);
}

TEST(ReverseCommunication, ACallOutOfOrderChangesNothing) {
  Client plain = dense_hs071();
  ASSERT_EQ(plain.solve(), WEIR_OK);
  Client client = dense_hs071();
  weir_problem* handle = client.handle();
  const auto idle_answer = [&] {
    return weir_answer(handle, 0, nullptr, nullptr, nullptr, nullptr, nullptr);
  };
  OneRoutine loop(client, with_slopes);
  int wanted = 0;
  Numbers x = client.problem.start;
  EXPECT_EQ(weir_next(handle, &wanted, nullptr, x.data()), WEIR_OUT_OF_ORDER);
  weir_status status = loop.begin();
  EXPECT_EQ(idle_answer(), WEIR_OUT_OF_ORDER);
  while (status == WEIR_OK && (status = loop.next()) == WEIR_REQUEST) {
    EXPECT_EQ(weir_next(handle, &wanted, nullptr, x.data()), WEIR_OUT_OF_ORDER);
    EXPECT_EQ(weir_solve(handle, x.data(), nullptr), WEIR_BUSY);
    EXPECT_EQ(weir_begin(handle, x.data(), nullptr), WEIR_BUSY);
    status = loop.answer();
    EXPECT_EQ(idle_answer(), WEIR_OUT_OF_ORDER);
  }
  EXPECT_EQ(status, WEIR_OK);
  EXPECT_EQ(x, client.problem.start);
  EXPECT_TRUE(client.answer() == plain.answer());
}

// The address sanitizer reports whatever an abandoned solve fails to release.
TEST(ReverseCommunication, AHandleMayBeFreedAtAnyRequest) {
  for (int answers = 0; answers < 6; ++answers) {
    weir_problem* handle = weir_create(1, 0);
    ASSERT_EQ(weir_set_functions(handle, WEIR_OBJECTIVE, 0, nullptr), WEIR_OK);
    double x = 3;
    int wanted = 0;
    ASSERT_EQ(weir_begin(handle, &x, nullptr), WEIR_OK);
    for (int k = 0; k < answers; ++k) {
      ASSERT_EQ(weir_next(handle, &wanted, nullptr, &x), WEIR_REQUEST);
      const double f = std::cosh(x);
      if (k + 1 < answers || answers % 2 == 0)
        weir_answer(handle, wanted, &f, nullptr, nullptr, nullptr, nullptr);
    }
    EXPECT_EQ(weir_free(handle), WEIR_OK);
  }
}

TEST(ReverseCommunication, StopsWithoutAnAnswer) {
  Client client = dense_hs071();
  OneRoutine loop(client, with_slopes);
  ASSERT_EQ(loop.begin(), WEIR_OK);
  for (int k = 0; k < 4; ++k) {
    ASSERT_EQ(loop.next(), WEIR_REQUEST);
    ASSERT_EQ(loop.answer(), WEIR_OK);
  }
  ASSERT_EQ(loop.next(), WEIR_REQUEST);
  weir_stop(client.handle());
  EXPECT_EQ(loop.next(), WEIR_STOPPED);
  EXPECT_TRUE(client.ended_early_in_good_order());
}

TEST(ReverseCommunication, EachCallMayComeFromAnotherThread) {
  Client plain(needs_steering(), {.dense = true, .hessian = false});
  ASSERT_EQ(plain.solve(), WEIR_OK);
  Client client(needs_steering(), {.dense = true, .hessian = false});
  OneRoutine loop(client, with_slopes);
  ASSERT_EQ(loop.begin(), WEIR_OK);
  weir_status status = WEIR_REQUEST;
  while (status == WEIR_REQUEST) {
    std::jthread([&] {
      if ((status = loop.next()) == WEIR_REQUEST) loop.answer();
    }).join();
  }
  EXPECT_EQ(status, WEIR_OK);
  EXPECT_TRUE(client.answer() == plain.answer());
}

}  // namespace
}  // namespace weir::test
