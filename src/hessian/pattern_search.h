// Finds the pattern of the Lagrangian's Hessian from first derivatives alone.
//
// Variable i depends on a block of variables if a derivative by x_i changes, in any bit, when the
// block moves. The search starts from one block of all variables, and halves the blocks until they
// are single variables. Blocks that have no dependent variable in common move together, so the
// number of probes grows with the logarithm of n (Griewank and Mitev, 2002).
#pragma once

#include <optional>
#include <vector>

#include "hessian/second_derivatives.h"

namespace weir {

struct Couplings {
  // Symmetric, in both triangles, but for the rows of the dense variables, which are empty.
  Pattern pattern;
  // Variables that are coupled to very many others.
  std::vector<bool> is_dense;
};

inline Couplings all_coupled(int n) {
  return {{std::vector<int>(n + 1, 0), {}}, std::vector<bool>(n, true)};
}

// Gives nothing if a Hessian would take more than this many probes.
std::optional<Couplings> find_couplings(const Oracles& oracles, const Point& point,
                                        int most_probes);

}  // namespace weir
