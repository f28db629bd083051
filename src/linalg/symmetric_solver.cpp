#include "linalg/symmetric_solver.h"

#include "linalg/bunch_kaufman.h"
#include "linalg/multifrontal.h"
#include "linalg/riccati.h"
#include "linalg/schedule.h"

namespace weir {
namespace {

// A matrix of lower order is factored as dense.
constexpr double smallest_sparse_order = 16;
// So is one that fills more than this share of its triangle.
constexpr double largest_sparse_share = 0.5;
// Below this order, a factorization is so quick that a fixed order of pivots would gain nothing.
constexpr int smallest_fixed_order = 100;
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
    : pattern_(pattern),
      limits_(limits),
      zero_diagonal_(zero_diagonal),
      is_dense_(storage == Storage::automatic ? is_dense(pattern) : storage == Storage::dense) {
  factors_.reserve(pattern.rows());
  scaled_.reserve(pattern.nonzeros());
  if (pattern.rows() < smallest_fixed_order) prepare_pivoting();
}

void SymmetricSolver::reset() {
  if (pivoting_) pivoting_->reset();
}

const Ordering& SymmetricSolver::ordering() {
  if (ordering_.indices.empty()) ordering_ = find_ordering(pattern_, {}, limits_);
  return ordering_;
}

void SymmetricSolver::choose_fixed_order(int variables) {
  if (has_sought_fixed_order_ || is_dense_ || pattern_.rows() < smallest_fixed_order) return;
  if (std::optional<Stages> stages = find_stages(pattern_, variables, zero_diagonal_)) {
    riccati_ = std::make_unique<Riccati>(pattern_, std::move(*stages), limits_);
  } else if (Schedule::pays(ordering())) {
    schedule_ = std::make_unique<Schedule>(pattern_, ordering(), limits_);
  }
  has_sought_fixed_order_ = true;
}

void SymmetricSolver::prepare(int variables) {
  choose_fixed_order(variables);
  if (!riccati_ && !schedule_) prepare_pivoting();
}

SymmetricBackEnd& SymmetricSolver::pivoting_back_end() {
  if (pivoting_) return *pivoting_;
  if (is_dense_) return *(pivoting_ = std::make_unique<BunchKaufman>(pattern_, limits_));
  pivoting_ = std::make_unique<Multifrontal>(pattern_, ordering(), zero_diagonal_, limits_);
  ordering_ = {};
  return *pivoting_;
}

// Bunch's method: each row in turn gets the largest factor that keeps its entries so far within 1.
// A row whose diagonal is tiny beside its later entries would get a huge one, so those count too.
void SymmetricSolver::equilibrate(View values, const Pivoting& pivoting) {
  // The diagonal counts as at least this share of the largest entry in its column.
  constexpr double share_of_later = 1e-2;
  // A smaller row is left unscaled, since products of such factors could overflow.
  constexpr double least_scaled_size = 1e-150;
  limits_.checkpoint(equilibration_work * pattern_.nonzeros());
  factors_.assign(pattern_.rows(), 0);
  scaled_.resize(pattern_.nonzeros());
  for (int k = 0; k < pattern_.nonzeros(); ++k) {
    double& largest = factors_[pattern_.columns[k]];
    largest = std::max(largest, std::abs(values[k]));
  }
  // The square roots come first, so that they do not wait for one another.
  for (int i = 0; i < pattern_.rows(); ++i) {
    const double diagonal = std::abs(values[pattern_.starts[i + 1] - 1]);
    factors_[i] = larger_of(diagonal, share_of_later * factors_[i]);
  }
  for (double& size : factors_) size = std::sqrt(size);
  for (int i = 0; i < pattern_.rows(); ++i) {
    const int diagonal = pattern_.starts[i + 1] - 1;
    double size = factors_[i];
    for (int k = pattern_.starts[i]; k < diagonal; ++k) {
      scaled_[k] = values[k] * factors_[pattern_.columns[k]];
      size = larger_of(size, std::abs(scaled_[k]));
    }
    const double factor = factors_[i] = size > least_scaled_size ? 1 / size : 1;
    for (int k = pattern_.starts[i]; k < diagonal; ++k) scaled_[k] *= factor;
    scaled_[diagonal] = values[diagonal] * factor * factor +
                        (i < pivoting.first_negative ? pivoting.shift : -pivoting.shift);
  }
}

Inertia SymmetricSolver::factor(View values, const Pivoting& pivoting) {
  if (!all_finite(values)) return {0, pattern_.rows()};
  const auto factor_by = [&](SymmetricBackEnd& back_end) {
    factored_ = &back_end;
    if (factored_ == riccati_.get()) return back_end.factor(values, pivoting);
    equilibrate(values, pivoting);
    return back_end.factor(scaled_, pivoting);
  };
  if (pivoting.may_fix_order) choose_fixed_order(pivoting.first_negative);
  if (pivoting.may_fix_order && (riccati_ || schedule_)) {
    Inertia inertia = factor_by(riccati_ ? *riccati_ : *schedule_);
    inertia.has_fixed_order = true;
    if (!inertia.abandoned) return inertia;
  }
  return factor_by(pivoting_back_end());
}

// The Riccati recursion gives the same result in any units, and so is not equilibrated.
void SymmetricSolver::solve(Span x) {
  if (factored_ == nullptr) return;
  if (factored_ == riccati_.get()) return factored_->solve(x);
  for (int i = 0; i < length(x); ++i) x[i] *= factors_[i];
  factored_->solve(x);
  for (int i = 0; i < length(x); ++i) x[i] *= factors_[i];
}

}  // namespace weir
