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

// (1, 2)(1, 2)' / 10 as a product of two nonnegative vectors. The origin is a saddle, and is where
// a long first step ends.
TEST(PitfallsOfAuto, AFactorizationWithoutAHessianDoesNotEndAtTheOrigin) {
  const auto misfit = [](X x) {
    return square(x(1) * x(3) - 0.1) + square(x(1) * x(4) - 0.2) + square(x(2) * x(3) - 0.2) +
           square(x(2) * x(4) - 0.4);
  };
  for (const double start : {0, 1, 2}) {
    Client client(
        {.objective = misfit, .lower = Numbers(4, 0), .start = Numbers(4, start), .optimum = 0},
        {.hessian = false});
    EXPECT_TRUE(client.solves()) << start;
  }
}

// Arrhenius's law, fitted to exact rates. The rates vanish for a large activation energy x2, and
// are huge for a negative one.
Problem arrhenius_fit(Numbers start) {
  const auto misfit = [](X x) {
    Dual sum(0);
    for (int kelvin = 300; kelvin <= 420; kelvin += 10) {
      const double slope = -1 / (8.314 * kelvin);
      sum = sum + square(x(1) * exp(slope * x(2)) - 4e9 * std::exp(slope * 7e4));
    }
    return sum;
  };
  return {.objective = misfit, .start = std::move(start)};
}

TEST(PitfallsOfAuto, NeitherAPlateauNorAnOutlierEndsAFitWithoutAHessian) {
  for (const Numbers& start : {Numbers{1e8, 6e4}, Numbers{1e10, 7e4}, Numbers{1e9, 5e4}}) {
    for (const char* gradient : {"exact", "finite-difference-values"}) {
      SCOPED_TRACE(testing::Message() << start[0] << " " << gradient);
      Client client(arrhenius_fit(start), {.hessian = false});
      client.set("gradient_approximation", gradient);
      const weir_status status = client.solve();
      EXPECT_TRUE(status == WEIR_OK || status == WEIR_ACCEPTABLE || status == WEIR_NOISE_LIMITED);
      EXPECT_NEAR(client.x[1], 7e4, 70);
    }
  }
}

// A Poisson regression on raw covariates. Each count is its own mean, so the likelihood is largest
// at the true coefficients. A long step makes the exponential huge.
TEST(PitfallsOfAuto, ARegressionWithoutAHessianSurvivesAnExponentialThatBlowsUp) {
  const Numbers truth = {-2, 0.02, 1e-5};
  const auto deviance = [&](X x) {
    Dual sum(0);
    for (int i = 0; i < 40; ++i) {
      const double age = 20 + (i * 7) % 50;
      const double mileage = 5e3 * (1 + (i * 11) % 37);
      const Dual predictor = x(1) + age * x(2) + mileage * x(3);
      const double count = std::exp(truth[0] + age * truth[1] + mileage * truth[2]);
      sum = sum + exp(predictor) - count * predictor;
    }
    return sum;
  };
  for (const double factor : {2, 3, 4, 5, 6, 7, 8, 9, 10}) {
    Client client({.objective = deviance, .start = {-2, factor * truth[1], factor * truth[2]}},
                  {.hessian = false});
    EXPECT_EQ(client.solve(), WEIR_OK) << factor;
    for (int j = 0; j < 3; ++j) EXPECT_NEAR(client.x[j] / truth[j], 1, 1e-4) << factor;
    EXPECT_LT(client.count(Callback::objective), 300) << factor;
  }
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
