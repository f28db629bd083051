// Minimizes |c(x) - s| in the 2-norm over the bounds on x and s, by Levenberg-Marquardt steps on a
// barrier, with sparse KKT systems.
//
// The first steps are Gauss-Newton steps: far from feasibility the constraints' curvature is
// indefinite, and would only shorten them. Once they stop gaining, the curvature is added, so that
// they converge where the violation has a minimum above zero.
#pragma once

#include "method/method.h"
#include "subproblem/barrier.h"

namespace weir {

// What the method that called for restoration needs of a point.
class RestorationGoal {
 public:
  virtual bool is_met(const Point& point) = 0;

 protected:
  ~RestorationGoal() = default;
};

class ViolationDescent {
 public:
  // The barrier has been reset for this solve.
  ViolationDescent(const Oracles& oracles, Barrier& barrier, Trial& trial);

  // As Restoration::run().
  std::optional<Ending> run(Iterate& point, RestorationGoal& goal, Monitor& monitor);

  const StepReport& report() const { return report_; }

 private:
  void begin(Point& point);
  bool uses_curvature() const;
  double measure(const Point& point, const BarrierPoint& at);
  bool compute_step(Iterate& point);
  bool is_stationary(const Point& point) const;
  bool search(Point& point);
  void update_damping(int trials, double shortening, bool was_linear);
  std::optional<Ending> end_at_stationary_point(const Iterate& point, Monitor& monitor);

  const ScaledProblem& problem_;
  SecondDerivatives& hessians_;
  Barrier& barrier_;
  BarrierPoint at_;
  BarrierPoint trial_at_;
  BarrierPoint step_;
  Trial& trial_;
  Vector residuals_;
  Vector gradient_;
  Vector targets_;
  StepReport report_;
  double norm_ = 0;
  double mu_share_ = 0;
  double mu_ = 0;
  int slow_steps_ = 0;  // Gauss-Newton steps, in a row
  double damping_ = 0;
  double slope_ = 0;
};

}  // namespace weir
