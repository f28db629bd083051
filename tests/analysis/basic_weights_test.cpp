#include "analysis/basic_weights.h"

#include <gtest/gtest.h>

#include <random>

namespace weir {
namespace {

TEST(BasicWeights, KeepTheSumWithNoMoreColumnsThanRows) {
  std::mt19937 random(1);
  std::normal_distribution<double> normal;
  Limits limits;
  for (int height = 1; height <= 12; ++height) {
    std::vector<Vector> columns(3 * static_cast<size_t>(height), Vector(height));
    for (Vector& column : columns) std::ranges::generate(column, [&] { return normal(random); });
    const Vector weights = basic_weights(columns, limits);
    Vector change(height);
    for (int k = 0; k < length(columns); ++k) add_scaled(change, weights[k] - 1, columns[k]);
    EXPECT_LT(max_norm(change), 1e-9);
    EXPECT_GE(std::ranges::min(weights), 0);
    EXPECT_LE(length(weights) - std::ranges::count(weights, 0.0), height);
  }
}

}  // namespace
}  // namespace weir
