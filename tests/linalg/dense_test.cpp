#include <gtest/gtest.h>

#include "core/unlimited.h"
#include "linalg/cholesky.h"
#include "linalg/eigen.h"
#include "linalg/lapack.h"
#include "linalg/random.h"

namespace weir::test {
namespace {

// On both sides of the switch from the inline kernels to LAPACK.
constexpr int orders[] = {1, 2, 3, 5, 12, largest_inline_order, largest_inline_order + 1, 50};

Matrix upper_part(Matrix a) {
  for (int j = 0; j < a.columns(); ++j) fill(a.column(j).subspan(j + 1), 0);
  return a;
}

TEST(Cholesky, AgreesWithLapackAndInverts) {
  Random random(1);
  for (const int n : orders) {
    const Matrix a = random.symmetric(n, 2 * n + 2);
    Matrix u = a;
    ASSERT_TRUE(cholesky(u, unlimited()));
    Matrix reference = a;
    int info = 0;
    dpotrf_("U", &n, reference.entries().data(), &n, &info, 1);
    EXPECT_LT(distance(u, reference), 1e-12);
    EXPECT_LT(distance(sandwich(upper_part(u), identity(n), upper_part(u)), a), 1e-12);
    invert_upper(u, unlimited());
    EXPECT_LT(distance(sandwich(upper_part(u), a, upper_part(u)), identity(n)), 1e-12);
  }
}

TEST(Cholesky, RefusesIndefiniteAndNanMatrices) {
  Random random(2);
  for (const int n : orders) {
    Matrix indefinite = random.symmetric(n, n - 1, 1);
    EXPECT_FALSE(cholesky(indefinite, unlimited()));
    Matrix spoiled = identity(n);
    spoiled(0, n - 1) = std::nan("");
    EXPECT_FALSE(cholesky(spoiled, unlimited()));
  }
}

Vector lapack_eigenvalues(Matrix a) {
  const int n = a.rows();
  const int size = 2 * n + 1;
  Vector values(n);
  Vector work(size);
  int integer_work = 0;
  const int one = 1;
  int info = 0;
  dsyevd_("N", "L", &n, a.entries().data(), &n, values.data(), work.data(), &size, &integer_work,
          &one, &info, 1, 1);
  return values;
}

void expect_decomposes(const Matrix& a) {
  const int n = a.rows();
  const double tolerance = 1e-13 * n * max_norm(a.entries());
  SymmetricEigen eigen(n, unlimited());
  Matrix vectors = a;
  ASSERT_TRUE(eigen.decompose(vectors));
  EXPECT_LT(distance(sandwich(vectors, identity(n), vectors), identity(n)), 1e-13);
  EXPECT_LE(distance(sandwich(vectors, a, vectors), diagonal(eigen.values())), tolerance);
  Vector sorted(eigen.values().begin(), eigen.values().end());
  std::ranges::sort(sorted);
  EXPECT_LE(distance(diagonal(sorted), diagonal(lapack_eigenvalues(a))), tolerance);
}

TEST(SymmetricEigen, DecomposesAtAnyRankAndScale) {
  Random random(3);
  for (const int n : orders) {
    for (const double size : {1e-200, 1.0, 1e200}) {
      Matrix a = random.symmetric(n, random.integer(0, n), random.integer(0, n));
      scale(a.entries(), size);
      expect_decomposes(a);
    }
  }
}

TEST(SymmetricEigen, DecomposesZeroRepeatedGradedAndBilinearMatrices) {
  Random random(4);
  for (const int n : orders) {
    expect_decomposes(Matrix(n, n));
    expect_decomposes(identity(n));
    Vector grades(n);
    Matrix bilinear(n, n);
    for (int j = 0; j < n; ++j) {
      grades[j] = std::pow(1e-3, j);
      bilinear(j, n - 1 - j) = 1;
    }
    expect_decomposes(bilinear);
    expect_decomposes(sandwich(diagonal(grades), random.symmetric(n, n, n), diagonal(grades)));
  }
}

}  // namespace
}  // namespace weir::test
