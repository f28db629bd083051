// Damped Newton steps for equations and inequalities. Each is the least-norm step that meets the
// linearized equations, with every variable measured by its own size. There is no Hessian.
//
// A trial is accepted by Deuflhard's natural monotonicity test: the step that the same factors give
// from the trial must be clearly shorter. No scaling of the rows can change that test. A trial
// that clearly reduces the violation is accepted too.
//
// Where a Jacobian is costly, secant steps follow the accepted trial. They are no iterates, so
// every iterate has its true Jacobian.
#pragma once

#include <optional>

#include "kkt/kkt_system.h"
#include "linalg/sparse_lu.h"
#include "method/extrapolation.h"
#include "method/method.h"

namespace weir {

class NewtonSteps {
 public:
  // It borrows the system and the trial point during each step.
  NewtonSteps(const Oracles& oracles, KktSystem& system, Trial& trial);

  void begin(const Point& point);
  // There is no step if the linearized rows conflict, or nearly so.
  enum class Result { moved, no_step, rejected };
  Result take(Point& point, bool may_damp);
  const StepReport& report() const { return report_; }

 private:
  bool accepts_trial(const Point& point, double size);
  bool do_secant_steps_pay(const Point& point) const;
  bool take_secant_steps(const Point& origin);
  void update_by_secant(Point& point, const Point& other);
  void measure(const Point& point);
  bool find_step(const Point& point);
  bool factor_and_solve(const Point& point);
  bool solve(View values, Vector& step);
  bool shrink_what_crosses_bounds(const Point& point);
  double predicted(const Point& point, int k) const;
  bool meets_equations(const Point& point) const;
  void cut_at_bounds(const Point& point, double size);
  double norm(View step) const;

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  KktSystem& system_;
  Trial& trial_;
  Extrapolation extrapolation_;
  bool is_underdetermined_ = false;
  // For as many equations as variables. The KKT system serves where it gives up.
  std::optional<SparseLu> lu_;
  bool uses_lu_ = false;
  Vector peaks_;
  Vector sizes_;  // of the variables
  // Stacked: the freedoms, which the step's norm divides each change by. A row's change is counted
  // from its target. An equality has 0, and an inequality that is far from its bounds has infinity.
  Vector freedoms_;
  Vector last_freedoms_;
  Vector targets_;
  Vector diagonal_;
  Vector step_;
  Vector move_;
  Vector simplified_;
  Point secant_trial_;
  StepReport report_;
};

}  // namespace weir
