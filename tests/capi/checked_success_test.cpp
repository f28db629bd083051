// Success is checked: an optimal point meets the tolerance in the caller's units, and in sane ones.
#include "problems/library.h"
#include "support/methods.h"

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(CheckedSuccess);

TEST_P(CheckedSuccess, HoldsAtEachTolerance) {
  for (const char* tol : {"1e-2", "1e-5", "1e-11"}) {
    for (const char* name : {"hs007", "hs043", "hs071", "powell_singular"}) {
      SCOPED_TRACE(testing::Message() << name << " at " << tol);
      Client client = client_for(classic(name));
      client.set("tol", tol);
      ASSERT_EQ(client.solve(), WEIR_OK) << client.error();
      EXPECT_TRUE(is_kkt_point(client.problem, client.answer(), std::stod(tol)));
    }
  }
}

Problem hs071_in_units(double objective_unit, double row_unit) {
  const auto times = [](double unit, const Formula& formula) -> Formula {
    return [=](X x) { return unit * formula(x); };
  };
  Problem problem = classic("hs071");
  problem.objective = times(objective_unit, problem.objective);
  problem.optimum *= objective_unit;
  for (Row& row : problem.rows) row.formula = times(row_unit, row.formula);
  return problem;
}

TEST_P(CheckedSuccess, NeitherTinyNorHugeUnitsPassABadPoint) {
  for (const auto& [objective_unit, row_unit] :
       {std::pair{1e-12, 1.0}, {1.0, 1e-12}, {1e-12, 1e-12}, {1e10, 1.0}, {1e-10, 1e10}}) {
    SCOPED_TRACE(testing::Message() << "units " << objective_unit << " and " << row_unit);
    Client client = client_for(hs071_in_units(objective_unit, row_unit));
    EXPECT_TRUE(client.solves());
    EXPECT_NEAR(client.x[1], 4.7429994, 1e-5);
  }
}

TEST_P(CheckedSuccess, AVariableInTinyUnitsDoesNotPassItsWorstBound) {
  EXPECT_TRUE(client_for({.objective = [](X x) { return x(1) / 1e9; },
                          .lower = {1e8},
                          .upper = {7e8},
                          .start = {7e8},
                          .optimum = 0.1})
                  .solves());
}

// In floating point, gradient + 1e18 - 1e18 is zero.
TEST_P(CheckedSuccess, HugeMultipliersThatCancelDoNotHideTheGradient) {
  const Row diagonal = zero([](X x) { return x(1) - x(2); });
  Client client = client_for({.objective = [](X x) { return square(x(1) - 1) + square(x(2) - 1); },
                              .rows = {diagonal, diagonal},
                              .start = {0, 0},
                              .optimum = 0});
  const double multipliers[] = {1e18, -1e18};
  ASSERT_EQ(weir_set_multipliers(client.handle(), multipliers, nullptr, nullptr), WEIR_OK);
  EXPECT_TRUE(client.solves());
}

// The gradient never comes nearer to 0 than the noise.
weir_status solve_with_noise(Client& client, double noise) {
  client.intercept = [noise](Callback kind, const double*, std::span<double> values) {
    if (kind == Callback::gradient) values[0] += std::copysign(noise, values[0]);
    return true;
  };
  return client.solve();
}

TEST_P(CheckedSuccess, ALooserResultHasAStatusOfItsOwn) {
  Client client = client_for({.objective = [](X x) { return square(x(1) - 1); }, .start = {0}});
  EXPECT_EQ(solve_with_noise(client, 1e-7), WEIR_ACCEPTABLE) << client.error();
  EXPECT_GT(client.value("stationarity"), 1e-8);
  EXPECT_LE(client.value("stationarity"), 1e-6);
  EXPECT_EQ(solve_with_noise(client, 1e-3), WEIR_NOISE_LIMITED) << client.error();
  EXPECT_NEAR(client.x[0], 1, 1e-2);
}

TEST_P(CheckedSuccess, AcceptableIsNotSaidWhileThereIsProgress) {
  Client client = client_for(classic("powell_singular"));
  client.set("acceptable_tol", "1");
  EXPECT_TRUE(client.solves());
}

}  // namespace
}  // namespace weir::test
