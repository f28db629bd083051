// Finds the stages of an optimal control problem in the pattern of its KKT matrix, in whatever
// order the variables and rows are written.
//
// The Hessian couples only variables of one stage. A row is a "path row" if all of its variables
// lie in one stage. Any other is a "dynamics row": an equality that defines one variable of the
// next stage, a "state", in terms of this stage. A variable that no row defines is a "control".
#pragma once

#include <optional>

#include "linalg/sparse.h"

namespace weir {

struct Stages {
  int count() const { return variables.rows(); }

  Pattern variables;        // row k lists those of stage k, with its states first
  std::vector<int> states;  // how many each stage has
  Pattern path_rows;        // row k lists those of stage k
  // For each variable, the row that defines it, or -1. A row that has no other variable, such as an
  // initial condition, may define a state of any stage.
  std::vector<int> defining_row;
};

// The first `variables` rows of the lower triangle are the Hessian, and the others the Jacobian.
// Returns nothing unless there are several stages, each small and well filled.
std::optional<Stages> find_stages(const Pattern& lower_triangle, int variables,
                                  const std::vector<bool>& is_equality);

}  // namespace weir
