// The secant pair of a quasi-Newton update: the step s between two points, and the change y of the
// Lagrangian's gradient, with the latest multipliers at both points.
#pragma once

#include "hessian/plan.h"

namespace weir {

// The symmetric rank-one (SR1) update divides by r's, where r = y - Bs. It is unstable, and not
// used, unless the cosine between r and s is above this in magnitude.
inline constexpr double least_sr1_cosine = 1e-2;

class Secant {
 public:
  // Of all functions or, given a plan, of those that it leaves to the remainder.
  explicit Secant(const ScaledProblem& problem, const HessianPlan* plan = nullptr);

  void reset() { has_previous_ = false; }
  // Returns false if there is no new pair, or only one that is lost in noise.
  bool advance(const Point& point, View multipliers);
  // Powell's damping: moves y towards the predicted change Bs until s'y is a fixed share of s'Bs,
  // so that the update keeps B positive definite.
  void damp(View predicted_change);

  // The point that the next pair will start from, if there is one.
  const Point* origin() const { return has_previous_ ? &previous_ : nullptr; }
  // 1 if the functions in scope are nonlinear in variable j, else 0.
  double mask(int j) const { return mask_.empty() ? 1 : mask_[j]; }

  Vector step;    // s
  Vector change;  // y

 private:
  void find_gradient(const Point& point, View multipliers, Span gradient) const;
  bool is_lost_in_noise(const Point& point) const;

  const ScaledProblem& problem_;

  const HessianPlan* plan_;
  View mask_;
  Point previous_;
  bool has_previous_ = false;
};

}  // namespace weir
