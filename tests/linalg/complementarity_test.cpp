#include "linalg/complementarity.h"

#include <gtest/gtest.h>

#include "linalg/random.h"

namespace weir::test {
namespace {

std::optional<int> solve(const Matrix& matrix, View right_side, Span z) {
  return solve_complementarity(
      {[&](View x, Span image) { matrix.multiply(x, image); }, right_side, 1e-20, 1e-10}, z);
}

// b = M z - w, for a planted z >= 0 and w >= 0 with z'w = 0. Every solution has that w.
TEST(Complementarity, FindsThePlantedSlacksOfRegularAndSingularMatrices) {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const int n = random.integer(1, 30);
    const Matrix matrix = random.symmetric(n, seed % 2 == 0 ? 2 * n : n / 2 + 1);
    Vector planted(n);
    Vector slacks(n);
    for (int i = 0; i < n; ++i) (random.chance(0.5) ? planted : slacks)[i] = random.uniform(0, 1);
    Vector right_side(n);
    matrix.multiply(planted, right_side);
    add_scaled(right_side, -1, slacks);

    Vector z(n);
    ASSERT_EQ(solve(matrix, right_side, z), std::nullopt) << "seed " << seed;
    Vector image(n);
    matrix.multiply(z, image);
    for (int i = 0; i < n; ++i) {
      EXPECT_GE(z[i], 0);
      EXPECT_NEAR(image[i] - right_side[i], slacks[i], 1e-7) << "seed " << seed;
    }
  }
}

TEST(Complementarity, SolvesThousandsOfIllConditionedConditions) {
  constexpr int n = 4000;
  const auto multiply = [](View z, Span image) {
    for (int i = 0; i < n; ++i)
      image[i] = 2.01 * z[i] - (i > 0 ? z[i - 1] : 0) - (i + 1 < n ? z[i + 1] : 0);
  };
  Random random(1);
  Vector planted(n);
  for (double& entry : planted) entry = std::max(random.uniform(-0.2, 1), 0.0);
  Vector right_side(n);
  multiply(planted, right_side);
  for (int i = 0; i < n; ++i) right_side[i] -= planted[i] == 0 ? random.uniform(0, 1) : 0;
  Vector z(n);
  ASSERT_EQ(solve_complementarity({multiply, right_side, 1e-20, 1e-10}, z), std::nullopt);
  add_scaled(z, -1, planted);
  EXPECT_LT(max_norm(z), 1e-7);
}

TEST(Complementarity, NamesAnEntryThatNoZCanMend) {
  Vector z(2);
  EXPECT_EQ(solve(diagonal(Vector{1, 0}), Vector{1, 2}, z), 1);
}

}  // namespace
}  // namespace weir::test
