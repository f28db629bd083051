// What callbacks are asked, and what follows when they fail.
#include <map>

#include "problems/library.h"
#include "support/methods.h"

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(Requests);
WEIR_SUITE_FOR_EACH_METHOD(FailedEvaluation);

// Runs the check on the calls of many solves, with and without a Hessian.
void for_many_solves(const std::string& method, void (*check)(const Client&)) {
  std::vector<Problem> problems = classic_problems();
  problems.insert(problems.end(), {conflicting_rows(), needs_steering(), unbounded_line()});
  for (const Problem& problem : problems) {
    if (!takes(method, problem)) continue;
    for (const bool hessian : {true, false}) {
      SCOPED_TRACE(problem.name + (hessian ? "" : " without a Hessian"));
      Client client(problem, {.hessian = hessian}, method);
      ASSERT_GE(client.solve(), 0);
      ASSERT_FALSE(client.calls.empty());
      check(client);
    }
  }
}

void expect_inside_bounds(const Client& client) {
  for (const Call& call : client.calls) {
    for (int j = 0; j < client.problem.n(); ++j) {
      ASSERT_GE(call.x[j], client.problem.lower_bound(j));
      ASSERT_LE(call.x[j], client.problem.upper_bound(j));
    }
  }
}

TEST_P(Requests, StayInsideTheBounds) { for_many_solves(GetParam(), expect_inside_bounds); }

TEST_P(Requests, StayInsideBoundsThatScalingRounds) {
  for (int k = 1; k <= 40; ++k) {
    const double unit = std::pow(3.1, k - 20);
    Client client = client_for({.objective = [unit](X x) { return (x(1) - x(2) + x(3)) / unit; },
                                .lower = {0.1 * unit, 0.1 * unit, 0.3 * unit},
                                .upper = {0.7 * unit, 0.7 * unit, 0.3 * unit},
                                .start = {unit, -unit, 0}});
    EXPECT_EQ(client.solve(), WEIR_OK) << unit;
    expect_inside_bounds(client);
  }
}

TEST_P(Requests, AreNeverTheSameTwiceInARow) {
  for_many_solves(GetParam(), [](const Client& client) {
    std::map<Callback, const Call*> latest;
    for (const Call& call : client.calls) {
      const Call* before = std::exchange(latest[call.kind], &call);
      ASSERT_FALSE(before != nullptr && before->x == call.x &&
                   before->multipliers == call.multipliers &&
                   before->objective_factor == call.objective_factor);
    }
  });
}

TEST_P(Requests, HaveTruthfulFlagsAndZeroedMatrices) {
  for_many_solves(GetParam(), [](const Client& client) {
    const Call* before = nullptr;
    const Call* hessian_before = nullptr;
    for (const Call& call : client.calls) {
      ASSERT_EQ(call.new_x, before == nullptr || before->x != call.x);
      before = &call;
      ASSERT_TRUE(call.kind < Callback::jacobian || call.arrived_zeroed);
      if (call.kind != Callback::hessian) continue;
      ASSERT_EQ(call.new_multipliers,
                hessian_before == nullptr || hessian_before->multipliers != call.multipliers);
      hessian_before = &call;
    }
  });
}

// Makes one callback fail where `fails` says so: by returning 0 if the poison is 0, and else by
// storing the poison in its last entry.
void sabotage(Client& client, Callback victim, double poison,
              const std::function<bool(const double* x)>& fails) {
  client.intercept = [=](Callback kind, const double* x, std::span<double> values) {
    if (kind != victim || !fails(x)) return true;
    values.back() = poison;
    return poison != 0;
  };
}

constexpr double poisons[] = {0, not_a_number, infinity, -infinity};

TEST_P(FailedEvaluation, IsSurvivedInAnyCallbackAtAnyEarlyCall) {
  for (const NamedCallback& callback : all_callbacks) {
    for (const double poison : poisons) {
      for (int failing = 1; failing <= 3; ++failing) {
        SCOPED_TRACE(testing::Message() << callback.name << " call " << failing << ": " << poison);
        Client client = client_for(classic("hs043"));
        sabotage(client, callback.kind, poison,
                 [&](const double*) { return client.count(callback.kind) == failing; });
        EXPECT_TRUE(client.solves());
        EXPECT_GE(client.count(callback.kind), failing);
      }
    }
  }
}

TEST_P(FailedEvaluation, AStepOutOfTheDomainIsShortened) {
  // Newton's step from 10 leads to -80.
  EXPECT_TRUE(
      client_for({.objective = [](X x) { return x(1) - log(x(1)); }, .start = {10}, .optimum = 1})
          .solves());
}

TEST_P(FailedEvaluation, EverywhereNamesTheCallbackAndLeavesX) {
  for (const NamedCallback& callback : std::span(all_callbacks).first(4)) {
    for (const double poison : poisons) {
      Client client = client_for(typical());
      sabotage(client, callback.kind, poison, [](const double*) { return true; });
      const char* how = poison == 0 ? "returned 0" : std::isnan(poison) ? "NaN" : "infinity";
      EXPECT_TRUE(client.said(client.solve(), WEIR_EVALUATION_FAILED, {callback.name, how}));
      EXPECT_EQ(client.x, client.problem.start);
      expect_inside_bounds(client);
    }
  }
}

TEST_P(FailedEvaluation, NamesTheEntry) {
  for (const auto& [kind, entry] : {std::pair{Callback::gradient, "variable 3"},
                                    {Callback::constraints, "constraint 1"},
                                    {Callback::jacobian, "constraint 1 and variable 3"}}) {
    Client client = client_for(classic("hs039"));
    sabotage(client, kind, not_a_number, [](const double*) { return true; });
    EXPECT_TRUE(client.said(client.solve(), WEIR_EVALUATION_FAILED, {entry}));
  }
}

TEST_P(FailedEvaluation, AHessianThatNeverWorksIsDoneWithoutOrNamed) {
  Client client = client_for(typical());
  sabotage(client, Callback::hessian, not_a_number, [](const double*) { return true; });
  if (client.solve() == WEIR_OK) {
    EXPECT_TRUE(is_kkt_point(client.problem, client.answer()));
  } else {
    EXPECT_NE(client.error().find("Hessian"), std::string::npos) << client.error();
  }
}

TEST_P(FailedEvaluation, AWallBeforeTheMinimumIsNamedAndTheWorkKept) {
  Client client = client_for({.objective = [](X x) { return square(x(1) - 3); }, .start = {0}});
  sabotage(client, Callback::objective, 0, [](const double* x) { return x[0] > 1; });
  EXPECT_TRUE(client.said(client.solve(), WEIR_EVALUATION_FAILED, {"objective"}));
  EXPECT_GT(client.x[0], 0.9);
  EXPECT_LE(client.x[0], 1);
}

}  // namespace
}  // namespace weir::test
