// Solves the expansion of a problem that has turned out to be a linear or convex quadratic program,
// with no evaluation and no line search: Mehrotra's starting point and predictor-corrector method
// (1992), with Gondzio's centrality correctors (1996).
//
// Such problems often have no interior, primal or dual. A variable that the rows force onto its
// bound then has a gap as small as the rows' residual, and a multiplier of mu over that gap. So the
// residuals are not let fall faster than mu, which keeps multipliers, and free variables that
// are split in two, near the size that they began with. Proximal terms in proportion to mu
// regularize the KKT matrix where rows are dependent or variables undetermined.
#pragma once

#include <functional>
#include <utility>

#include "subproblem/barrier.h"

namespace weir {

class QuadraticProgram {
 public:
  enum class Outcome { solved, nonconvex, no_solution };
  // How near an iterate is to a solution.
  struct Distance {
    bool is_solved;
    bool has_negligible_step;
    double error;
  };
  // Measures an iterate, given its next step.
  using Examiner = std::function<Distance(View)>;

  QuadraticProgram(const ScaledProblem& problem, Barrier& barrier, Expansion& expansion);

  // Takes `point` and `at` from the expansion's centre, where the barrier's system is loaded, to as
  // near its solution as rounding allows. Any other outcome leaves them spoiled. In all cases the
  // rows' bounds are no longer relaxed. If there are no bounds, only the rows are solved.
  Outcome solve(Point& point, BarrierPoint& at, const Examiner& examine);

  // Of the iterates so far, the lowest that meets the rows to tol, or else the least infeasible. It
  // is empty before the first, and remains valid after an interruption.
  View best_x() const { return best_x_; }
  View best_multipliers() const { return best_multipliers_; }

 private:
  struct StepSizes {
    double primal;
    double dual;

    double least() const { return std::min(primal, dual); }
  };
  // The mean product of a gap and its dual, and the largest residuals.
  struct Errors {
    double mu = 0;
    double primal = 0;
    double dual = 0;
  };

  bool choose_start(Point& point, BarrierPoint& at);
  void move_to_middle(BarrierPoint& at);
  void move_inwards(BarrierPoint& at, double least_gap, double least_dual);
  bool restart_deeper(Point& point, BarrierPoint& at);
  bool begin_at(Point& point, BarrierPoint& at);
  bool follow_values(Point& point, BarrierPoint& at);
  void measure(const Point& point, const BarrierPoint& at);
  void rank(const Point& point, const BarrierPoint& at);
  double remaining_share() const;
  bool is_near_solution(const Point& point) const;
  void find_affine_step(const Point& point, const BarrierPoint& at);
  bool predict(const Point& point, const BarrierPoint& at);
  bool correct(const Point& point, const BarrierPoint& at);
  bool newton_step(const Point& point, const BarrierPoint& at, double kept_share,
                   BarrierPoint& step);
  StepSizes sizes_of(const BarrierPoint& at, const BarrierPoint& step, double fraction) const;
  bool take_step(Point& point, BarrierPoint& at);

  const ScaledProblem& problem_;
  Barrier& barrier_;
  Expansion& expansion_;
  BarrierPoint step_;
  BarrierPoint other_step_;  // the affine step, or a further correction
  BarrierPoint least_error_;
  Vector best_x_;
  Vector best_multipliers_;
  std::pair<double, double> best_rank_;  // the infeasibility and the objective
  BarrierResiduals residuals_;
  Vector targets_;
  double least_gap_ = 0;  // at the latest start
  double least_dual_ = 0;
  Errors first_;
  Errors errors_;
  int correctors_ = 0;  // Gondzio's, at most
  bool is_linear_ = false;
};

}  // namespace weir
