// The sparse subproblems on random QPs, against the KKT conditions that define their solutions.
#include <gtest/gtest.h>

#include "evaluation/evaluated_problem.h"
#include "subproblem/random_qp.h"
#include "subproblem/sparse_subproblems.h"

namespace weir::test::sparse_qps {
namespace {

constexpr int seeds = 200;
constexpr double penalty = 3;

// Its Hessian is the matrix in the user data. No other callback is ever called.
Problem problem_with_hessian(int n, int m) {
  Problem problem(n, m);
  problem.objective = [](int, const double*, int, double*, void*) { return 0; };
  problem.gradient = [](int, const double*, int, double*, void*) { return 0; };
  problem.jacobian = [](int, const double*, int, int, int, int*, int*, double*, void*) {
    return 0;
  };
  problem.hessian = [](int, const double*, int, double, int, const double*, int, int size, int*,
                       int*, double* values, void* matrix) {
    std::copy_n(static_cast<Matrix*>(matrix)->entries().begin(), size, values);
    return 1;
  };
  problem.nonzeros[Quantity::jacobian] = problem.nonzeros[Quantity::hessian] = dense_layout;
  return problem;
}

struct Case {
  Case(int seed, bool conflicting, int negative_terms)
      : random(seed),
        n(random.integer(2, 20)),
        m(random.integer(1, 20)),
        qp(random, n, m, conflicting),
        hessian(random.symmetric(n, n + 2, negative_terms * n)),
        evaluated(problem_with_hessian(n, m), &hessian),
        system({evaluated.scaled, evaluated.evaluator, evaluated.hessians}),
        subproblems(evaluated.scaled, system),
        point(evaluated.hessians.make_iterate()),
        no_multipliers(n + m) {
    point.jacobian.values = qp.jacobian.values;
    subproblems.reset({});
    EXPECT_TRUE(subproblems.move_to(point, no_multipliers));
    subproblems.convexify(qp.model, RandomQp::radius);
  }

  Random random;
  int n;
  int m;
  RandomQp qp;
  Matrix hessian;
  EvaluatedProblem evaluated;
  KktSystem system;
  SparseSubproblems subproblems;
  Iterate point;
  Vector no_multipliers;
};

// Where the working set is degenerate, the interior-point method's solution is taken as it is.
constexpr double tolerance = 1e-5;

TEST(SparseQp, ThePredictorSolvesAConvexQpWithHardRows) {
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    Case test(seed, false, 0);
    ASSERT_TRUE(test.subproblems.predict(test.qp.model, infinity));
    EXPECT_EQ(test.subproblems.modification(), 0);
    test.qp.expect_kkt(test.hessian, infinity, test.subproblems.predictor(), tolerance);
  }
}

TEST(SparseQp, ThePredictorSolvesAnElasticQpWhoseRowsConflict) {
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    Case test(seed, true, 0);
    ASSERT_TRUE(test.subproblems.predict(test.qp.model, penalty));
    test.qp.expect_kkt(test.hessian, penalty, test.subproblems.predictor(), tolerance);
  }
}

// Many of these QPs have active normals that are dependent, and so have multipliers of any size.
TEST(SparseQp, TheInteriorPointMethodKeepsSuchMultipliersFarBelowThePenalty) {
  constexpr double huge_penalty = 1e6;
  for (int seed = 0; seed < seeds; ++seed) {
    Case test(seed, false, 0);
    ConvexifiedKkt kkt(test.system, test.n, test.m);
    kkt.reset(false);
    ASSERT_TRUE(kkt.load(test.point, test.no_multipliers));
    kkt.begin_qp(test.qp.model, RandomQp::radius);
    QpSolution solution(test.n, test.m);
    InteriorQp interior(kkt, test.n, test.m, test.evaluated.limits);
    ASSERT_TRUE(interior.solve(test.qp.model, huge_penalty, test.no_multipliers, solution)) << seed;
    EXPECT_LT(max_norm(solution.multipliers), huge_penalty / 20) << "seed " << seed;
  }
}

TEST(SparseQp, HardRowsThatContradictEachOtherAreRefused) {
  Case test(1, false, 0);
  Linearization& model = test.qp.model;
  model.lower[test.n] = model.upper[test.n] =
      2 * RandomQp::radius * one_norm(model.normal(test.n).values) + 1;
  EXPECT_FALSE(test.subproblems.predict(model, infinity));
}

TEST(SparseQp, WithAnIndefiniteHessianTheAcceleratorIsNoHigherThanThePredictor) {
  int improved = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    Case test(seed, true, 1);
    SparseSubproblems& subproblems = test.subproblems;
    ASSERT_TRUE(subproblems.predict(test.qp.model, penalty));
    subproblems.accelerate(test.qp.model, penalty, RandomQp::radius);
    const double before = test.qp.objective(test.hessian, penalty, subproblems.predictor().step);
    const double after = test.qp.objective(test.hessian, penalty, subproblems.accelerator().step);
    EXPECT_LE(after, before + tolerance);
    improved += after < before - tolerance ? 1 : 0;
  }
  EXPECT_GT(improved, 0);
}

}  // namespace
}  // namespace weir::test::sparse_qps
