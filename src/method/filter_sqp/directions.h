// The search directions of Gould, Loh and Robinson, section 2.2: lines 7 to 16 and 28 of
// Algorithm 1, and the penalty updates (2.8) and (2.23).
//
// Departures, each of which saves evaluations or time:
// - One box, which adapts like a trust region, bounds the steering, predictor and accelerator
//   steps. It replaces delta and delta_a, and keeps flat directions from giving enormous steps.
//   Until a line search is needed, it widens if that makes the predictor feasible.
// - The hard predictor (2.5a) is tried first. If it is feasible, it also solves the steering LP.
// - The accelerator does not stop at the equality QP (2.14). It respects the other constraints, and
//   changes the active set, so that a quadratic program is solved in one iteration.
// - The Hessian is evaluated a second time only if the new multipliers differ much from the old.
// - The penalty parameter grows by a factor, and at once if the objective holds the elastic
//   predictor back. One far above the multipliers is lowered, a few times at most, since it forces
//   tiny steps along curved constraints.
// - The test (5.2) for an infeasible stationary point is looser where curvature ends the predictor.
//   It only ends the run; the judge decides what that means.
// - Near a solution, sparse subproblems keep the Hessian and its factors while the error falls
// fast.
// - Where they cannot meet the rows, their attempt replaces the steering LP if it is good enough.
// - The judge's evidence replaces line 11, and y^a is always preferred to y^p.
#pragma once

#include "acceptance/pairs.h"

#include "method/method.h"
#include "method/steering.h"
#include "subproblem/cauchy.h"
#include "subproblem/sqp_subproblems.h"

namespace weir::filter_sqp {

struct Direction {
  Direction(int n, int m) : search(n), accelerator(n), multipliers(n + m) {}

  Vector search;       // s
  Vector accelerator;  // s^a
  Vector multipliers;  // y^a
  Forecast forecast;
  double length = 0;  // of s^a, in the box's norm
  double search_length = 0;
  double accelerator_slope = 0;

  double regularization = 0;
  double next_penalty = 0;
};

class Directions {
 public:
  enum class Outcome { found, infeasible, no_hessian, too_far /* see Start::stays_near */ };

  Directions(const Oracles& oracles, std::unique_ptr<SqpSubproblems> subproblems);

  void reset(const Start& start, double initial_penalty);
  // `arrival` is the step that has led to the point.
  Outcome compute(Iterate& point, View multipliers, const StepReport& arrival, double radius,
                  Monitor& monitor, Direction& direction);

  // Line 5: forgets the penalty's raises at the points that the watchdog has discarded. The box no
  // longer widens from now on.
  void return_to(const Direction& reference) {
    penalty_ = reference.next_penalty;
    may_widen_box_ = false;
  }

 private:
  bool may_keep_hessian(const StepReport& arrival, double error) const;
  bool needs_new_hessian(View multipliers) const;
  bool predict_with_hard_rows();
  bool predict_with_elastic_rows(Monitor& monitor);
  bool predict_in_wider_box();
  bool predict_elastically();
  void accelerate(Direction& direction);
  void blend(Direction& direction) const;
  void update_penalty(Direction& direction);
  void lower_needless_penalty(const Direction& direction, double objective_size);
  void forecast(const Point& point, Direction& direction);
  double convex_decrease(View step) const;

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  SecondDerivatives& hessians_;

  Linearization linear_;
  Steering steering_;
  std::unique_ptr<SqpSubproblems> qp_;
  PenaltyCauchy cauchy_;

  double violation_ = 0;
  double radius_ = 0;
  double penalty_ = 0;
  double last_error_ = 0;
  double hessian_error_ = 0;  // the KKT error where the Hessian was evaluated
  int lowerings_ = 0;
  bool elastic_ = false;  // whether the predictor penalizes the rows, since it cannot meet them
  bool has_steering_step_ = false;  // without the LP
  bool may_widen_box_ = false;
  bool stays_near_ = false;
};

}  // namespace weir::filter_sqp
