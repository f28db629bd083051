#include "model/linear_rows.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "model/differences.h"
#include "model/perturb.h"

namespace weir {
namespace {

// A derivative may differ from its first value by this share of its row's largest.
constexpr double slope_tolerance = 1e-9;
// A value may differ from a'x + b by this share of its terms, which allows for single precision.
constexpr double value_tolerance = 1e-5;
// A row holds if its violation is at most this share of |a'x + b| + |a|'|x| + max |a_j|.
constexpr double linear_feasibility_tolerance = 1e-7;
// An offset within this share of the terms that it was recovered from is their rounding error.
constexpr double offset_roundings = 4 * epsilon;
// A linear function is best differenced over a long step: this share of max(1, |x_j|).
constexpr double long_step = 0.1;
constexpr int evidence_digits = 6;  // after the point, in an error message

}  // namespace

void LinearRows::read(View x, const Triplets& jacobian_positions) {
  forget();
  if (std::ranges::find(problem_.linear, true) == problem_.linear.end()) return;
  assemble(jacobian_positions);
  for (int seed = -1; !any_ && seed < length(std::span(search_distances)); ++seed) {
    for (int j = 0; j < problem_.n; ++j)
      x_[j] = std::clamp(x[j], problem_.lower[j], problem_.upper[j]);
    if (seed >= 0) perturb(problem_.lower, problem_.upper, search_distances[seed], seed, x_);
    any_ = read_at_point();
  }
  is_whole_jacobian_ = any_ && problem_.uses_jacobian() && positions_ == jacobian_positions;
}

void LinearRows::assemble(const Triplets& jacobian_positions) {
  new_positions_ = jacobian_positions;
  for (int k = 0; k < new_positions_.size(); ++k) {
    int& row = new_positions_.rows[k];
    if (!problem_.linear[row] || is_fixed(new_positions_.columns[k])) row = -1;
  }
  if (matrix_.pattern != nullptr && new_positions_ == positions_) return;
  matrix_.pattern = nullptr;
  positions_ = new_positions_;
  assembly_.pattern = compress(positions_, problem_.m, problem_.n, assembly_.entry_of);
  entries_.resize(assembly_.pattern.nonzeros());
  offsets_.resize(problem_.m);
  offset_terms_.resize(problem_.m);
  x_.resize(problem_.n);
  matrix_ = SparseMatrix(assembly_.pattern);
}

// Only the linear rows must be finite: the others may be undefined at the point.
bool LinearRows::read_at_point() {
  const Vector* values = callbacks_.constraints(x_);
  if (values == nullptr) return false;
  for (int i = 0; i < problem_.m; ++i) offsets_[i] = problem_.linear[i] ? (*values)[i] : 0;
  if (!all_finite(offsets_)) return false;
  if (problem_.uses_jacobian()) {
    const Vector* jacobian = callbacks_.jacobian(x_);
    if (jacobian == nullptr) return false;
    first_jacobian_ = *jacobian;
    assembly_.gather(first_jacobian_, matrix_.values);
  } else if (!take_differences(offsets_)) {
    return false;
  }
  for (int i = 0; i < problem_.m; ++i) {
    offset_terms_[i] = std::abs(offsets_[i]) + matrix_.row(i).absolute_dot(x_);
    offsets_[i] -= matrix_.row(i).dot(x_);
    if (std::abs(offsets_[i]) <= offset_roundings * offset_terms_[i]) offsets_[i] = 0;
  }
  return all_finite(offset_terms_);
}

// Without a Jacobian there is no presolve, so the free variables here are those of the model.
bool LinearRows::take_differences(View values) {
  const Structure structure(problem_, Reduction(problem_), {.jacobian = positions_});
  Vector units(structure.free.size());
  for (int j = 0; j < length(units); ++j) {
    units[j] = long_step * std::max(1.0, std::abs(x_[structure.free[j]])) /
               relative_step(Formula::forward);
  }
  Differences differences(problem_, callbacks_, structure);
  if (!differences.estimate({x_, {}, values, units}, Formula::forward, false, true)) return false;
  matrix_.values = differences.constraint_slopes();
  return true;
}

bool LinearRows::hold_at(View x) const {
  for (int i = 0; i < problem_.m; ++i) {
    if (!contains(i)) continue;
    const SparseRow row = matrix_.row(i);
    const double at_x = value(i, x);
    const double size = std::abs(at_x) + row.absolute_dot(x) + max_norm(row.values);
    const int k = problem_.n + i;
    if (excess(at_x, problem_.lower[k], problem_.upper[k]) >
        linear_feasibility_tolerance * size + problem_.negligible_violation())
      return false;
  }
  return true;
}

void LinearRows::refuse(int i, const auto&... evidence) const {
  throw Error(Status::invalid_problem, concat(problem_.label(problem_.n + i).view(),
                                              " was declared linear, but ", evidence...));
}

// Constant terms may cancel inside the caller's function, so the slopes count as terms too.
void LinearRows::check_values(View x, View values) const {
  for (int i = 0; any_ && i < problem_.m; ++i) {
    if (!problem_.linear[i] || !std::isfinite(values[i])) continue;
    const double expected = value(i, x);
    const double error = std::abs(values[i] - expected);
    if (error <= value_tolerance * (offset_terms_[i] + std::abs(expected))) continue;
    const SparseRow row = matrix_.row(i);
    const double terms = offset_terms_[i] + row.absolute_dot(x) + max_norm(row.values);
    if (error > value_tolerance * terms + problem_.negligible_violation()) {
      refuse(i, "it is ", Scientific{values[i], evidence_digits},
             " where its first value and slopes predict ", Scientific{expected, evidence_digits});
    }
  }
}

void LinearRows::check_jacobian(View values) {
  if (!any_) return;
  assembly_.gather(values, entries_);
  if (entries_ == matrix_.values) return;
  const Pattern& pattern = assembly_.pattern;
  for (int i = 0; i < problem_.m; ++i) {
    const double allowed = slope_tolerance * max_norm(matrix_.row(i).values);
    for (int k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k) {
      if (!std::isfinite(entries_[k]) || std::abs(entries_[k] - matrix_.values[k]) <= allowed)
        continue;
      refuse(i, "its derivative by ", problem_.label(pattern.columns[k]).view(), " has been ",
             Scientific{matrix_.values[k], evidence_digits}, " and is now ",
             Scientific{entries_[k], evidence_digits});
    }
  }
}

void LinearRows::check_at(View x) {
  if (const Vector* values = callbacks_.constraints(x)) check_values(x, *values);
  if (!problem_.uses_jacobian()) return;
  if (const Vector* jacobian = callbacks_.jacobian(x)) check_jacobian(*jacobian);
}

}  // namespace weir
