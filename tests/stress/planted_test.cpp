// Generated problems whose answer is known by construction.
#include <numeric>

#include "stress/rounds.h"
#include "support/methods.h"

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(Planted);

// In d = x - solution: slopes . d + bend |d|^2, times a factor.
Formula bowl(const Numbers& solution, const Numbers& slopes, double bend, double factor) {
  return [=](X x) {
    Dual sum;
    for (size_t j = 0; j < solution.size(); ++j) {
      const Dual d = x(static_cast<int>(j) + 1) - solution[j];
      sum = sum + d * (slopes[j] + bend * d);
    }
    return factor * sum;
  };
}

struct Generator {
  Generator(int seed, bool equalities) : engine(seed), equalities_only(equalities) {}

  Numbers vector(double size) {
    Numbers result(n);
    for (double& entry : result) entry = size * draw(engine);
    return result;
  }
  bool chance(double probability) { return draw(engine, 0, 1) < probability; }

  // Convex, so that its KKT point is its only solution. Every row is active there. Some have a zero
  // multiplier, some repeat the one before, and there may be more of them than variables.
  Problem solvable(double decades) {
    Problem problem{.start = vector(5)};
    Numbers gradient(n, 0);
    Numbers slopes = vector(1);
    const Numbers inward = vector(1);
    for (int i = static_cast<int>(engine() % (n + 3)); i > 0; --i) {
      if (!chance(0.25)) slopes = vector(1);
      const bool equality = equalities_only || chance(0.2);
      // With an equality there may be no interior, where only linear rows are sure of multipliers.
      const double bend = equalities_only || linear ? 0 : draw(engine, 0, 1);
      if (equality && !equalities_only && !linear) continue;
      if (std::inner_product(slopes.begin(), slopes.end(), inward.begin(), 0.0) > 0)
        std::ranges::transform(slopes, slopes.begin(), std::negate());
      const double multiplier = chance(0.3) ? 0 : draw(engine, 0, 2);
      for (int j = 0; j < n; ++j) gradient[j] -= multiplier * slopes[j];
      problem.rows.push_back({equality ? 0 : -infinity,
                              bowl(solution, slopes, bend, std::pow(10, decades * draw(engine))),
                              0});
    }
    problem.objective = bowl(solution, gradient, 1, std::pow(10, decades * draw(engine)));
    return problem;
  }

  std::mt19937 engine;
  bool equalities_only;
  int n = 2 + static_cast<int>(engine() % 5);
  bool linear = chance(0.5);
  Numbers solution = vector(3);
};

// Without strict complementarity, x is only as accurate as the square root of the residuals.
TEST_P(Planted, SolutionsAreFoundThoughDegenerateRankDeficientOrBadlyScaled) {
  for (int seed = 0; seed < rounds(60); ++seed) {
    SCOPED_TRACE(seed);
    Generator generator(seed, !takes(GetParam(), classic("hs071")));
    Client client = client_for(generator.solvable(seed % 2 == 0 ? 0 : 4));
    const weir_status status = client.solve();
    ASSERT_TRUE(status == WEIR_OK || status == WEIR_ACCEPTABLE) << client.error();
    EXPECT_TRUE(is_kkt_point(client.problem, client.answer(), status == WEIR_OK ? 1e-8 : 1e-6));
    for (int j = 0; j < generator.n; ++j) EXPECT_NEAR(client.x[j], generator.solution[j], 1e-2);
  }
}

TEST_P(Planted, InfeasibilityIsReported) {
  for (int seed = 0; seed < rounds(20); ++seed) {
    SCOPED_TRACE(seed);
    Generator generator(seed, !takes(GetParam(), classic("hs071")));
    Problem problem = generator.solvable(0);
    const Formula row = bowl(generator.solution, generator.vector(1), 0, 1);
    problem.rows.push_back({1, row, 1});
    problem.rows.push_back({2, row, 2});
    Client client = client_for(problem);
    client.capture_log();
    EXPECT_EQ(client.solve(), WEIR_INFEASIBLE) << client.log;
  }
}

// The last variable is in no row.
TEST_P(Planted, UnboundednessIsReported) {
  for (int seed = 0; seed < rounds(20); ++seed) {
    SCOPED_TRACE(seed);
    Generator generator(seed, !takes(GetParam(), classic("hs071")));
    Problem problem = generator.solvable(0);
    problem.start.push_back(0);
    problem.objective = [bounded = problem.objective, last = problem.n()](X x) {
      return bounded(x) - x(last);
    };
    EXPECT_EQ(client_for(problem).solve(), WEIR_UNBOUNDED);
  }
}

}  // namespace
}  // namespace weir::test
