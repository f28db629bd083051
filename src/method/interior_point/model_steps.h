// The steps of the barrier method that need no evaluations. Where the last Newton model (the
// expansion) has proved accurate, several "model steps" are taken on it, and only their end is
// evaluated. Where it has proved exact, it is solved to the end as a quadratic program.
#pragma once

#include "method/interior_point/steps.h"
#include "subproblem/quadratic_program.h"

namespace weir::interior_point {

class ModelSteps {
 public:
  // Unless it has moved, the iterate is back at the centre.
  enum class Outcome { moved, not_moved, no_solution };

  ModelSteps(const Oracles& oracles, Barrier& barrier, Steps& steps);

  void begin(const Start& start);
  // Centres the expansion at the iterate, whose Hessian has just been evaluated.
  void center();
  // Measures the expansion's error at the iterate, after a step from the centre.
  void compare() { expansion_.compare(steps_.point, steps_.multipliers()); }
  void forget_error() { expansion_.forget_error(); }

  // Whether the first step of a cold start has shown a quadratic program, which is yet to be tried.
  bool shows_quadratic_program() const { return is_program_untried_ && expansion_.is_exact(); }
  // Solves it from a better start. Later iterations, if any, only make up for rounding.
  Outcome solve_quadratic_program(Monitor& monitor);
  // Steps on the expansion for as long as it is trusted.
  Outcome take_steps(Monitor& monitor);
  // Where the last Newton model was accurate, a new Hessian and factorization would add nothing.
  // Returns whether the run has ended.
  bool is_optimal_by_last_factors(Monitor& monitor);

 private:
  Outcome solve_and_approach(Monitor& monitor);
  Outcome step_and_approach(Monitor& monitor);
  bool can_go_on(Monitor& monitor);
  bool multipliers_have_changed() const;
  bool has_run_away() const;
  bool approach(const BarrierPoint& at);
  bool expansion_holds();
  void undo_steps();

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  const SecondDerivatives& hessians_;
  Barrier& barrier_;
  Steps& steps_;
  Expansion expansion_;
  QuadraticProgram program_;

  Steps::State saved_state_;  // at the centre
  double error_before_ = 0;   // the KKT error there
  bool is_program_untried_ = false;
  int undone_ = 0;  // how often model steps have been undone
  int pause_ = 0;   // iterations until they are tried again
};

}  // namespace weir::interior_point
