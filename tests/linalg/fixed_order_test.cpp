// The back ends with a fixed order of pivots, on random KKT matrices of control problems whose
// stages differ in size and whose variables and rows are shuffled.
#include <gtest/gtest.h>

#include <numeric>

#include "core/unlimited.h"
#include "linalg/random.h"
#include "linalg/riccati.h"
#include "linalg/schedule.h"

namespace weir::test::fixed_order {
namespace {

constexpr int seeds = 60;

std::vector<int> shuffled(Random& random, int first, int count) {
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), first);
  for (int k = count - 1; k > 0; --k) std::swap(order[k], order[random.integer(0, k)]);
  return order;
}

class ControlMatrix {
 public:
  // The Hessian of each stage is positive definite, less `concavity` on its controls' diagonal.
  ControlMatrix(int seed, double dual_diagonal, double concavity = 0) : random_(seed) {
    const int count = random_.integer(8, 20);
    for (int k = 0; k < count; ++k) {
      stages_.push_back(
          {variables, random_.integer(2, 5), k + 1 < count ? random_.integer(1, 3) : 0});
      variables += stages_[k].size();
      rows += stages_[k].states + (has_path_row(k) ? 1 : 0);
    }
    variable_at_ = shuffled(random_, 0, variables);
    row_at_ = shuffled(random_, variables, rows);
    is_equality.resize(variables + rows);
    for (int k = 0; k < count; ++k) {
      add_hessian(stages_[k], concavity);
      add_rows(k, dual_diagonal);
    }
    std::vector<int> entry_of;
    pattern = compress(triplets_, variables + rows, variables + rows, entry_of);
    matrix = SparseMatrix(pattern);
    for (int e = 0; e < length(entry_of); ++e) matrix.values[entry_of[e]] = entries_[e];
  }
  ControlMatrix(const ControlMatrix&) = delete;
  ControlMatrix& operator=(const ControlMatrix&) = delete;

  Pivoting pivoting() const { return {.first_negative = variables, .may_fix_order = true}; }

  // Over the size of the solution.
  double residual_of_solve(SymmetricBackEnd& back_end) {
    const Vector right_side = random_.vector(variables + rows);
    Vector x = right_side;
    back_end.solve(x);
    Vector residual(x.size());
    matrix.multiply_symmetric(x, residual);
    add_scaled(residual, -1, right_side);
    return all_finite(x) ? max_norm(residual) / max_norm(x) : infinity;
  }

  int variables = 0;
  int rows = 0;
  std::vector<bool> is_equality;
  Pattern pattern;
  SparseMatrix matrix;

 private:
  struct Stage {
    int first;
    int states;
    int controls;

    int size() const { return states + controls; }
  };

  static bool has_path_row(int stage) { return stage % 3 == 1; }

  void add(int i, int j, double value) {
    triplets_.add(std::max(i, j), std::min(i, j));
    entries_.push_back(value);
  }

  void add_hessian(const Stage& stage, double concavity) {
    const Matrix block = random_.symmetric(stage.size(), stage.size());
    for (int i = 0; i < stage.size(); ++i) {
      const double shift = i < stage.states ? 1 : 1 - concavity;
      for (int j = 0; j <= i; ++j)
        add(variable_at_[stage.first + i], variable_at_[stage.first + j],
            block(i, j) + (i == j ? shift : 0));
    }
  }

  int add_row(const Stage* over, double diagonal) {
    const int row = row_at_[rows_added_++];
    for (int j = 0; over != nullptr && j < over->size(); ++j)
      add(row, variable_at_[over->first + j], random_.uniform(-0.5, 0.5));
    add(row, row, -diagonal);
    return row;
  }

  void add_rows(int k, double dual_diagonal) {
    for (int i = 0; i < stages_[k].states; ++i) {
      const int row = add_row(k > 0 ? &stages_[k - 1] : nullptr, dual_diagonal);
      add(row, variable_at_[stages_[k].first + i], -random_.uniform(0.5, 2));
      is_equality[row] = true;
    }
    if (has_path_row(k)) add_row(&stages_[k], random_.uniform(0.1, 1));
  }

  Random random_;
  std::vector<Stage> stages_;
  std::vector<int> variable_at_;
  std::vector<int> row_at_;
  int rows_added_ = 0;
  Triplets triplets_;
  Vector entries_;
};

Inertia inertia_by_lapack(const ControlMatrix& kkt) {
  return SymmetricSolver(kkt.pattern, unlimited(), {}, SymmetricSolver::Storage::dense)
      .factor(kkt.matrix.values);
}

TEST(Riccati, SolvesShuffledStagesOfUnequalSizesWithAnyDualRegularization) {
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    ControlMatrix kkt(seed, std::array{0.0, 1e-4, 10.0}.at(seed % 3));
    std::optional<Stages> stages = find_stages(kkt.pattern, kkt.variables, kkt.is_equality);
    ASSERT_TRUE(stages.has_value());
    Riccati riccati(kkt.pattern, std::move(stages).value_or(Stages()), unlimited());
    EXPECT_EQ(riccati.factor(kkt.matrix.values, kkt.pivoting()), (Inertia{kkt.rows, 0}));
    EXPECT_LT(kkt.residual_of_solve(riccati), 1e-12);
  }
}

TEST(Riccati, TellsARightInertiaFromAWrongOne) {
  int wrong = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    const ControlMatrix kkt(seed, 0, 1 + 0.02 * seed);
    Riccati riccati(kkt.pattern,
                    find_stages(kkt.pattern, kkt.variables, kkt.is_equality).value_or(Stages()),
                    unlimited());
    const bool is_wrong = inertia_by_lapack(kkt).negative > kkt.rows;
    EXPECT_EQ(riccati.factor(kkt.matrix.values, kkt.pivoting()).negative > kkt.rows, is_wrong)
        << "seed " << seed;
    wrong += is_wrong ? 1 : 0;
  }
  EXPECT_GT(wrong, 0);
  EXPECT_LT(wrong, seeds);
}

TEST(Stages, AreNotFoundOnceARowTiesTheFirstAndTheLast) {
  constexpr int n = 40;
  for (const bool is_ring : {false, true}) {
    Triplets triplets;
    const int rows = is_ring ? n : n - 1;
    for (int k = 0; k < n + rows; ++k) triplets.add(k, k);
    for (int i = 0; i < rows; ++i) {
      triplets.add(n + i, i);
      triplets.add(n + i, (i + 1) % n);
    }
    std::vector<int> entry_of;
    const Pattern pattern = compress(triplets, n + rows, n + rows, entry_of);
    std::vector<bool> is_equality(n + rows, true);
    EXPECT_EQ(find_stages(pattern, n, is_equality).has_value(), !is_ring);
  }
}

TEST(Schedule, HasLapacksInertiaAndSolvesARegularizedMatrix) {
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    ControlMatrix kkt(seed, 1e-2, seed % 2 == 0 ? 0 : 4);
    Schedule schedule(kkt.pattern, find_ordering(kkt.pattern, {}, unlimited()), unlimited());
    EXPECT_EQ(schedule.factor(kkt.matrix.values, kkt.pivoting()), inertia_by_lapack(kkt));
    EXPECT_LT(kkt.residual_of_solve(schedule), 1e-9);
  }
}

}  // namespace
}  // namespace weir::test::fixed_order
