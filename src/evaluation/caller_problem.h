// The parts that work in the caller's units. They outlive a ScaledProblem and its Evaluator, which
// are rebuilt when the Structure changes.
#pragma once

#include "evaluation/linear_reader.h"
#include "problem/presolve.h"

namespace weir {

struct CallerProblem {
  CallerProblem(const Problem& stated, Limits& limits)
      : problem(stated),
        callbacks(stated, limits),
        linear(stated, limits),
        linear_reader(stated, callbacks, linear),
        presolve(stated, linear) {}

  const Problem& problem;
  Callbacks callbacks;
  LinearRows linear;
  LinearReader linear_reader;
  Presolve presolve;
};

}  // namespace weir
