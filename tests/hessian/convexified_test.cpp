#include "hessian/convexified.h"

#include <gtest/gtest.h>

#include "core/unlimited.h"
#include "linalg/random.h"

namespace weir::test {
namespace {

TEST(ConvexifiedHessian, LeavesADefiniteMatrixAlone) {
  Random random(1);
  for (const int n : {1, 4, 40}) {
    const Matrix hessian = random.symmetric(n, 3 * n);
    ConvexifiedHessian convexified(n, unlimited());
    convexified.compute(hessian, 1e-8);
    EXPECT_EQ(convexified.modification(), 0);
    const Matrix& q = convexified.inverse_root();
    EXPECT_LT(distance(sandwich(q, hessian, q), identity(n)), 1e-10);
  }
}

// x0 x2 has the eigenvalues 1 and -1, so its block becomes the identity.
TEST(ConvexifiedHessian, FlipsNegativeEigenvaluesAndRaisesSmallOnes) {
  Matrix hessian = diagonal(Vector{0, -4, 0, 0});
  hessian(0, 2) = hessian(2, 0) = 1;
  ConvexifiedHessian convexified(4, unlimited());
  convexified.compute(hessian, 0.25);
  const Matrix& q = convexified.inverse_root();
  EXPECT_LT(distance(sandwich(q, diagonal(Vector{1, 4, 1, 0.25}), q), identity(4)), 1e-14);
  EXPECT_NEAR(convexified.curvature(Vector{1, 2, 3, 4}), 1 + 16 + 9 + 4, 1e-13);
  EXPECT_DOUBLE_EQ(convexified.modification(), 8);
}

TEST(ConvexifiedHessian, NeverHasLessCurvatureThanTheHessian) {
  Random random(2);
  for (int trial = 0; trial < 50; ++trial) {
    const int n = random.integer(1, 40);
    const Matrix hessian = random.symmetric(n, random.integer(0, n), random.integer(0, n));
    ConvexifiedHessian convexified(n, unlimited());
    convexified.compute(hessian, 1e-3);
    const Vector step = random.vector(n);
    Vector image(n);
    hessian.multiply(step, image);
    EXPECT_GE(convexified.curvature(step), std::abs(dot(step, image)) - 1e-10);
    EXPECT_NEAR(convexified.curvature(convexified.inverse_root().column(n / 2)), 1, 1e-9);
  }
}

}  // namespace
}  // namespace weir::test
