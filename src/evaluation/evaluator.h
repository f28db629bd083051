// The one door to the caller's functions. It turns points of the scaled problem into requests, and
// checks and scales the answers. Derivatives that no callback gives come from finite differences.
// No point outside the bounds of the variables gets through.
//
// It keeps no results: each goes into the point that it was asked for.
#pragma once

#include <optional>

#include "evaluation/caller_problem.h"
#include "evaluation/constant_hessian.h"
#include "evaluation/differences.h"
#include "evaluation/iterate.h"
#include "evaluation/noise.h"
#include "evaluation/precision.h"
#include "evaluation/trial_region.h"

namespace weir {

class Evaluator {
 public:
  Evaluator(const ScaledProblem& problem, CallerProblem& caller);
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;

  void begin_solve();
  const ScaledProblem& problem() const { return problem_; }

  // ---- Between the caller's units and the scaled ones.

  // All of the caller's variables at the point; valid until the evaluator is next used.
  View caller_point(const Point& point);
  void load_multipliers(View caller_multipliers, Span multipliers);
  // Takes a point from the old scaling to the problem's present one.
  void convert(const Scaling& old, Point& point) const;

  // ---- Evaluations. They return false if a callback refuses or gives a number that is not finite.

  // Moves x inside its bounds, and evaluates the objective, the constraints and the violation.
  bool evaluate(Point& point);
  // Evaluates at origin + size * step, if that is admitted.
  bool evaluate(const Point& origin, double size, View step, Point& trial);
  bool differentiate(Point& point) { return differentiate(point, formula_); }
  bool evaluate_with_derivatives(Point& point) { return evaluate(point) && differentiate(point); }
  // Moves x inside its bounds and differentiates there. Values are evaluated only if the
  // derivatives need them.
  bool probe(Point& point);
  // For a batch of such probes; see Callbacks::batch_size().
  int probes_per_batch() const {
    return problem_.uses_differences() ? 1 : callbacks_.batch_size(slope_flags);
  }
  void announce_probe(Point& point) {
    if (place(point)) callbacks_.announce(caller_x_, probe_flags());
  }
  void send_probes() { callbacks_.send_batch(probe_flags()); }
  // Evaluates the rows and their derivatives, and sets the objective and its gradient to zero.
  bool evaluate_rows(Point& point);
  // The same from the stored linear rows, without a callback. Nonlinear rows get zero derivatives.
  void evaluate_linear_rows(Point& point);
  // The callback's Hessian of objective_weight * f + y'c, on the structure's pattern.
  bool ask_for_hessian(const Point& point, View multipliers, double objective_weight,
                       SparseMatrix& lower);
  // Whether all entries of a Hessian are finite. If not, it blames the callback of this name.
  bool check_hessian(const SparseMatrix& lower, const char* callback);
  bool hessian_was_not_constant() const { return constant_hessian_.is_refuted(); }
  // The callback and the entry that failed last.
  std::string_view last_failure() const { return failure_.view(); }

  // ---- Where trial points may lie.

  TrialRegion& trial_region() { return trial_region_; }
  const TrialRegion& trial_region() const { return trial_region_; }
  // Whether a trial lies in the trial region. If not, last_failure() is cleared: no callback is to
  // blame.
  bool admits(const Point& trial);
  bool meets_linear_rows(const Point& point) { return linear_.hold_at(caller_point(point)); }

  // ---- Finite differences and noise.

  // Differentiates by another formula of the same order. The change from the first result estimates
  // the error of the differences.
  bool differentiate_again(Point& point);
  // Goes from forward differences to central ones. Returns false if there is nothing to refine.
  bool refine_differences();
  bool has_coarse_differences() const {
    return problem_.uses_differences() && formula_ == Formula::forward;
  }
  Noise& noise() { return noise_; }
  const Noise& noise() const { return noise_; }
  // Whether noise or rounding in the values may be what limits the accuracy.
  bool may_be_noise_limited() const {
    return problem_.uses_differences() || stated_.is_fit() || noise_.is_significant();
  }
  // At the iterate that the noise was last weighed for.
  Precision precision() const;
  // Noise::measure(), at the x of a point that need not be evaluated.
  bool measure_noise(Point& point);
  // The distance of stacked row k from its bounds, less the part that noise could explain.
  double violation(int k, double value) const {
    return noise_.less_noise(k, value, excess(value, problem_.lower()[k], problem_.upper()[k]));
  }

 private:
  int probe_flags() const { return slope_flags | (stated_.is_fit() ? value_flags : 0); }
  int n() const { return problem_.n(); }
  int m() const { return problem_.m(); }

  bool place(Point& point);
  bool take_objective(const Vector* answer, Point& point);
  bool take_constraints(const Vector* constraints, Point& point);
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
  bool ask_for_derivatives(View x, bool of_objective, Point& point);
  bool take_gradient(const Vector* gradient, Point& point);
  bool take_jacobian(const Vector* jacobian, Point& point);
  bool take_differences(View x, Formula formula, bool of_objective, Point& point);
  bool form_gradient_of_fit(Point& point);
  bool scale_derivatives(Point& point);
  // Whether the noise that was just measured at this point recurs a short way off, or may.
  bool is_rough_nearby(Point point);

  const ScaledProblem& problem_;
  // Parts of the problem.
  const Problem& stated_;
  const Structure& structure_;
  const Scaling& scaling_;
  const Vector& units_;
  const LinearRows& linear_;

  Callbacks& callbacks_;
  LinearReader& linear_reader_;
  ConstantHessian constant_hessian_;
  Noise noise_;
  TrialRegion trial_region_;
  std::optional<Differences> differences_;
  Formula formula_ = Formula::forward;
  bool has_noisy_differences_ = false;  // in this solve
  Line failure_;

  // Workspace.
  Vector caller_x_;
  Vector caller_rows_;  // multipliers or values of the constraints
  Vector folded_multipliers_;
  SparseMatrix fixed_residual_jacobian_;
};

}  // namespace weir
