// Starts that are far from the solution, for the barrier method.
#include "support/client.h"

namespace weir::test {
namespace {

// A mass at rest is to come to rest this far away, as soon as a force of at most 1 allows. Pushing
// for half the time and braking for the other half takes twice the root of the distance, and the
// steps below are exact for that. The variables are the time, then each stage's force, speed and
// place.
Problem least_time(int stages, double distance, double first_time) {
  Problem problem{.objective = [](X x) { return x(1); },
                  .lower = {0},
                  .upper = {infinity},
                  .start = {first_time},
                  .optimum = 2 * std::sqrt(distance)};
  for (int k = 0; k < stages; ++k) {
    const int force = 2 + 3 * k;
    const auto before = [=](X x, int offset) { return k == 0 ? Dual() : x(force + offset - 3); };
    const double share = 1.0 / stages;
    problem.rows.push_back(
        zero([=](X x) { return x(force + 1) - before(x, 1) - share * x(1) * x(force); }));
    problem.rows.push_back(zero([=](X x) {
      return x(force + 2) - before(x, 2) - share / 2 * x(1) * (before(x, 1) + x(force + 1));
    }));
    problem.lower.insert(problem.lower.end(), {-1, 0, 0});
    problem.upper.insert(problem.upper.end(), {1, infinity, infinity});
    problem.start.insert(problem.start.end(), {0, 0, 0});
  }
  const int last = problem.n();
  problem.rows.push_back(zero([=](X x) { return x(last - 1); }));
  problem.rows.push_back(zero([=](X x) { return x(last) - distance; }));
  return problem;
}

TEST(FarStart, AFinalTimeThatIsMuchTooShortIsFoundInFewIterations) {
  for (const double distance : {1e1, 1e3, 1e4}) {
    Client client(least_time(10, distance, 0.1), {}, "interior-point");
    EXPECT_TRUE(client.solves()) << distance;
    EXPECT_LT(client.value("iterations"), 100) << distance;
  }
}

// The first scaling stresses the wrong rows here, and restoration crawls along them.
TEST(FarStart, ARestorationThatCrawlsIsGivenUp) {
  EXPECT_TRUE(Client(least_time(10, 1e5, 0.1), {}, "interior-point").solves());
}

// Newton's method needs a step or two, and each evaluation may be a hundred times as far out.
TEST(FarStart, ANearlyQuadraticProblemIsNotHeldUpByTheTrialRegion) {
  constexpr double goal = 1e5;
  const auto cost = [](const Dual& x) {
    return square(x - goal) + 1e-13 * square(square(x - goal));
  };
  Client client({.objective = [=](X x) { return cost(x(1)) + cost(x(2)); },
                 .lower = {0, 0},
                 .start = {1, 2},
                 .optimum = 0},
                {}, "interior-point");
  client.set("nlp_scaling_method", "none");
  EXPECT_TRUE(client.solves());
  EXPECT_LE(client.count(Callback::objective), 12);
}

}  // namespace
}  // namespace weir::test
