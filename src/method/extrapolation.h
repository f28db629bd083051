// Lengthens Newton steps that converge only linearly.
//
// At a singular solution, such as that of x^4 or of a constraint x^2 = 0, Newton's step covers only
// 1 / p of the way, where p is the multiplicity of the root. Successive steps are then parallel,
// and their ratio gives p: after a move of alpha * s, the next step is (1 - alpha / p) * s. The
// same holds far from a solution, where one power or an exponential dominates the functions.
#pragma once

#include "hessian/second_derivatives.h"

namespace weir {

class Extrapolation {
 public:
  // The steps must be Newton's own, which as a rule needs an exact Hessian.
  explicit Extrapolation(const Oracles& oracles, bool needs_no_hessian = false)
      : problem_(oracles.problem),
        hessians_(oracles.hessians),
        needs_no_hessian_(needs_no_hessian),
        last_step_(problem_.n()) {}

  void reset();
  // The multiple of this step from the point that is expected to be best: 1 or more. It keeps the
  // bounds, and the linearized inequalities that hold at the point.
  double size_for(const Point& point, View step) const;
  // Takes the multiple of a step that has been accepted.
  void note_success(View step, double size);
  // After any other iteration there is no step to compare with.
  void forget() { last_size_ = 0; }
  void note_failure() { ++failures_; }

 private:
  double room(const Point& point, View step) const;

  const ScaledProblem& problem_;
  const SecondDerivatives& hessians_;
  bool needs_no_hessian_;
  Vector last_step_;
  double last_size_ = 0;  // 0 if there is no last step
  int failures_ = 0;
};

}  // namespace weir
