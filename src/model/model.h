// The problem as the methods see it: a minimization over the free variables, scaled, with checked
// evaluations that never leave the variable bounds.
//
// Multipliers are stacked like the bounds, as (z, y), and satisfy grad f + J'y + z = 0. One that is
// positive belongs to an upper bound, one that is negative to a lower.
#pragma once

#include <optional>

#include "model/differences.h"
#include "model/point.h"
#include "model/structure.h"
#include "model/trial_region.h"

namespace weir {

// scaled value = factor * caller's value. The factors are powers of two, so that no bit is lost.
struct Scaling {
  double objective = 1;  // negative when maximizing
  Vector factors;        // stacked

  bool operator==(const Scaling&) const = default;
};

class Model {
 public:
  Model(const Problem& problem, Callbacks& callbacks, Structure structure);
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;

  // Takes up the problem's present bounds, with the last solve's scaling or with none.
  void begin_solve(bool keeps_scaling);
  // Changes the units; points that were made before are valid again once they are converted.
  void set_scaling(const Scaling& scaling);
  void convert(const Scaling& old, Point& point) const;

  int n() const { return length(structure_.free); }
  int m() const { return problem_.m; }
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
  int caller_index(int k) const { return k < n() ? structure_.free[k] : problem_.n + k - n(); }

  Point make_point() const;
  // Sets the point's x from all of the caller's variables.
  void load(View caller_x, Point& point) const;
  void load_multipliers(View caller_multipliers, Span multipliers) const;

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
  // Differentiates again by other differences, which agree with the first as far as both are right.
  bool differentiate_again(Point& point) {
    return differentiate(point, Differences::Formula::wide);
  }
  // Goes from forward differences to central ones. Returns false if there is nothing to refine.
  bool refine_differences();
  // Evaluates the Hessian of objective_weight * f + y'c into hessian().
  bool evaluate_hessian(const Point& point, View multipliers, double objective_weight = 1);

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
  View caller_point(const Point& point);
  Line& begin_failure();
  bool answered(const char* callback, const Vector* answer);
  bool fail(const char* callback, double value, const auto&... entry);
  bool differentiate(Point& point, Differences::Formula formula);
  bool ask_for_derivatives(View x, Point& point);
  bool take_differences(View x, Differences::Formula formula, Point& point);
  bool scale_derivatives(Point& point);

  const Problem& problem_;
  Callbacks& callbacks_;
  Structure structure_;
  Scaling scaling_;
  Vector units_;  // the reciprocals of the variables' factors
  Vector lower_;
  Vector upper_;
  Vector caller_x_;
  Vector caller_rows_;  // multipliers or values of the constraints
  SparseMatrix hessian_;
  TrialRegion trial_region_;
  Line failure_;
  int hessian_failures_ = 0;  // in a row
  bool has_gradient_ = true;
  bool has_jacobian_ = true;
  bool has_hessian_ = false;
  std::optional<Differences> differences_;
  Differences::Formula formula_ = Differences::Formula::forward;
};

}  // namespace weir
