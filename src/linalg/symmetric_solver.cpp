#include "linalg/symmetric_solver.h"

#include "linalg/bunch_kaufman.h"
#include "linalg/multifrontal.h"

namespace weir {
namespace {

// A matrix of lower order is factored as dense.
constexpr double smallest_sparse_order = 16;
// So is one that fills more than this share of its triangle.
constexpr double largest_sparse_share = 0.5;
// The operations that equilibration spends on an entry.
constexpr double equilibration_work = 8;

bool is_dense(const Pattern& pattern) {
  const double order = pattern.rows();
  return order < smallest_sparse_order ||
         pattern.nonzeros() > largest_sparse_share * order * order / 2;
}

}  // namespace

SymmetricSolver::SymmetricSolver(const Pattern& pattern, Limits& limits,
                                 const std::vector<bool>& zero_diagonal, Storage storage)
    : pattern_(pattern), limits_(limits), factors_(pattern.rows()), scaled_(pattern.nonzeros()) {
  if (storage == Storage::automatic ? is_dense(pattern) : storage == Storage::dense) {
    back_end_ = std::make_unique<BunchKaufman>(pattern, limits);
  } else {
    back_end_ = std::make_unique<Multifrontal>(pattern, zero_diagonal, limits);
  }
}

// Bunch's method: each row in turn gets the largest factor that keeps its entries so far within 1.
// A row whose diagonal is tiny beside its later entries would get a huge one, so those count too.
void SymmetricSolver::equilibrate(View values, const Pivoting& pivoting) {
  // The diagonal counts as at least this share of the largest entry in its column.
  constexpr double share_of_later = 1e-2;
  // A smaller row is left unscaled, since products of such factors could overflow.
  constexpr double least_scaled_size = 1e-150;
  fill(factors_, 0);
  for (int k = 0; k < pattern_.nonzeros(); ++k) {
    double& largest = factors_[pattern_.columns[k]];
    largest = std::max(largest, std::abs(values[k]));
  }
  for (int i = 0; i < pattern_.rows(); ++i) {
    const int diagonal = pattern_.starts[i + 1] - 1;
    double size = std::sqrt(std::max(std::abs(values[diagonal]), share_of_later * factors_[i]));
    for (int k = pattern_.starts[i]; k < diagonal; ++k) {
      size = std::max(size, std::abs(values[k]) * factors_[pattern_.columns[k]]);
    }
    const double factor = factors_[i] = size > least_scaled_size ? 1 / size : 1;
    for (int k = pattern_.starts[i]; k <= diagonal; ++k) {
      scaled_[k] = values[k] * factors_[pattern_.columns[k]] * factor;
    }
    scaled_[diagonal] += i < pivoting.first_negative ? pivoting.shift : -pivoting.shift;
  }
}

Inertia SymmetricSolver::factor(View values, const Pivoting& pivoting) {
  if (!all_finite(values)) return {0, pattern_.rows()};
  limits_.checkpoint(equilibration_work * pattern_.nonzeros());
  equilibrate(values, pivoting);
  return back_end_->factor(scaled_, pivoting);
}

void SymmetricSolver::solve(Span x) {
  for (int i = 0; i < length(x); ++i) x[i] *= factors_[i];
  back_end_->solve(x);
  for (int i = 0; i < length(x); ++i) x[i] *= factors_[i];
}

}  // namespace weir
