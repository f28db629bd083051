// The trial step of Gould and Robinson 2008: the predictor (1.4), the Cauchy step (1.6), and an SQP
// step with the exact Hessian that keeps a share of the Cauchy decrease, (1.7). The penalty
// parameter is updated on the way, by steering or by Algorithm 3.1.
//
// Departures:
// - SIQP-E is solved by a method that never goes uphill from the Cauchy step, so it needs no
//   descent constraint. All its rows are elastic, and its box is centred on x.
// - SEQP stops at the first constraint that it meets, and has a box instead of a ball.
// - The Hessian is taken at the last SQP step's multipliers, which the paper allows as y^F.
// - Steering stops raising the penalty once the objective no longer holds the predictor back, and
//   after a few raises in one iteration.
// - A penalty far above the multipliers is lowered, a few times at most, since it forces tiny steps
//   along curved constraints.
#pragma once

#include "hessian/dense_limited_memory.h"
#include "hessian/diagonal.h"
#include "method/l1_trust_region/penalty.h"
#include "method/method.h"
#include "method/steering.h"
#include "subproblem/cauchy.h"
#include "subproblem/sqp_step.h"

namespace weir::l1_trust_region {

// The change of the faithful model (1.2), in two parts, since the penalty may change.
struct ModelDecrease {
  double objective = 0;
  double violation = 0;

  double at(double penalty) const { return objective + penalty * violation; }
};

class Steps {
 public:
  enum class Outcome { found, infeasible, no_hessian };

  explicit Steps(const Oracles& oracles);

  void reset(const Start& start, double least_penalty);
  Outcome compute(Iterate& point, View multipliers, double radius, Monitor& monitor);

  View step() const { return qp_.accelerator.step; }
  View multipliers() const { return qp_.accelerator.multipliers; }
  const ModelDecrease& decrease() const { return decrease_; }
  double length() const { return linear_.norm(step()); }
  double penalty() const { return penalty_; }

 private:
  HessianModel& predictor_matrix();
  bool predict(const Point& point, double radius, Monitor& monitor);
  void lower_needless_penalty(double objective_size);
  bool solve_predictor();
  bool is_held_back();
  void take_sqp_step(const Matrix& hessian, double radius);
  ModelDecrease decrease_of(const Matrix& hessian, View step);

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  SecondDerivatives& hessians_;
  DenseLimitedMemory limited_memory_;
  DiagonalHessian diagonal_;
  Curvature hessian_;
  Linearization linear_;
  SqpStep qp_;
  Steering steering_;
  CriticalPointRule critical_point_rule_;
  PenaltyCauchy cauchy_;
  Vector cauchy_step_;
  Vector product_;
  ModelDecrease decrease_;
  double penalty_ = 0;
  double next_penalty_ = 0;
  int lowerings_ = 0;
};

}  // namespace weir::l1_trust_region
