// An iterate in the caller's units, order and signs, as the getters give it.
#pragma once

#include <algorithm>
#include <cmath>
#include <string_view>

#include "acceptance/step_kind.h"
#include "evaluation/point.h"

namespace weir {

// The step that led to an iterate.
struct StepReport {
  StepKind kind = StepKind::none;
  double norm = 0;
  double size = 0;  // the step length
  int trials = 0;
  double penalty = 0;
  double regularization = 0;
  // Whether the Hessian needed no regularization where the step began, which shows that it has no
  // negative curvature on the active constraints.
  bool is_convex = false;
};

// An error that is NaN counts as infinite.
inline double worst_of(double a, double b, double c) {
  return std::isnan(a + b + c) ? infinity : std::max({a, b, c});
}

struct Residuals {
  double feasibility = 0;
  double stationarity = 0;
  double complementarity = 0;

  double largest() const { return worst_of(feasibility, stationarity, complementarity); }
};

// How far a point is from optimal. Each number is to be compared with the option tol.
struct KktError {
  Residuals caller;    // as weir.h defines them
  Residuals relative;  // over the problem's own sizes, and so the same in any units
  double step = 0;     // what the next step would still change; 0 until it is known
  // Whether constr_viol_tol, dual_inf_tol and compl_inf_tol are met.
  bool meets_absolute_tolerances = true;
  // Whether the stationarity is small only beside a large curvature. Another Newton step may then
  // gain digits that matter in other units.
  bool needs_polishing = false;
  // Whether the rows are noisy, and none is violated by more than its noise.
  bool is_feasible_within_noise = false;

  double largest() const { return worst_of(caller.largest(), relative.largest(), step); }
  bool is_within(double tol) const { return largest() <= tol && meets_absolute_tolerances; }
  bool is_feasible(double tol) const { return feasibility() <= tol || is_feasible_within_noise; }
  double feasibility() const { return std::max(caller.feasibility, relative.feasibility); }
};

// A point whose error is above this is neither optimal nor acceptable.
inline double loosest_tolerance(const Options& options) {
  return std::max(options.tol, options.acceptable_tol);
}

struct Solution {
  // The Lagrangian's gradient in the scaled units is computed, unless it is given.
  void assign(const ScaledProblem& problem, const Point& point, View scaled_multipliers,
              View residual = {});
  // Makes room, so that later assignments allocate nothing.
  void reserve(const Problem& problem);
  void reserve_for(const Solution& other);

  // The objective as one to be minimized.
  double cost() const { return objective_scaling < 0 ? -objective : objective; }

  Vector values;       // stacked
  Vector multipliers;  // stacked, with z = z_U - z_L
  Vector gradient;
  Vector lagrangian_gradient;
  // Of a fit, or of a system without an objective: the residuals, and the entries of their Jacobian
  // and of the rows' on the scaled problem's patterns.
  Vector residuals;
  Vector residual_slopes;
  Vector row_slopes;
  double noise = 0;  // the objective's standard deviation, if noise has been allowed for
  double objective = 0;
  double objective_scaling = 1;  // negative when maximizing
  KktError error;
  StepReport step;

 private:
  void assign_slopes(const ScaledProblem& problem, const Point& point);
  // Gives the fixed variables, or only those that the caller has fixed, the multipliers that make
  // their entries of the Lagrangian's gradient zero.
  void balance_fixed_variables(const ScaledProblem& problem, const Point& point, bool only_callers);
};

}  // namespace weir
