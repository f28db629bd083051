#include "linalg/active_factors.h"

#include <gtest/gtest.h>

#include "core/unlimited.h"
#include "linalg/random.h"

namespace weir::test {
namespace {

constexpr int factor_order = 7;

SparseRow as_row(const Vector& normal) {
  static constexpr int columns[factor_order] = {0, 1, 2, 3, 4, 5, 6};
  return {columns, normal};
}

Matrix null_basis(const ActiveFactors& factors) {
  Matrix z(factor_order, factors.free());
  for (int k = 0; k < factors.free(); ++k) copy(factors.null_column(k), z.column(k));
  return z;
}

void expect_factors(const ActiveFactors& factors, const std::vector<Vector>& active) {
  const Matrix z = null_basis(factors);
  EXPECT_LT(distance(sandwich(z, identity(factor_order), z), identity(factors.free())), 1e-12);
  for (int position = 0; position < length(active); ++position) {
    Vector projection(factors.free());
    factors.project(active[position], projection);
    EXPECT_LT(max_norm(projection), 1e-12);
    Vector coefficients(active.size());
    factors.coefficients(active[position], coefficients);
    coefficients[position] -= 1;
    EXPECT_LT(max_norm(coefficients), 1e-8);
  }
}

TEST(ActiveFactors, StayValidAsNormalsComeAndGo) {
  Random random(1);
  ActiveFactors factors(factor_order, unlimited());
  factors.reset(identity(factor_order));
  std::vector<Vector> active;
  for (int change = 0; change < 300; ++change) {
    if (length(active) == factor_order || (!active.empty() && random.chance(0.4))) {
      const int position = random.integer(0, length(active) - 1);
      factors.remove(position);
      active.erase(active.begin() + position);
    } else {
      active.push_back(random.vector(factor_order));
      ASSERT_GT(factors.stage(as_row(active.back())), 0);
      factors.add_staged();
    }
    expect_factors(factors, active);
  }
}

TEST(ActiveFactors, RecognizeDependentAndZeroNormals) {
  Random random(2);
  ActiveFactors factors(factor_order, unlimited());
  factors.reset(identity(factor_order));
  Vector combination(factor_order, 0);
  EXPECT_EQ(factors.stage(as_row(combination)), 0);
  for (int k = 0; k < 3; ++k) {
    const Vector normal = random.vector(factor_order);
    add_scaled(combination, k + 1, normal);
    factors.stage(as_row(normal));
    factors.add_staged();
  }
  EXPECT_EQ(factors.stage(as_row(combination)), 0);
}

TEST(ActiveFactors, KeepTheProjectedHessian) {
  Random random(3);
  const Matrix hessian = random.symmetric(factor_order, 4, 3);
  Matrix projected = hessian;
  ActiveFactors factors(factor_order, unlimited());
  factors.reset(identity(factor_order));
  for (int active = 1; active < factor_order; ++active) {
    factors.stage(as_row(random.vector(factor_order)));
    factors.add_staged(&projected);
    const Matrix expected = sandwich(null_basis(factors), hessian, null_basis(factors));
    for (int j = active; j < factor_order; ++j) {
      for (int i = active; i < factor_order; ++i)
        EXPECT_NEAR(projected(i, j), expected(i - active, j - active), 1e-12);
    }
  }
}

TEST(Compress, SortsMergesAndSkips) {
  std::vector<int> entry_of;
  const Pattern pattern = compress({{2, 0, -1, 2, 2}, {1, 1, 0, 0, 1}}, 3, 2, entry_of);
  EXPECT_EQ(pattern.starts, (std::vector{0, 1, 1, 3}));
  EXPECT_EQ(pattern.columns, (std::vector{1, 0, 1}));
  EXPECT_EQ(entry_of, (std::vector{2, 0, -1, 1, 2}));
}

}  // namespace
}  // namespace weir::test
