#include "linalg/least_squares.h"

#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "linalg/coloring.h"

namespace weir {
namespace {

TEST(LeastSquares, TheFactorsKeepTheInnerProductsOfTheColumns) {
  std::mt19937 random(3);
  Limits limits;
  for (const auto& [rows, n] : {std::pair(2, 5), {7, 7}, {200, 9}}) {
    Matrix a(rows, n);
    for (double& entry : a.entries()) entry = std::normal_distribution()(random);
    std::vector<int> columns(n);
    std::iota(columns.begin(), columns.end(), 0);
    TriangularFactor factor(n, limits);
    Vector row(n);
    for (int i = 0; i < rows; ++i) {
      for (int j = 0; j < n; ++j) row[j] = a(i, j);
      factor.add_row({columns, row});
    }
    Matrix images = factor.triangle();
    Matrix v;
    decompose_singular(images, v, limits);
    for (int j = 0; j < n; ++j) {
      for (int k = 0; k < n; ++k) {
        double rebuilt = 0;
        for (int l = 0; l < n; ++l)
          rebuilt += v(j, l) * dot(images.column(l), images.column(l)) * v(k, l);
        EXPECT_NEAR(rebuilt, dot(a.column(j), a.column(k)), 1e-11);
      }
    }
  }
}

TEST(Coloring, NoTwoColumnsOfAGroupShareARow) {
  constexpr int n = 60;
  std::mt19937 random(5);
  Limits limits;
  Triplets entries;
  for (int k = 0; k < 3 * n; ++k)
    entries.add(static_cast<int>(random() % n), static_cast<int>(random() % n));
  std::vector<int> unused;
  const Pattern by_column = compress(entries, n, n, unused);
  const Pattern groups = group_columns(by_column, n, limits);
  EXPECT_EQ(groups.nonzeros(), n);
  EXPECT_LT(groups.rows(), n / 4);
  for (int k = 0; k < groups.rows(); ++k) {
    std::vector<int> meetings(n);
    for (const int j : groups.row(k)) {
      for (const int i : by_column.row(j)) EXPECT_EQ(++meetings[i], 1);
    }
  }
}

}  // namespace
}  // namespace weir
