#include "linalg/sparse_lu.h"

#include <gtest/gtest.h>

#include <numeric>
#include <random>

namespace weir {
namespace {

// A matrix by its entries, of which each position appears once.
class LuSystem {
 public:
  LuSystem(int n, const Triplets& positions, const Vector& values) : rows_(n) {
    std::vector<int> entry_of;
    pattern_ = compress(positions, n, n, entry_of);
    matrix = SparseMatrix(pattern_);
    for (int k = 0; k < positions.size(); ++k) matrix.values[entry_of[k]] += values[k];
    std::iota(rows_.begin(), rows_.end(), 0);
  }
  SparseLu make_lu() { return {pattern_, rows_, limits_}; }

  SparseMatrix matrix;

 private:
  Pattern pattern_;
  std::vector<int> rows_;
  Limits limits_;
};

// Each row has one dominant entry, in a column of its own, and then a unit from 1e-12 to 1e12.
TEST(SparseLu, FindsAPlantedSolutionInAnyUnits) {
  for (int seed = 0; seed < 50; ++seed) {
    std::mt19937 engine(seed);
    std::uniform_real_distribution<double> draw(-1, 1);
    const int n = 1 + 3 * seed;
    std::vector<int> dominant(n);
    std::iota(dominant.begin(), dominant.end(), 0);
    std::shuffle(dominant.begin(), dominant.end(), engine);
    Vector sizes(n);
    Vector planted(n);
    for (int j = 0; j < n; ++j) {
      sizes[j] = std::pow(1e12, draw(engine));
      planted[j] = sizes[j] * draw(engine);
    }
    Triplets positions;
    Vector values;
    for (int i = 0; i < n; ++i) {
      const double unit = std::pow(1e12, draw(engine));
      for (int e = 0; e < 4; ++e) {
        const int j = e == 0 ? dominant[i] : static_cast<int>(engine() % n);
        positions.add(i, j);
        values.push_back(unit * (e == 0 ? 4 : draw(engine)) / sizes[j]);
      }
    }
    LuSystem system(n, positions, values);
    Vector right_side(n);
    system.matrix.multiply(planted, right_side);
    SparseLu lu = system.make_lu();
    ASSERT_TRUE(lu.factor(system.matrix, sizes)) << seed;
    Vector x(n);
    lu.solve(right_side, x);
    for (int j = 0; j < n; ++j) EXPECT_NEAR(x[j], planted[j], 1e-12 * sizes[j]) << seed;
  }
}

// The second row is a third of the first, but for rounding.
TEST(SparseLu, RefusesDependentRowsAndThenTakesOtherValues) {
  LuSystem system(2, {{0, 0, 1, 1}, {0, 1, 0, 1}}, {0.3, 0.7, 0.1, 0.7 / 3});
  SparseLu lu = system.make_lu();
  const Vector sizes = {1, 1};
  EXPECT_FALSE(lu.factor(system.matrix, sizes));
  system.matrix.values = {0, 2, 4, 0};
  ASSERT_TRUE(lu.factor(system.matrix, sizes));
  Vector x(2);
  lu.solve(Vector{6, 8}, x);
  EXPECT_EQ(x, (Vector{2, 3}));
}

TEST(SparseLu, GivesUpOnFactorsThatFillIn) {
  constexpr int n = 2000;
  std::mt19937 engine(1);
  Triplets positions;
  Vector values;
  for (int i = 0; i < n; ++i) {
    for (int e = 0; e < 5; ++e) {
      positions.add(i, e == 0 ? i : static_cast<int>(engine() % n));
      values.push_back(e == 0 ? 5 : 1);
    }
  }
  LuSystem system(n, positions, values);
  EXPECT_FALSE(system.make_lu().factor(system.matrix, Vector(n, 1)));
}

}  // namespace
}  // namespace weir
