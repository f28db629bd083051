// Small problems of the kinds on which solvers go wrong, at default options.
#include "support/methods.h"

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(Pitfalls);

TEST_P(Pitfalls, AStartNearACornerStaysInTheBox) {
  const auto objective = [](X x) {
    return exp(x(1)) * (4 * square(x(1)) + 2 * square(x(2)) + 4 * x(1) * x(2) + 2 * x(2) + 1);
  };
  Client client = client_for({.objective = objective,
                              .rows = {{1, [](X x) { return square(x(1)) + x(2); }, 1},
                                       {-10, [](X x) { return x(1) * x(2); }, infinity}},
                              .lower = {-1, -1},
                              .upper = {1, 1},
                              .start = {0.99, -0.99},
                              .optimum = 1.509311});
  EXPECT_TRUE(client.solves());
  for (const Call& call : client.calls) {
    EXPECT_LE(std::max(std::abs(call.x[0]), std::abs(call.x[1])), 1);
  }
}

TEST_P(Pitfalls, AStartOutsideTheBoundsIsNotTheAnswer) {
  EXPECT_TRUE(client_for({.objective = [](X x) { return square(x(1) - 1); },
                          .upper = {0},
                          .start = {10},
                          .optimum = 1})
                  .solves());
}

TEST_P(Pitfalls, AStartAtTheWorstPointIsLeft) {
  EXPECT_TRUE(client_for({.objective = [](X x) { return square(x(1)) + square(x(2)); },
                          .maximize = true,
                          .lower = {-1, -1.1},
                          .upper = {1, 1.1},
                          .start = {0, 0},
                          .optimum = 2.21})
                  .solves());
}

// Problem 45 of Hock and Schittkowski. At zero its first four derivatives vanish.
TEST_P(Pitfalls, AStartWhereAProductVanishesIsLeft) {
  EXPECT_TRUE(
      client_for({.objective = [](X x) { return 2 - x(1) * x(2) * x(3) * x(4) * x(5) / 120; },
                  .lower = Numbers(5, 0),
                  .upper = {1, 2, 3, 4, 5},
                  .start = Numbers(5, 0),
                  .optimum = 1})
          .solves());
}

// A stirred tank's steady state, with the flow x1 and two concentrations. Without a flow the rows
// hold for any x3, and the flow can grow only from x3 = 5.01.
TEST(PitfallsOfAuto, AFlowThatVanishesWithItsConcentrationsIsLeft) {
  Client client({.objective = [](X x) { return square(x(4) - 0.3); },
                 .rows = {{0, [](X x) { return 5 * x(4) - x(1) * x(2) - x(2); }, 0},
                          {0, [](X x) { return 0.01 * x(4) - x(1) * x(3) + x(2); }, 0},
                          {0, [](X x) { return x(4) - x(1); }, 0}},
                 .lower = Numbers(4, 0),
                 .start = {0, 0, 0, 0.1},
                 .optimum = 0});
  EXPECT_TRUE(client.solves());
}

TEST_P(Pitfalls, EqualitiesMayRepeatAndOutnumberTheVariables) {
  const Row product{20, [](X x) { return x(1) * x(2); }, 20};
  Client client = client_for(
      {.objective = [](X x) { return square(1 - x(1)) + 100 * square(x(2) - square(x(1))); },
       .rows = {{10, [](X x) { return x(1) + x(2); }, 10}, product, product},
       .start = {0, 0}});
  ASSERT_TRUE(client.solves());
  EXPECT_NEAR(std::abs(client.x[0] - 5), std::sqrt(5.0), 1e-6);
}

TEST_P(Pitfalls, AFunctionMayBeUndefinedAtTheStart) {
  const Problem problem{.objective = [](X x) { return x(1) + x(2); },
                        .rows = {nonnegative([](X x) { return x(2) - 1 / (x(1) + 0.1) + 0.5; }),
                                 nonnegative([](X x) { return x(1) - 1 / square(x(2)) + 0.5; }),
                                 nonnegative([](X x) { return 4 / (x(1) + x(2) + 0.1) - 1; })},
                        .lower = {0, 0},
                        .start = {0, 0},
                        .optimum = 1.544972};
  EXPECT_TRUE(client_for(problem).solves());
}

// Newton's first step is e^50 = 5e21 long. The minimum is at 0.
TEST_P(Pitfalls, AFlatStartLeadsToNoAbsurdTrial) {
  Client client =
      client_for({.objective = [](X x) { return x(1) + exp(-x(1)); }, .start = {50}, .optimum = 1});
  EXPECT_TRUE(client.solves());
  for (const Call& call : client.calls) EXPECT_LE(std::abs(call.x[0]), 1e4);
}

// Both objectives fall without limit as x goes to 0.
TEST_P(Pitfalls, APoleIsNoMinimum) {
  for (const Formula& objective :
       {Formula([](X x) { return log(x(1)); }), Formula([](X x) { return -1 / x(1); })}) {
    for (const bool hessian : {true, false}) {
      Client client =
          client_for({.objective = objective, .lower = {0}, .start = {1}}, {.hessian = hessian});
      const weir_status status = client.solve();
      EXPECT_TRUE(status != WEIR_OK && status != WEIR_ACCEPTABLE) << client.x[0];
    }
  }
}

// The second row says x1 = x2, with a right-hand side that is zero but for rounding.
TEST_P(Pitfalls, ARoundedZeroIsNoSize) {
  EXPECT_TRUE(client_for({.objective = [](X x) { return -x(1) - 2 * x(2) - x(3); },
                          .rows = {{-infinity, [](X x) { return x(1) + x(3); }, 80},
                                   {9e-16, [](X x) { return x(1) - x(2); }, 9e-16}},
                          .lower = {0, 0, 0},
                          .start = {0, 0, 0},
                          .optimum = -240})
                  .solves());
}

TEST_P(Pitfalls, ATinyBoxIsNotAPoint) {
  EXPECT_TRUE(client_for({.objective = [](X x) { return 1e12 * x(1); },
                          .lower = {0.5e-12},
                          .upper = {1.5e-12},
                          .start = {1e-12},
                          .optimum = 0.5})
                  .solves());
}

}  // namespace
}  // namespace weir::test
