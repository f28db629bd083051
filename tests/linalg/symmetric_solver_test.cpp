#include "linalg/symmetric_solver.h"

#include <gtest/gtest.h>

#include "core/unlimited.h"
#include "linalg/assembly_tree.h"
#include "linalg/eigen.h"
#include "linalg/random.h"

namespace weir::test {
namespace {

using Storage = SymmetricSolver::Storage;

struct LowerTriangle {
  explicit LowerTriangle(const Matrix& a) {
    pattern.starts = {0};
    for (int i = 0; i < a.rows(); ++i) {
      for (int j = 0; j <= i; ++j) {
        if (a(i, j) == 0 && i != j) continue;
        pattern.columns.push_back(j);
        values.push_back(a(i, j));
      }
      pattern.starts.push_back(pattern.nonzeros());
    }
  }

  Pattern pattern;
  Vector values;
};

// The last `rows` of n have no entries among themselves, as the constraints of a KKT matrix.
Matrix random_sparse(Random& random, int n, int rows, double density) {
  Matrix a(n, n);
  for (int j = 0; j < n - rows; ++j) {
    for (int i = j; i < n; ++i) {
      if (random.chance(i == j ? 0.6 : density)) a(i, j) = a(j, i) = random.uniform();
    }
  }
  return a;
}

// Holds both back ends against the eigenvalues. Returns false if one of those is too near zero to
// be called either way.
bool check(const Matrix& a, Random& random) {
  const int n = a.rows();
  Matrix vectors = a;
  SymmetricEigen eigen(n, unlimited());
  EXPECT_TRUE(eigen.decompose(vectors));
  Inertia expected;
  for (const double value : eigen.values()) {
    if (std::abs(value) > 1e-13 && std::abs(value) < 1e-4) return false;
    expected.zero += std::abs(value) <= 1e-13 ? 1 : 0;
    expected.negative += value < -1e-13 ? 1 : 0;
  }
  const LowerTriangle lower(a);
  std::vector<bool> zero_diagonal(n);
  for (int j = 0; j < n; ++j) zero_diagonal[j] = a(j, j) == 0;
  for (const Storage storage : {Storage::sparse, Storage::dense}) {
    SymmetricSolver solver(lower.pattern, unlimited(),
                           random.chance(0.5) ? zero_diagonal : std::vector<bool>(), storage);
    solver.factor(Vector(lower.values.size(), 1));  // The analysis must serve other values too.
    const Inertia inertia = solver.factor(lower.values, {.threshold = 0.1, .zero = 1e-9});
    // Bunch and Kaufman's L is unbounded, so it shows that a matrix is singular but not its rank.
    EXPECT_EQ(inertia.zero > 0, expected.zero > 0);
    if (storage == Storage::sparse || expected.zero == 0) {
      EXPECT_EQ(inertia.zero, expected.zero);
      EXPECT_EQ(inertia.negative, expected.negative);
    }
    if (expected.zero > 0) continue;
    Vector residual = random.vector(n);
    Vector x = residual;
    solver.solve(x);
    scale(residual, -1);
    a.add_product(x, residual);
    EXPECT_TRUE(all_finite(x));
    EXPECT_LT(max_norm(residual), 1e-10 * std::max(1.0, max_norm(x)));
  }
  return true;
}

void check_family(auto make) {
  int checked = 0;
  for (int seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int n = random.integer(2, seed % 4 == 0 ? 130 : 30);
    checked += check(make(random, n, std::min(random.uniform(2, 12) / n, 0.9)), random) ? 1 : 0;
  }
  EXPECT_GT(checked, 80);
}

TEST(SymmetricSolver, FactorsIndefiniteMatrices) {
  check_family(
      [](Random& random, int n, double density) { return random_sparse(random, n, 0, density); });
}

TEST(SymmetricSolver, FactorsSaddlePointMatrices) {
  check_family([](Random& random, int n, double density) {
    return random_sparse(random, n, random.integer(1, n / 2), density);
  });
}

TEST(SymmetricSolver, StopsEarlyOnlyPastTheNegativesAllowedAndRecovers) {
  Matrix a(40, 40);
  a.set_diagonal_matrix(-2);
  const LowerTriangle lower(a);
  SymmetricSolver solver(lower.pattern, unlimited(), {}, Storage::sparse);
  EXPECT_EQ(solver.factor(lower.values, {.most_negative = 3}).negative, 4);
  EXPECT_EQ(solver.factor(lower.values, {.most_negative = 40}).negative, 40);
  Vector x(40, 1);
  solver.solve(x);
  for (const double entry : x) EXPECT_NEAR(entry, -0.5, 1e-15);
}

TEST(SymmetricSolver, CountsTheZerosOfSingularMatrices) {
  check_family([](Random& random, int n, double density) {
    Matrix a = random_sparse(random, n, n / 3, density);
    const int twin = random.integer(0, n - 2);
    for (int j = 0; j < n - 1; ++j) a(n - 1, j) = a(j, n - 1) = 3 * a(twin, j);
    a(n - 1, n - 1) = 9 * a(twin, twin);
    return a;
  });
}

TEST(SymmetricSolver, CopesWithADenseRowAndAZeroDiagonal) {
  check_family([](Random& random, int n, double density) {
    Matrix a = random_sparse(random, n, 0, density);
    for (int j = 0; j < n; ++j) a(0, j) = a(j, 0) = random.uniform();
    for (int j = 0; j < n; ++j) a(j, j) = 0;
    return a;
  });
}

// Congruence keeps the inertia, and equilibration must see through it.
TEST(SymmetricSolver, IsNotMisledByUnits) {
  Random random(1);
  constexpr int n = 40;
  Vector units(n);
  for (double& unit : units) unit = std::pow(10, random.uniform(-6, 6));
  const LowerTriangle lower(
      sandwich(diagonal(units), random.symmetric(n, 25, 15), diagonal(units)));
  for (const Storage storage : {Storage::sparse, Storage::dense}) {
    EXPECT_EQ(SymmetricSolver(lower.pattern, unlimited(), {}, storage).factor(lower.values),
              (Inertia{15, 0}));
  }
}

TEST(SymmetricSolver, ReportsAMatrixWithNanAsSingular) {
  LowerTriangle lower(identity(20));
  lower.values[7] = std::nan("");
  EXPECT_GT(SymmetricSolver(lower.pattern, unlimited()).factor(lower.values).zero, 0);
}

// [0 A'; A 0] for a grid's Laplacian A has no pivot on its diagonal, and as many eigenvalues of
// each sign.
constexpr int side = 30;
constexpr int nodes = side * side;

LowerTriangle laplacian_saddle() {
  constexpr int n = nodes;
  Matrix a(2 * n, 2 * n);
  for (int i = 0; i < n; ++i) {
    a(n + i, i) = 4;
    for (const int j : {i - side, i - 1, i + 1, i + side}) {
      if (j >= 0 && j < n) a(n + i, j) = -1;
    }
  }
  return LowerTriangle(a);
}

TEST(SymmetricSolver, FactorsALargeMatrixWhoseEveryPivotIsAPair) {
  constexpr int n = nodes;
  const LowerTriangle lower = laplacian_saddle();
  std::vector<bool> rows(2 * n, true);
  std::fill_n(rows.begin(), n, false);
  SymmetricSolver solver(lower.pattern, unlimited(), rows);
  ASSERT_EQ(solver.factor(lower.values), (Inertia{n, 0}));
  SparseMatrix matrix(lower.pattern);
  matrix.values = lower.values;
  Vector x(2 * n);
  matrix.multiply_symmetric(Vector(2 * n, 1), x);
  solver.solve(x);
  for (const double entry : x) ASSERT_NEAR(entry, 1, 1e-10);
}

TEST(SymmetricSolver, PerturbsPivotsToSaveWorkAndRefinementUndoesThat) {
  LowerTriangle lower = laplacian_saddle();
  std::fill_n(lower.values.begin(), nodes, 1e-9);
  Limits exact_limits;
  Limits limits;
  EXPECT_EQ(SymmetricSolver(lower.pattern, exact_limits).factor(lower.values).perturbed, 0);
  SymmetricSolver solver(lower.pattern, limits);
  const Pivoting pivoting{.first_negative = nodes, .may_perturb = true};
  solver.factor(lower.values, pivoting);
  limits.begin_solve();
  const Inertia inertia = solver.factor(lower.values, pivoting);
  ASSERT_EQ(inertia, (Inertia{nodes, 0}));
  EXPECT_GT(inertia.perturbed, 0);
  EXPECT_LT(limits.work(), exact_limits.work() / 2);

  SparseMatrix matrix(lower.pattern);
  matrix.values = lower.values;
  Vector error(2 * nodes, 1);
  Vector correction(2 * nodes);
  for (int round = 0; round < 10; ++round) {
    matrix.multiply_symmetric(error, correction);
    solver.solve(correction);
    add_scaled(error, -1, correction);
  }
  EXPECT_LT(two_norm(error), 1e-10);
}

// Two thirds of the nodes of a grid have a zero diagonal, so that delayed columns cross from the
// subtrees into the trunk.
TEST(SymmetricSolver, GivesTheSameBitsOnAnyNumberOfThreads) {
  constexpr int width = 200;
  constexpr int n = width * width;
  Random random(3);
  Pattern pattern{{0}, {}};
  Vector values;
  for (int i = 0; i < n; ++i) {
    for (const int j : {i - width, i - 1, i}) {
      if (j < 0) continue;
      pattern.columns.push_back(j);
      values.push_back(j < i || random.chance(1.0 / 3) ? 1.5 + random.uniform() : 0);
    }
    pattern.starts.push_back(pattern.nonzeros());
  }
  ASSERT_GT(
      AssemblyTree(pattern, find_ordering(pattern, {}, unlimited()), unlimited()).subtrees.size(),
      4);
  SparseMatrix matrix(pattern);
  matrix.values = values;
  Vector right_side(n);
  matrix.multiply_symmetric(Vector(n, 1), right_side);
  const auto solve_on = [&](int threads) {
    Options options = default_options();
    options.threads = threads;
    Limits limits(options);
    SymmetricSolver solver(pattern, limits);
    EXPECT_EQ(solver.factor(values).zero, 0);
    Vector x = right_side;
    solver.solve(x);
    return std::pair(x, limits.work());
  };
  const auto serial = solve_on(1);
  for (const double entry : serial.first) ASSERT_NEAR(entry, 1, 1e-5);
  EXPECT_EQ(solve_on(2), serial);
  EXPECT_EQ(solve_on(5), serial);
}

// Wider than the blocks of the kernels, in rows and in pivots.
TEST(SymmetricSolver, FactorsALargeDenseFront) {
  Random random(3);
  EXPECT_TRUE(check(random_sparse(random, 260, 60, 0.9), random));
}

TEST(SymmetricSolver, AbandonsAnArrowOfZerosRatherThanGoDense) {
  constexpr int n = 100000;
  Triplets triplets;
  for (int i = 0; i < n; ++i) {
    triplets.add(i, i);
    triplets.add(n - 1, i);
  }
  std::vector<int> entry_of;
  const Pattern pattern = compress(triplets, n, n, entry_of);
  Vector values(pattern.nonzeros(), 1);
  SymmetricSolver solver(pattern, unlimited());
  std::fill_n(values.begin(), n - 1, 0);
  EXPECT_TRUE(solver.factor(values).abandoned);
  std::fill_n(values.begin(), n - 1, 1e-2);
  EXPECT_EQ(solver.factor(values), (Inertia{1, 0}));
}

TEST(AssemblyTree, KeepsTheFactorsOfAnArrowLinear) {
  constexpr int n = 20000;
  Triplets triplets;
  for (int i = 0; i < n; ++i) {
    for (const int j : {0, std::max(i - 1, 0), i}) triplets.add(i, j);
  }
  std::vector<int> entry_of;
  // Each column has three entries, and the zeros of the small front that it is merged into.
  const Pattern arrow = compress(triplets, n, n, entry_of);
  EXPECT_LT(AssemblyTree(arrow, find_ordering(arrow, {}, unlimited()), unlimited()).factor_size,
            12 * n);
}

}  // namespace
}  // namespace weir::test
