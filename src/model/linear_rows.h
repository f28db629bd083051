// The rows that the caller has declared linear, as a'x + b in the caller's units.
//
// They are read from the callbacks at one point, and every later answer of the callbacks is checked
// against them. Variables that the caller has fixed count as part of b.
#pragma once

#include "model/callbacks.h"
#include "model/structure.h"

namespace weir {

class LinearRows {
 public:
  LinearRows(const Problem& problem, Callbacks& callbacks)
      : problem_(problem), callbacks_(callbacks) {}
  LinearRows(const LinearRows&) = delete;
  LinearRows& operator=(const LinearRows&) = delete;

  // Reads the rows at x or, if the callbacks fail there, ever further from it. If they fail
  // everywhere, no row counts as linear.
  void read(View x, const Triplets& jacobian_positions);

  void forget() { any_ = is_whole_jacobian_ = false; }

  Limits& limits() const { return callbacks_.limits(); }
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
  void check_jacobian(View values);
  // Asks the callbacks for both.
  void check_at(View x);

 private:
  bool is_fixed(int j) const { return problem_.lower[j] == problem_.upper[j]; }
  void assemble(const Triplets& jacobian_positions);
  bool read_at_point();
  bool take_differences(View values);
  [[noreturn]] void refuse(int i, const auto&... evidence) const;

  const Problem& problem_;
  Callbacks& callbacks_;
  bool any_ = false;
  bool is_whole_jacobian_ = false;  // whether they hold every entry of the caller's Jacobian
  Triplets positions_;              // the caller's, with the row -1 for an entry that is left out
  Triplets new_positions_;
  Assembly assembly_;
  SparseMatrix matrix_;
  Vector offsets_;
  Vector offset_terms_;
  Vector x_;  // where they were read
  Vector first_jacobian_;
  Vector entries_;
};

}  // namespace weir
