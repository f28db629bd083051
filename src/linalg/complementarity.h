// The linear complementarity problem 0 <= z, 0 <= M z - b, z'(M z - b) = 0, for a symmetric
// positive semidefinite M that is known only by its products.
//
// It is the QP min z'Mz / 2 - b'z over z >= 0. Each round takes conjugate gradient steps on the
// entries that are positive or want to be, and projects their sum; or, if that gains more, it stops
// where they first reach a bound (Polyak, 1969). The number of products so depends on M's spectrum,
// and hardly on its order.
#pragma once

#include <functional>
#include <optional>

#include "linalg/vector.h"

namespace weir {

struct ComplementarityProblem {
  std::function<void(View, Span)> multiply;  // stores M z
  View right_side;
  double least_curvature;  // M counts as singular along z if z'Mz <= this * z'z
  double tolerance;        // of M z - b
};

// Starts from z = 0. If it finds no solution, returns the index whose condition fails by the most.
std::optional<int> solve_complementarity(const ComplementarityProblem& problem, Span z);

}  // namespace weir
