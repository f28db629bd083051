// With very many rows, the subproblems give what they would on all of them, in linear work.
#include "core/unlimited.h"
#include "subproblem/random_qp.h"
#include "subproblem/sqp_step.h"
#include "subproblem/steering_lp.h"

namespace weir::test {
namespace {

constexpr int few_variables = 4;
constexpr int many_rows = 2000;

double violation_at_zero(const Linearization& model) {
  double sum = 0;
  for (int k = few_variables; k < model.size(); ++k)
    sum += excess(0, model.lower[k], model.upper[k]);
  return sum;
}

// The violation is convex, so no nearby step may be much better either.
void expect_nearly_least_violation(const Linearization& model, const Vector& step, Random& random) {
  const double decrease = model.violation_decrease(step);
  for (int trial = 0; trial < 200; ++trial) {
    Vector other = step;
    add_scaled(other, std::pow(10, random.uniform(-3, 0)), random.vector(few_variables));
    for (int j = 0; j < few_variables; ++j)
      other[j] = std::clamp(other[j], model.lower[j], model.upper[j]);
    ASSERT_GE(1.06 * decrease + 1e-9, model.violation_decrease(other));
  }
}

TEST(RowGeneration, SolvesTheQpWithHardRows) {
  ASSERT_TRUE(RowGeneration::pays(few_variables, many_rows));
  for (int seed = 0; seed < 10; ++seed) {
    Random random(seed);
    const RandomQp qp(random, few_variables, many_rows, false);
    SqpStep step(few_variables, many_rows, unlimited());
    step.convexify(qp.model, identity(few_variables), RandomQp::radius);
    ASSERT_TRUE(step.predict(qp.model, infinity)) << seed;
    qp.expect_kkt(identity(few_variables), infinity, step.predictor);
  }
}

TEST(RowGeneration, TellsThatHardRowsConflict) {
  Random random(1);
  const RandomQp qp(random, few_variables, many_rows, true);
  SqpStep step(few_variables, many_rows, unlimited());
  step.convexify(qp.model, identity(few_variables), RandomQp::radius);
  EXPECT_FALSE(step.predict(qp.model, infinity));
}

TEST(RowGeneration, NearlySolvesTheElasticQp) {
  for (int seed = 0; seed < 5; ++seed) {
    Random random(seed);
    const RandomQp qp(random, few_variables, many_rows, true);
    SqpStep step(few_variables, many_rows, unlimited());
    step.convexify(qp.model, identity(few_variables), RandomQp::radius);
    ASSERT_TRUE(step.predict(qp.model, 1));
    QpSolution exact(few_variables, many_rows);
    ASSERT_TRUE(
        ConvexQp(few_variables, unlimited()).solve(qp.model, identity(few_variables), 1, exact));
    qp.expect_kkt(identity(few_variables), 1, exact);
    EXPECT_LE(qp.objective(identity(few_variables), 1, step.predictor.step),
              0.94 * qp.objective(identity(few_variables), 1, exact.step));
  }
}

TEST(RowGeneration, TheSteeringLpRemovesAllTheViolationThatItCan) {
  for (int seed = 0; seed < 10; ++seed) {
    Random random(seed);
    const bool conflicting = seed % 2 == 0;
    const RandomQp qp(random, few_variables, many_rows, conflicting);
    Vector step(few_variables);
    ASSERT_TRUE(SteeringLp(few_variables, unlimited()).solve(qp.model, step));
    if (conflicting) {
      expect_nearly_least_violation(qp.model, step, random);
    } else {
      EXPECT_NEAR(qp.model.violation_decrease(step), violation_at_zero(qp.model), 1e-5);
    }
  }
}

TEST(RowGeneration, TenTimesTheRowsTakeLittleMoreThanTenTimesTheWork) {
  for (const bool conflicting : {false, true}) {
    const auto work = [&](int m) {
      Random random(2);
      const RandomQp qp(random, few_variables, m, conflicting);
      Limits limits;
      SqpStep step(few_variables, m, limits);
      step.convexify(qp.model, identity(few_variables), RandomQp::radius);
      EXPECT_TRUE(step.predict(qp.model, 1));
      EXPECT_TRUE(SteeringLp(few_variables, limits).solve(qp.model, step.predictor.step));
      return limits.work();
    };
    EXPECT_LT(work(10 * many_rows), 15 * work(many_rows));
  }
}

}  // namespace
}  // namespace weir::test
