// The problem as the methods see it: a minimization over the free variables and the rows that the
// presolve has left, scaled, with checked evaluations that never leave the variable bounds.
//
// Multipliers are stacked like the bounds, as (z, y), and satisfy grad f + J'y + z = 0. One that is
// positive belongs to an upper bound, one that is negative to a lower.
#pragma once

#include <optional>

#include "model/constant_hessian.h"
#include "model/differences.h"
#include "model/point.h"
#include "model/presolve.h"
#include "model/trial_region.h"

namespace weir {

// scaled value = factor * caller's value. The factors are powers of two, so that no bit is lost.
struct Scaling {
  double objective = 1;  // negative when maximizing
  Vector factors;        // stacked

  bool operator==(const Scaling&) const = default;
};

// What a handle knows of the problem in the caller's units, and keeps from one structure to the
// next.
struct Source {
  Source(const Problem& stated, Limits& limits)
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
  Model(Source& source, Structure structure);
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;

  // Takes up the problem's present bounds, with the last solve's scaling or with none.
  void begin_solve(bool keeps_scaling);
  // Changes the units; points that were made before are valid again once they are converted.
  void set_scaling(const Scaling& scaling);
  void convert(const Scaling& old, Point& point) const;

  int n() const { return length(structure_.free); }
  int m() const { return length(structure_.rows); }
  int size() const { return n() + m(); }
  const Vector& lower() const { return lower_; }
  const Vector& upper() const { return upper_; }
  bool is_equality(int k) const { return lower_[k] == upper_[k]; }
  bool has_hessian() const { return has_hessian_; }
  bool uses_differences() const { return !has_gradient_ || !has_jacobian_; }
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

  // From now on, no point that violates the linear rows is evaluated; or any point is again.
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

  // Moves x inside its bounds, and evaluates the objective, the constraints and the violation.
  // This and the next three return false if a callback refuses or gives a number that is not
  // finite.
  bool evaluate(Point& point);
  // Whether a trial is near enough to be evaluated. One that is not is no callback's failure.
  bool admits(const Point& trial);
  // Evaluates at origin + size * step, if that is admitted.
  bool evaluate(const Point& origin, double size, View step, Point& trial);
  bool differentiate(Point& point) { return differentiate(point, formula_); }
  bool evaluate_with_derivatives(Point& point) { return evaluate(point) && differentiate(point); }
  // These two give the rows and their derivatives alone, as if there were no objective. The second
  // needs no callback, and gives the rows that are not linear no slopes.
  bool evaluate_rows(Point& point);
  void evaluate_linear_rows(Point& point);
  // Differentiates again by other differences, which agree with the first as far as both are right.
  bool differentiate_again(Point& point) {
    return differentiate(point, Differences::Formula::wide);
  }
  // Goes from forward differences to central ones. Returns false if there is nothing to refine.
  bool refine_differences();
  // Evaluates the Hessian of objective_weight * f + y'c into hessian().
  bool evaluate_hessian(const Point& point, View multipliers, double objective_weight = 1);

  // Changes whenever derivatives are evaluated, or the units change.
  long revision() const { return revision_; }

  TrialRegion& trial_region() { return trial_region_; }
  const TrialRegion& trial_region() const { return trial_region_; }

  // The lower triangle from the latest evaluation, or zero before the first.
  const SparseMatrix& hessian() const { return hessian_; }
  bool hessian_is_good() const { return has_hessian_ && hessian_failures_ == 0; }
  // A Hessian often fails only at special points, such as on a bound, and one step without it
  // leaves them. One that keeps failing is to be reported.
  bool hessian_keeps_failing() const { return hessian_failures_ >= 10; }
  // The callback and the entry that failed last.
  std::string_view last_failure() const { return failure_.view(); }

 private:
  bool place(Point& point);
  bool evaluate_constraints(Point& point);
  void take_removed_rows(View constraints, Point& point) const;
  Line& begin_failure();
  bool answered(const char* callback, const Vector* answer);
  bool fail(const char* callback, double value, const auto&... entry);
  bool differentiate(Point& point, Differences::Formula formula);
  bool ask_for_gradient(View x, Point& point);
  bool ask_for_jacobian(View x, Point& point);
  bool take_differences(View x, Differences::Formula formula, bool of_objective, Point& point);
  bool scale_derivatives(Point& point);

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
  SparseMatrix hessian_;
  TrialRegion trial_region_;
  Line failure_;
  long revision_ = 0;
  bool has_scaled_variables_ = false;
  int hessian_failures_ = 0;  // in a row
  bool keeps_linear_rows_ = false;
  bool has_gradient_ = true;
  bool has_jacobian_ = true;
  bool has_hessian_ = false;
  std::optional<Differences> differences_;
  Differences::Formula formula_ = Differences::Formula::forward;
};

}  // namespace weir
