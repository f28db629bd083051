// The problem as the methods see it: a minimization over the free variables and the rows that the
// presolve has left, scaled, with checked evaluations that never leave the variable bounds.
//
// Multipliers are stacked like the bounds, as (z, y), and satisfy grad f + J'y + z = 0. One that is
// positive belongs to an upper bound, one that is negative to a lower.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "model/constant_hessian.h"
#include "model/differences.h"
#include "model/hessian_plan.h"
#include "model/presolve.h"
#include "model/trial_region.h"

namespace weir {

// The parts that work in the caller's units. They outlive a Model, which is rebuilt when the
// Structure changes.
struct CallerProblem {
  CallerProblem(const Problem& stated, Limits& limits)
      : problem(stated),
        callbacks(stated, limits),
        linear(stated, callbacks),
        presolve(stated, linear) {}

  const Problem& problem;
  Callbacks callbacks;
  LinearRows linear;
  Presolve presolve;
};

class Model {
 public:
  Model(CallerProblem& caller, Structure structure);
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;

  // Takes up the problem's present bounds. A warm solve keeps the last one's scaling and, if the
  // callbacks and options allow it, its plan for the Hessian.
  void begin_solve(bool warm);
  // Changes the units; points that were made before are valid again once they are converted.
  void set_scaling(const Scaling& scaling);
  void convert(const Scaling& old, Point& point) const;

  int n() const { return length(structure_.free); }
  int m() const { return length(structure_.rows); }
  int size() const { return n() + m(); }
  const Vector& lower() const { return lower_; }
  const Vector& upper() const { return upper_; }
  // The distance of stacked row k from its bounds, less the part that noise could explain.
  double violation(int k, double value) const {
    return noise_.less_noise(k, value, excess(value, lower_[k], upper_[k]));
  }
  bool is_equality(int k) const { return lower_[k] == upper_[k]; }
  bool uses_differences() const { return !given_.gradient || !given_.jacobian; }
  const Problem& problem() const { return problem_; }
  const Options& options() const { return problem_.options; }
  Limits& limits() const { return callbacks_.limits(); }
  const Structure& structure() const { return structure_; }
  const Scaling& scaling() const { return scaling_; }
  int caller_index(int k) const {
    return k < n() ? structure_.free[k] : problem_.n + structure_.rows[k - n()];
  }
  LinearRows& linear_rows() const { return linear_; }
  const Presolve& presolve() const { return presolve_; }
  bool hessian_was_not_constant() const { return constant_hessian_.is_refuted(); }

  // While this is set, no point that violates the linear rows is evaluated.
  void keep_linear_rows(bool keeps) { keeps_linear_rows_ = keeps; }
  bool keeps_linear_rows() const { return keeps_linear_rows_; }
  bool meets_linear_rows(const Point& point) { return linear_.hold_at(caller_point(point)); }
  // Whether no step may violate this bound or row.
  bool is_hard(int k) const {
    return k < n() || (keeps_linear_rows_ && linear_.contains(structure_.rows[k - n()]));
  }

  Point make_point() const;
  // Sets the point's x from all of the caller's variables.
  void load(View caller_x, Point& point) const;
  void load_multipliers(View caller_multipliers, Span multipliers);
  // All of the caller's variables at the point; valid until the model is next used.
  View caller_point(const Point& point);

  // The evaluations below return false if a callback refuses or gives a number that is not finite.
  //
  // Moves x inside its bounds, and evaluates the objective, the constraints and the violation.
  bool evaluate(Point& point);
  // Whether a trial lies in the trial region. If not, last_failure() is cleared: no callback is to
  // blame.
  bool admits(const Point& trial);
  // Evaluates at origin + size * step, if that is admitted.
  bool evaluate(const Point& origin, double size, View step, Point& trial);
  bool differentiate(Point& point) { return differentiate(point, formula_); }
  bool evaluate_with_derivatives(Point& point) { return evaluate(point) && differentiate(point); }
  // Evaluates the rows and their derivatives, and sets the objective and its gradient to zero.
  bool evaluate_rows(Point& point);
  // The same from the stored linear rows, without a callback. Nonlinear rows get zero derivatives.
  void evaluate_linear_rows(Point& point);
  // Differentiates by another formula of the same order. The change from the first result estimates
  // the error of the differences.
  bool differentiate_again(Point& point);
  // Whether exact first derivatives can be had at any point within the bounds.
  bool can_probe() const { return !uses_differences() && !keeps_linear_rows_; }
  // Moves x inside its bounds and differentiates there. Values are evaluated only if the
  // derivatives need them.
  bool probe(Point& point);
  // Goes from forward differences to central ones. Returns false if there is nothing to refine.
  bool refine_differences();
  bool has_coarse_differences() const { return uses_differences() && formula_ == Formula::forward; }

