#include "core/unlimited.h"
#include "hessian/convexified.h"
#include "linalg/cholesky.h"
#include "subproblem/ball_qp.h"
#include "subproblem/convex_qp.h"
#include "subproblem/local_qp.h"
#include "subproblem/random_qp.h"

namespace weir::test {
namespace {

bool solve_convex(const RandomQp& qp, const Matrix& hessian, double penalty, QpSolution& solution) {
  ConvexifiedHessian convexified(qp.model.n, unlimited());
  convexified.compute(hessian, 1e-6);
  return ConvexQp(qp.model.n, unlimited())
      .solve(qp.model, convexified.inverse_root(), penalty, solution);
}

void check_convex(bool conflicting, double penalty, bool random_start) {
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int n = random.integer(1, 12);
    const int m = random.integer(0, 20);
    const RandomQp qp(random, n, m, conflicting);
    const Matrix hessian = random.symmetric(n, n + 3);
    QpSolution solution(n, m);
    for (int k = 0; random_start && k < n + m; ++k) {
      solution.places[k] =
          static_cast<Place>(k < n ? random.integer(-1, 1) : random.integer(-2, 2));
    }
    ASSERT_TRUE(solve_convex(qp, hessian, penalty, solution));
    qp.expect_kkt(hessian, penalty, solution);
  }
}

TEST(ConvexQp, SolvesDegenerateAndRankDeficientProblems) { check_convex(false, infinity, false); }
TEST(ConvexQp, SolvesFromAnyActiveSet) { check_convex(false, infinity, true); }
TEST(ConvexQp, SolvesElasticProblemsWithConflictingRows) { check_convex(true, 3, false); }
TEST(ConvexQp, SolvesElasticProblemsFromAnyActiveSet) { check_convex(true, 0.5, true); }

TEST(ConvexQp, ReportsHardRowsThatCannotBeMet) {
  Random random(1);
  RandomQp qp(random, 3, 2, false);
  qp.jacobian.values = {1, 1, 0, 2, 2, 0};
  qp.model.lower = {-5, -5, -5, 1, -infinity};
  qp.model.upper = {5, 5, 5, infinity, 1};
  QpSolution solution(3, 2);
  EXPECT_FALSE(solve_convex(qp, identity(3), infinity, solution));
}

// Starts from the solution for another Hessian, which is feasible but has the wrong active set.
void check_local(bool elastic, bool convex) {
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int n = random.integer(1, 10);
    const int m = random.integer(0, 10);
    const RandomQp qp(random, n, m, elastic);
    const Matrix hessian = convex ? random.symmetric(n, n + 3) : random.symmetric(n, n / 2, n / 2);
    const double penalty = elastic ? 2 : infinity;
    QpSolution solution(n, m);
    ASSERT_TRUE(solve_convex(qp, identity(n), penalty, solution));
    const double before = qp.objective(hessian, 2, solution.step);
    LocalQp(n, unlimited())
        .improve(qp.model, hessian, penalty, {RandomQp::radius, Extent::solution}, solution);
    EXPECT_LE(qp.objective(hessian, 2, solution.step), before + 1e-9);
    for (int k = 0; k < (elastic ? n : n + m); ++k) {
      const double value = qp.model.normal(k).dot(solution.step);
      EXPECT_LT(excess(value, qp.model.lower[k], qp.model.upper[k]), 1e-9);
    }
    qp.expect_kkt(hessian, penalty, solution);
  }
}

TEST(LocalQp, SolvesConvexProblems) { check_local(false, true); }
TEST(LocalQp, SolvesConvexElasticProblems) { check_local(true, true); }
TEST(LocalQp, DescendsToAKktPointOfIndefiniteProblems) { check_local(false, false); }
TEST(LocalQp, DescendsToAKktPointOfIndefiniteElasticProblems) { check_local(true, false); }

// A global solution has (M + shift I) u = -r for a shift that makes M + shift I semidefinite, and
// that is 0 unless u is on the boundary.
TEST(BallQp, FindsTheGlobalSolutionAlsoInTheHardCase) {
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int n = random.integer(1, 8);
    const Matrix hessian = random.symmetric(n, random.integer(0, n + 2), random.integer(0, 2));
    Vector slopes = random.vector(n);
    if (seed % 5 == 0) fill(slopes, 0);
    const double radius = random.uniform(0.1, 10);
    BallQp qp(n, unlimited());
    qp.matrix = hessian;
    ASSERT_TRUE(qp.decompose());
    Vector u(n);
    qp.solve(slopes, radius, u);
    EXPECT_LE(two_norm(u), radius * (1 + 1e-7));
    Vector residual = slopes;
    hessian.add_product(u, residual);
    const double shift = two_norm(u) < radius * (1 - 1e-7) ? 0 : -dot(residual, u) / dot(u, u);
    add_scaled(residual, shift, u);
    EXPECT_LT(max_norm(residual), 1e-7);
    EXPECT_GT(shift, -1e-7);
    Matrix shifted = hessian;
    for (int j = 0; j < n; ++j) shifted(j, j) += shift + 1e-6;
    EXPECT_TRUE(cholesky(shifted, unlimited()));
  }
}

}  // namespace
}  // namespace weir::test
