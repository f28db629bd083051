// Functions that are rounded, noisy or unreliable. The optima are the published ones.
#include <random>

#include "stress/paths.h"
#include "stress/rounds.h"

namespace weir::test {
namespace {

double to_six_digits(double value) {
  if (value == 0) return 0;
  const double unit = std::pow(10, std::floor(std::log10(std::abs(value))) - 5);
  return std::round(value / unit) * unit;
}

bool gives_values(Callback kind) {
  return kind == Callback::objective || kind == Callback::constraints;
}

void spoil_values(Client& client, auto spoil) {
  client.intercept = [spoil](Callback kind, const double*, std::span<double> values) mutable {
    for (double& value : values) value = gives_values(kind) ? spoil(value) : value;
    return true;
  };
}

// By the exact functions.
testing::AssertionResult is_near_optimum(const Client& client, double tolerance) {
  const Problem& problem = client.problem;
  const double objective = problem.objective({client.x.data()}).value;
  double violation = 0;
  for (const Row& row : problem.rows) {
    const double value = row.formula({client.x.data()}).value;
    const double nearest = std::clamp(value, row.lower, row.upper);
    violation = std::max(violation, std::abs(value - nearest) / std::max(1.0, std::abs(nearest)));
  }
  if (std::abs(objective - problem.optimum) <=
          tolerance * std::max(1.0, std::abs(problem.optimum)) &&
      violation <= tolerance)
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << "objective " << objective << ", violation " << violation;
}

bool has_converged(weir_status status) {
  return status == WEIR_OK || status == WEIR_ACCEPTABLE || status == WEIR_NOISE_LIMITED;
}

WEIR_SUITE_FOR_EACH_METHOD(Noise);

TEST_P(Noise, SixDigitsAreEnoughWithoutDerivatives) {
  Client client = client_for(typical());
  limit_to(Order::values, client);
  spoil_values(client, to_six_digits);
  EXPECT_TRUE(client.said(client.solve(), WEIR_NOISE_LIMITED, {"uncertain by about"}));
  EXPECT_TRUE(is_near_optimum(client, 1e-4));
  EXPECT_EQ(client.error().find("derivatives"), std::string::npos);
  EXPECT_LT(client.count(Callback::objective), 500);
}

TEST_P(Noise, SinglePrecisionValuesDoNotStopExactGradients) {
  Client client = client_for(typical());
  limit_to(Order::first, client);
  spoil_values(client, [](double value) { return static_cast<float>(value); });
  EXPECT_TRUE(has_converged(client.solve())) << client.error();
  EXPECT_TRUE(is_near_optimum(client, 1e-5));
}

TEST_P(Noise, GradientsOfFourDigitsGiveAnObjectiveOfSix) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    Client client = client_for(typical());
    limit_to(Order::first, client);
    std::mt19937 random(seed);
    std::uniform_real_distribution error(1 - 1e-4, 1 + 1e-4);
    client.intercept = [&](Callback kind, const double*, std::span<double> values) {
      for (double& value : values) value *= gives_values(kind) ? 1 : error(random);
      return true;
    };
    EXPECT_TRUE(has_converged(client.solve())) << seed << ": " << client.error();
    EXPECT_TRUE(is_near_optimum(client, 1e-6)) << seed;
  }
}

TEST_P(Noise, ASimulatorThatFailsOneTimeInTenIsSurvived) {
  for (unsigned seed = 0; seed < 5; ++seed) {
    Client client = client_for(typical());
    limit_to(Order::values, client);
    std::mt19937 random(seed);
    client.intercept = [&](Callback kind, const double*, std::span<double>) {
      return kind != Callback::objective || random() % 10 != 0;
    };
    EXPECT_TRUE(has_converged(client.solve())) << seed << ": " << client.error();
    EXPECT_TRUE(is_near_optimum(client, 1e-5)) << seed;
  }
}

Problem valley(double offset) {
  return {.objective =
              [=](X x) { return offset + square(x(1) - 1) + 10 * square(x(2) - square(x(1))); },
          .start = {-1, 2},
          .optimum = offset};
}

TEST(RandomNoise, IsMeasuredAndBoundsTheError) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    const double deviation = std::pow(10, -4.0 - seed % 5);
    Client client(valley(3));
    limit_to(Order::values, client);
    spoil_values(client, [random = std::mt19937(seed), deviation](double value) mutable {
      return value + std::normal_distribution(0.0, deviation)(random);
    });
    ASSERT_EQ(client.solve(), WEIR_NOISE_LIMITED) << seed << ": " << client.error();
    EXPECT_TRUE(is_near_optimum(client, 30 * deviation)) << seed;
    EXPECT_NEAR(std::log10(client.value("objective_noise") / deviation), 0, 1.5) << seed;
  }
}

TEST(FunctionPrecision, IsTakenAsGiven) {
  Client client(valley(3));
  limit_to(Order::values, client);
  spoil_values(client, to_six_digits);
  client.set("function_precision", "2e-6");
  ASSERT_EQ(client.solve(), WEIR_NOISE_LIMITED);
  EXPECT_NEAR(client.value("objective_noise"), 3e-6, 1e-8);
  EXPECT_TRUE(is_near_optimum(client, 1e-4));
}

// At zero, rounding to so many digits changes nothing.
TEST(RoundedValues, AreNoticedAfterAStartAtZero) {
  Client client({.objective = [](X x) { return x(1) * (x(1) - 6) + x(2) * (x(2) - 2 + x(1)); },
                 .start = {0, 0},
                 .optimum = -28.0 / 3});
  limit_to(Order::values, client);
  spoil_values(client, to_six_digits);
  EXPECT_TRUE(has_converged(client.solve()));
  EXPECT_TRUE(is_near_optimum(client, 1e-5));
  EXPECT_LT(client.count(Callback::objective), 150);
}

// The sum of absolute deviations from a line has exact values and slopes, but kinks.
TEST(Kinks, AreNotCalledNoise) {
  for (int seed = 0; seed < 10; ++seed) {
    std::mt19937 engine(seed);
    Numbers data(15);
    for (double& datum : data) datum = draw(engine, 1e3, 1e3 + 10);
    const Formula deviations = [data](X x) {
      Dual sum(0);
      for (int i = 0; i < std::ssize(data); ++i) {
        const Dual deviation = x(1) + i * x(2) - data[i];
        sum = sum + std::copysign(1.0, deviation.value) * deviation;
      }
      return sum;
    };
    Client client({.objective = deviations, .start = {0, 0}}, {.hessian = seed % 2 == 0});
    client.set("max_iter", "300");
    EXPECT_NE(client.solve(), WEIR_NOISE_LIMITED) << seed;
    EXPECT_EQ(client.value("objective_noise"), 0) << seed;
  }
}

TEST(WrongGradient, IsNotCalledNoise) {
  Client client(valley(3));
  limit_to(Order::first, client);
  client.intercept = [](Callback kind, const double*, std::span<double> values) {
    if (kind == Callback::gradient) values[0] += 2;
    return true;
  };
  EXPECT_NE(client.solve(), WEIR_NOISE_LIMITED);
}

}  // namespace
}  // namespace weir::test
