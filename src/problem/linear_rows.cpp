#include "problem/linear_rows.h"

#include <algorithm>
#include <cmath>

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
constexpr int evidence_digits = 6;  // after the point, in an error message

}  // namespace

void LinearRows::prepare(const Triplets& jacobian_positions) {
  new_positions_ = jacobian_positions;
  for (int k = 0; k < new_positions_.size(); ++k) {
    int& row = new_positions_.rows[k];
    if (!problem_.linear[row] || is_fixed(new_positions_.columns[k])) row = -1;
  }
  omits_entries_ = new_positions_ != jacobian_positions;
  if (matrix_.pattern != nullptr && new_positions_ == positions_) return;
  matrix_.pattern = nullptr;
  positions_ = new_positions_;
  assembly_.pattern = compress(positions_, problem_.m, problem_.n, assembly_.entry_of);

  offsets_.resize(problem_.m);
  offset_terms_.resize(problem_.m);

  matrix_ = SparseMatrix(assembly_.pattern);
}

bool LinearRows::take_jacobian(View x, View values, const Vector& jacobian) {
  first_jacobian_ = jacobian;
  assembly_.gather(first_jacobian_, matrix_.values);
  any_ = find_offsets(x, values);
  is_whole_jacobian_ = any_ && !omits_entries_;
  return any_;
}

bool LinearRows::take_slopes(View x, View values, View slopes) {
  copy(slopes, matrix_.values);
  return any_ = find_offsets(x, values);
}

bool LinearRows::find_offsets(View x, View values) {
  for (int i = 0; i < problem_.m; ++i) {
    offset_terms_[i] = std::abs(values[i]) + matrix_.row(i).absolute_dot(x);
    offsets_[i] = values[i] - matrix_.row(i).dot(x);
    if (std::abs(offsets_[i]) <= offset_roundings * offset_terms_[i]) offsets_[i] = 0;
  }
  return all_finite(offset_terms_);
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

void LinearRows::check_jacobian(View values, Vector& workspace) const {
  if (!any_) return;
  Vector& entries = workspace;
  entries.resize(matrix_.values.size());
  assembly_.gather(values, entries);
  if (entries == matrix_.values) return;
  const Pattern& pattern = assembly_.pattern;
  for (int i = 0; i < problem_.m; ++i) {
    const double allowed = slope_tolerance * max_norm(matrix_.row(i).values);
    for (int k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k) {
      if (!std::isfinite(entries[k]) || std::abs(entries[k] - matrix_.values[k]) <= allowed)
        continue;
      refuse(i, "its derivative by ", problem_.label(pattern.columns[k]).view(), " has been ",
             Scientific{matrix_.values[k], evidence_digits}, " and is now ",
             Scientific{entries[k], evidence_digits});
    }
  }
}

}  // namespace weir
