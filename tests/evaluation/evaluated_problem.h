// A stated problem with all that it takes to evaluate it, and no presolve.
#pragma once

#include <utility>

#include "hessian/second_derivatives.h"

namespace weir::test {

struct EvaluatedProblem {
  explicit EvaluatedProblem(Problem problem, void* user_data = nullptr)
      : stated(std::move(problem)),
        limits(stated.options),
        caller(stated, limits),
        scaled(stated, caller.linear, caller.presolve, read_structure(user_data)),
        evaluator(scaled, caller),
        hessians(evaluator) {
    scaled.begin_solve();
    evaluator.begin_solve();
    hessians.begin_solve(false);
  }

  // An iterate at this x in the caller's units, with nothing evaluated yet.
  Iterate iterate_at(const Vector& x) const {
    Iterate iterate = hessians.make_iterate();
    for (int j = 0; j < scaled.n(); ++j)
      iterate.values[j] = scaled.scaling().factors[j] * x[scaled.caller_index(j)];
    return iterate;
  }

  Problem stated;
  Limits limits;
  Host host;
  CallerProblem caller;
  ScaledProblem scaled;
  Evaluator evaluator;
  SecondDerivatives hessians;

 private:
  Structure read_structure(void* user_data) {
    limits.begin_solve();
    caller.callbacks.begin_solve(host, user_data);
    Positions positions;
    caller.callbacks.read_patterns(positions);
    caller.linear.forget();
    caller.presolve.undo();
    return {stated, caller.presolve.reduction(), positions};
  }
};

}  // namespace weir::test
