#include "subproblem/steering_lp.h"

#include "core/unlimited.h"
#include "subproblem/cauchy.h"
#include "subproblem/convex_qp.h"
#include "subproblem/random_qp.h"

namespace weir::test {
namespace {

TEST(SteeringLp, RemovesAllViolationWhereTheRowsCanBeMet) {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const int n = random.integer(1, 10);
    const RandomQp qp(random, n, random.integer(0, 15), false);
    Vector step(n);
    ASSERT_TRUE(SteeringLp(n, unlimited()).solve(qp.model, step)) << seed;
    EXPECT_NEAR(qp.model.violation_decrease(step), qp.model.violation_decrease(qp.planted), 1e-8)
        << seed;
  }
}

// With g = 0 and B = I, the elastic QP's violation is within |s|^2 / (2 penalty) of the least.
TEST(SteeringLp, MatchesTheElasticQpAtALargePenalty) {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const int n = random.integer(1, 8);
    const int m = random.integer(1, 15);
    RandomQp qp(random, n, m, true);
    fill(qp.gradient, 0);
    Vector step(n);
    ASSERT_TRUE(SteeringLp(n, unlimited()).solve(qp.model, step)) << seed;
    for (int j = 0; j < n; ++j) EXPECT_EQ(excess(step[j], qp.model.lower[j], qp.model.upper[j]), 0);
    QpSolution elastic(n, m);
    ASSERT_TRUE(ConvexQp(n, unlimited()).solve(qp.model, identity(n), 1e6, elastic)) << seed;
    EXPECT_NEAR(qp.model.violation_decrease(step), qp.model.violation_decrease(elastic.step), 1e-4)
        << seed;
  }
}

TEST(SteeringLp, SeesAViolationFarBelowTheTolerancesOfGlpk) {
  Random random(1);
  RandomQp qp(random, 1, 1, false);
  qp.jacobian.values = {2};
  qp.model.lower = {-5, 1e-13};
  qp.model.upper = {5, 1e-13};
  Vector step(1);
  ASSERT_TRUE(SteeringLp(1, unlimited()).solve(qp.model, step));
  EXPECT_NEAR(step[0], 5e-14, 1e-20);
}

TEST(PenaltyCauchy, FindsTheBestSizeAlongTheStep) {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const RandomQp qp(random, 4, 8, true);
    const Vector step = random.vector(4);
    const double curvature = random.uniform(-5, 10);
    const auto decrease = [&](double size) {
      Vector part = step;
      scale(part, size);
      return 2 * qp.model.violation_decrease(part) - dot(qp.gradient, part) -
             0.5 * size * size * curvature;
    };
    const CauchyPoint point = PenaltyCauchy(8).find(qp.model, step, curvature, 2);
    EXPECT_NEAR(point.decrease, decrease(point.size), 1e-12) << seed;
    for (int k = 0; k <= 50; ++k) EXPECT_LE(decrease(k / 50.0), point.decrease + 1e-12) << seed;
  }
}

}  // namespace
}  // namespace weir::test
