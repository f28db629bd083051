// How the caller's variables and triplets map to what the methods see: fixed variables and
// presolved rows removed, repeats merged, and the Hessian folded into its lower triangle.
#pragma once

#include <vector>

#include "linalg/sparse.h"
#include "problem/problem.h"

namespace weir {

// A pattern, and the entry of it that each of the caller's values is added to.
struct Assembly {
  Pattern pattern;
  std::vector<int> entry_of;    // -1 for a value that belongs elsewhere
  bool is_permutation = false;  // whether values and entries correspond one to one

  bool is_identity = false;  // and are in the same order

  void gather(View caller_values, Span entries) const {
    if (is_identity) return copy(caller_values.first(entries.size()), entries);
    if (is_permutation) {
      for (int k = 0; k < length(entry_of); ++k) entries[entry_of[k]] = caller_values[k];
      return;
    }
    fill(entries, 0);
    for (int k = 0; k < length(entry_of); ++k) {
      if (entry_of[k] >= 0) entries[entry_of[k]] += caller_values[k];
    }
  }
};

// The problem's bounds as a presolve has narrowed them, and the rows that it has removed.
struct Reduction {
  explicit Reduction(const Problem& problem) { reset(problem); }

  void reset(const Problem& problem) {
    lower = problem.lower;
    upper = problem.upper;
    is_removed.assign(problem.m, false);
  }

  Vector lower;  // stacked
  Vector upper;
  std::vector<bool> is_removed;
};

// Where the callbacks put their values.
struct Positions {
  Triplets jacobian = {};
  Triplets hessian = {};
  Triplets residuals = {};  // of a fit's Jacobian

  bool operator==(const Positions&) const = default;
};

struct Structure {
  // Throws Error if the Hessian lists both triangles in full.
  Structure(const Problem& problem, const Reduction& reduction, const Positions& positions);

  // Whether the same variables are fixed, the same rows are removed or are equalities, and the same
  // triplets are given.
  bool matches(const Problem& problem, const Reduction& reduction,
               const Positions& positions) const;
  const Triplets& hessian_positions() const { return positions_.hessian; }

  // The caller's indices of the variables and of the rows.
  std::vector<int> free;
  std::vector<int> fixed;
  std::vector<int> rows;
  std::vector<int> removed_rows;
  std::vector<bool> equality;  // by stacked index, of the free variables and the kept rows
  Assembly jacobian;
  Assembly fixed_jacobian;  // of all the caller's rows, for the multipliers of the fixed variables
  Assembly hessian;
  // Of a fit's residuals, by the free variables and by the fixed ones.
  Assembly residual_jacobian;
  Assembly fixed_residual_jacobian;

 private:
  Positions positions_;
};

}  // namespace weir