  Noise& noise() { return noise_; }
  const Noise& noise() const { return noise_; }
  // Whether noise or rounding in the values may be what limits the accuracy.
  bool may_be_noise_limited() const {
    return uses_differences() || problem_.is_fit() || noise_.is_significant();
  }
  // Noise::measure(), at the x of a point that need not be evaluated.
  bool measure_noise(Point& point);
  // The error that noise causes in entry j of the Lagrangian's gradient, and the absolute second
  // derivative along variable j. Both are 0 unless noisy values were differenced.
  double slope_noise(int j) const;
  double differenced_curvature(int j) const;

  const HessianPlan& hessian_plan() const { return plan_; }
  // Switches to this plan. `source` is needed for Gauss-Newton and for differences.
  void adopt(HessianPlan plan, std::unique_ptr<HessianSource> source = nullptr);
  bool has_adopted_plan() const { return has_adopted_plan_; }
  // Changes with the plan.
  long plan_revision() const { return plan_revision_; }
  // Whether evaluate_hessian() gives a matrix.
  bool has_hessian_matrix() const { return plan_.source != HessianPlan::Source::none; }
  // Whether that is the whole Hessian, from the callback or from differences.
  bool has_exact_hessian() const {
    return has_hessian_matrix() && plan_.source != HessianPlan::Source::gauss_newton;
  }
  // Evaluates the Hessian of objective_weight * f + y'c into hessian().
  bool evaluate_hessian(const Point& point, View multipliers, double objective_weight = 1);

  // Changes whenever derivatives are evaluated, or the units change.
  long revision() const { return revision_; }

  TrialRegion& trial_region() { return trial_region_; }
  const TrialRegion& trial_region() const { return trial_region_; }

  // The lower triangle from the latest evaluation, or zero before the first.
  const SparseMatrix& hessian() const { return hessian_; }
  // Changes with that matrix.
  long hessian_revision() const { return hessian_revision_; }
  // Whether it is exact, and its evaluation succeeded.
  bool hessian_is_good() const { return has_exact_hessian() && hessian_failures_ == 0; }
  // A Hessian often fails only at special points, such as on a bound, and one step without it moves
  // away from them. So only many failures in a row are an error.
  bool hessian_keeps_failing() const { return hessian_failures_ >= most_hessian_failures; }
  // The callback and the entry that failed last.
  std::string_view last_failure() const { return failure_.view(); }

 private:
  static constexpr int most_hessian_failures = 10;

  // The derivatives that the callbacks and the options provide.
  struct Given {
    bool gradient = true;
    bool jacobian = true;
    bool hessian = false;
    std::string_view hessian_approximation = {};

    bool operator==(const Given&) const = default;
  };

  bool place(Point& point);
  bool evaluate_objective(Point& point);
  bool evaluate_constraints(Point& point);
  void take_removed_rows(View constraints, Point& point) const;
  Line& begin_failure();
  bool answered(const char* callback, const Vector* answer);
  bool fail(const char* callback, double value, const auto&... entry) {
    begin_failure() << "the " << callback << " callback gave "
                    << (std::isnan(value) ? "NaN" : "infinity");
    (void)(failure_ << ... << entry);
    return false;
  }

  // These are in derivatives.cpp.
  bool differentiate(Point& point, Formula formula);
  bool ask_for_gradient(View x, Point& point);
  bool ask_for_jacobian(View x, Point& point);
  bool take_differences(View x, Formula formula, bool of_objective, Point& point);
  bool scale_derivatives(Point& point);
  // Whether the noise that was just measured at this point recurs a short way off, or may.
  bool is_rough_nearby(Point point);
  bool form_gradient_of_fit(Point& point);
  bool ask_for_hessian(const Point& point, View multipliers, double objective_weight);

  const Problem& problem_;
  Callbacks& callbacks_;
  LinearRows& linear_;
  const Presolve& presolve_;
  ConstantHessian constant_hessian_;
  Structure structure_;
  Scaling scaling_;
  Vector units_;  // the reciprocals of the variables' factors
  Vector lower_;
  Vector upper_;
  Vector caller_x_;
  Vector caller_rows_;  // multipliers or values of the constraints
  Vector folded_multipliers_;
  HessianPlan plan_;
  std::unique_ptr<HessianSource> hessian_source_;
  bool has_adopted_plan_ = false;
  long plan_revision_ = 0;
  SparseMatrix hessian_;
  long hessian_revision_ = 0;
  SparseMatrix fixed_residual_jacobian_;
  Noise noise_;
  TrialRegion trial_region_;
  Line failure_;
  long revision_ = 0;
  bool has_scaled_variables_ = false;
  int hessian_failures_ = 0;  // in a row
  bool keeps_linear_rows_ = false;
  Given given_;
  std::optional<Differences> differences_;
  Formula formula_ = Formula::forward;
  bool has_noisy_differences_ = false;  // in this solve
};

}  // namespace weir
