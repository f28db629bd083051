#include "kkt/active_kkt.h"

#include <utility>

#include "problem/perturb.h"

namespace weir {
namespace {

// Threshold pivoting keeps the entries of L below the reciprocal of this.
constexpr double active_pivot_threshold = 1e-4;
// A pivot column of the equilibrated matrix within this is rounding error.
constexpr double active_zero_pivot = 1e-15;
// The diagonal shift that makes a singular matrix solvable. Iterative refinement removes its effect
// if the system is consistent.
constexpr double singular_shift = 1e-9;
// Inverse iteration converges at once on a nearly singular matrix, the only case that matters.
constexpr int null_vector_iterations = 2;
// Refinement ends at this residual, relative to the right-hand side.
constexpr double refined_residual = 1e-10;
// A singular system counts as consistent up to this relative residual.
constexpr double consistent_residual = 1e-6;
constexpr int most_active_refinements = 10;

}  // namespace

ActiveKkt::ActiveKkt(const ScaledProblem& problem, const Iterate& point,
                     const std::vector<bool>& is_held, Accuracy accuracy)
    : place_(problem.size(), -1) {
  for (int k = 0; k < problem.size(); ++k) {
    if (is_held[k] == (k < problem.n())) continue;
    place_[k] = length(indices_);
    indices_.push_back(k);
    if (k < problem.n()) ++variables_;
  }
  for (Vector* each : {&x_, &right_side_, &residual_}) each->resize(indices_.size());
  if (indices_.empty()) return;
  assemble(problem, point);
  std::vector<bool> is_row(indices_.size(), true);
  std::fill_n(is_row.begin(), variables_, false);
  solver_ = std::make_unique<SymmetricSolver>(pattern_, problem.limits(), is_row);
  find_defect(factor(0), accuracy);
  if (defect_) factor(singular_shift);
}

void ActiveKkt::assemble(const ScaledProblem& problem, const Iterate& point) {
  pattern_.starts = {0};
  for (const int k : indices_) {
    const SparseRow row =
        k < problem.n() ? point.hessian.lower.row(k) : point.jacobian.row(k - problem.n());
    double diagonal = 0;
    for (int e = 0; e < row.size(); ++e) {
      const int j = row.columns[e];
      if (j == k) diagonal = row.values[e];
      if (j == k || place_[j] < 0) continue;
      pattern_.columns.push_back(place_[j]);
      matrix_.values.push_back(row.values[e]);
    }
    pattern_.columns.push_back(place_[k]);
    matrix_.values.push_back(diagonal);
    pattern_.starts.push_back(pattern_.nonzeros());
  }
  matrix_.pattern = &pattern_;
}

// Inverse iteration on the diagonal block from `first` to `end` of the inverse. Leaves in x_ that
// block's dominant eigenvector, and returns the stacked index of its largest entry.
int ActiveKkt::find_near_null_vector(int first, int end) {
  const Span block = Span(x_).subspan(first, end - first);
  for (int k = 0; k < length(block); ++k)
    block[k] = (k % 2 == 0 ? 1 : -1) * irregular_fraction(k, 0);
  for (int round = 0; round < null_vector_iterations; ++round) {
    fill(Span(x_).first(first), 0);
    fill(Span(x_).subspan(end), 0);
    solver_->solve(x_);
    if (const double largest = max_norm(block); largest > 0) scale(block, 1 / largest);
  }
  fill(Span(x_).first(first), 0);
  fill(Span(x_).subspan(end), 0);
  return indices_[first + (std::ranges::max_element(block, {}, absolute) - block.begin())];
}

// Whether A'y = 0 to this relative accuracy, for the y in x_.
bool ActiveKkt::rows_cancel(double accuracy) {
  Vector& terms = right_side_;
  fill(terms, 0);
  fill(residual_, 0);
  matrix_.for_each([&](int i, int j, double value) {
    residual_[j] += value * x_[i];
    terms[j] += std::abs(value * x_[i]);
  });
  return max_norm(x_) > 0 && max_norm(residual_) <= accuracy * max_norm(terms);
}

// Whether A x = 0 and x'Hx = 0, the latter to this relative accuracy, for the x in x_.
bool ActiveKkt::curvature_cancels(double accuracy) {
  constexpr double null_space_tolerance = 1e-4;  // on |a'x|, relative to the row's largest entry
  double curvature = 0;
  double terms = 0;
  matrix_.for_each([&](int i, int j, double value) {
    const double term = (i == j ? 1 : 2) * value * x_[i] * x_[j];
    curvature += term;
    terms += std::abs(term);
  });
  for (int i = variables_; i < length(x_); ++i) {
    if (std::abs(matrix_.row(i).dot(x_)) > null_space_tolerance * max_norm(matrix_.row(i).values))
      return false;
  }
  return max_norm(x_) > 0 && std::abs(curvature) <= accuracy * terms;
}

Inertia ActiveKkt::factor(double shift) {
  return solver_->factor(matrix_.values, {.threshold = active_pivot_threshold,
                                          .zero = active_zero_pivot,
                                          .first_negative = variables_,
                                          .shift = shift});
}

void ActiveKkt::find_defect(Inertia inertia, Accuracy accuracy) {
  using enum Defect::Kind;
  const int size = length(indices_);
  const int rows = size - variables_;
  const bool is_singular = inertia.zero > 0 || inertia.abandoned || inertia.negative < rows;
  if (is_singular) {
    factor(singular_shift);
    accuracy = {std::sqrt(singular_shift), std::sqrt(singular_shift)};
  }
  if (rows > 0) {
    const int row = find_near_null_vector(variables_, size);
    if (rows > variables_ || rows_cancel(accuracy.jacobian)) {
      defect_ = {dependent_rows, row};
      return;
    }
  }
  if (variables_ == 0 || (rows == variables_ && !is_singular)) return;
  const int variable = find_near_null_vector(0, variables_);
  if (is_singular || curvature_cancels(accuracy.hessian)) {
    defect_ = {zero_curvature, variable};
  } else if (inertia.negative > rows) {
    defect_ = {not_a_minimum, variable};
  }
}

bool ActiveKkt::solve(Span stacked) {
  for (int k = 0; k < length(x_); ++k) x_[k] = right_side_[k] = stacked[indices_[k]];
  fill(stacked, 0);
  if (x_.empty()) return true;
  solver_->solve(x_);
  const double size = max_norm(right_side_);
  double error = infinity;
  for (int round = 0; round < most_active_refinements; ++round) {
    matrix_.multiply_symmetric(x_, residual_);
    add_scaled(residual_, -1, right_side_);
    const double before = std::exchange(error, max_norm(residual_));
    if (error <= refined_residual * size || error > before / 2) break;
    solver_->solve(residual_);
    add_scaled(x_, -1, residual_);
  }
  for (int k = 0; k < length(x_); ++k) stacked[indices_[k]] = x_[k];
  return all_finite(x_) && (!defect_ || error <= consistent_residual * size);
}

}  // namespace weir
