// How the caller's variables and triplets map to what the methods see: fixed variables removed,
// repeats merged, and the Hessian folded into its lower triangle.
#pragma once

#include "linalg/sparse.h"
#include "model/problem.h"

namespace weir {

// A pattern, and the entry of it that each of the caller's values is added to.
struct Assembly {
  Pattern pattern;
  std::vector<int> entry_of;  // -1 for a value that belongs elsewhere

  void gather(View caller_values, Span entries) const {
    fill(entries, 0);
    for (int k = 0; k < length(entry_of); ++k) {
      if (entry_of[k] >= 0) entries[entry_of[k]] += caller_values[k];
    }
  }
};

struct Structure {
  // Throws Error if the Hessian lists both triangles in full.
  Structure(const Problem& problem, const Triplets& jacobian_positions,
            const Triplets& hessian_positions);

  // Whether the same variables are fixed, the same rows are equalities, and the same triplets
  // are given.
  bool matches(const Problem& problem, const Triplets& jacobian_positions,
               const Triplets& hessian_positions) const;

  std::vector<int> free;  // the caller's index of each free variable
  std::vector<int> fixed;
  std::vector<bool> equality;  // by stacked index, without the fixed variables
  Assembly jacobian;
  Assembly fixed_jacobian;  // only the multipliers of the fixed variables need it
  Assembly hessian;

 private:
  Triplets jacobian_triplets_;
  Triplets hessian_triplets_;
};

}  // namespace weir
