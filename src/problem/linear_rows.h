// The rows that the caller has declared linear, as a'x + b in the caller's units.
//
// They are read from the callbacks' answers at one point (evaluation/linear_reader.h), and every
// later answer is checked against them. Variables that the caller has fixed count as part of b.
#pragma once

#include "core/limits.h"
#include "problem/structure.h"

namespace weir {

class LinearRows {
 public:
  LinearRows(const Problem& problem, Limits& limits) : problem_(problem), limits_(limits) {}
  LinearRows(const LinearRows&) = delete;
  LinearRows& operator=(const LinearRows&) = delete;

  // Makes room for the declared rows of a Jacobian with these positions.
  void prepare(const Triplets& jacobian_positions);
  // Those positions, with the row -1 for an entry that is no part of a linear row.
  const Triplets& positions() const { return positions_; }
  // These take the rows from their values at x, which are 0 for the other rows; and from the
  // Jacobian callback's answer, or from the entries of matrix(). They return false on a number that
  // is not finite.
  bool take_jacobian(View x, View values, const Vector& jacobian);
  bool take_slopes(View x, View values, View slopes);
  // From now on, no row counts as linear.
  void forget() { any_ = is_whole_jacobian_ = false; }

  Limits& limits() const { return limits_; }
  bool any() const { return any_; }
  bool contains(int i) const { return any_ && problem_.linear[i]; }
  // A row that is not linear is empty here.
  const SparseMatrix& matrix() const { return matrix_; }
  double offset(int i) const { return offsets_[i]; }
  double value(int i, View x) const { return matrix_.row(i).dot(x) + offsets_[i]; }
  // The size of the terms that b was recovered from, and so of its rounding error.
  double offset_terms(int i) const { return offset_terms_[i]; }
  // Whether x violates no row by more than rounding and a barrier's relaxation explain.
  bool hold_at(View x) const;
  // The Jacobian callback's answer if it cannot change, or else nullptr.
  const Vector* constant_jacobian() const {
    return is_whole_jacobian_ ? &first_jacobian_ : nullptr;
  }

  // These throw Error, naming the row, if an answer of the callbacks shows that one is not linear.
  void check_values(View x, View values) const;
  void check_jacobian(View values, Vector& workspace) const;

 private:
  bool is_fixed(int j) const { return problem_.lower[j] == problem_.upper[j]; }
  bool find_offsets(View x, View values);
  [[noreturn]] void refuse(int i, const auto&... evidence) const;

  const Problem& problem_;
  Limits& limits_;
  bool any_ = false;
  bool omits_entries_ = false;      // of the caller's Jacobian
  bool is_whole_jacobian_ = false;  // whether they omit none, and a callback gave them
  Triplets positions_;
  Triplets new_positions_;
  Assembly assembly_;
  SparseMatrix matrix_;
  Vector offsets_;
  Vector offset_terms_;
  Vector first_jacobian_;
};

}  // namespace weir
