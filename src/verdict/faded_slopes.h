// The variables in which the objective once had a slope, and has none at the best iterate.
//
// At a minimum a slope falls to about the rounding error of its earlier size. One that falls far
// lower has often underflowed, as that of exp(-x) far out, or is a product with a factor of zero.
// The point may then lie on a plateau or at a saddle, where first-order conditions hold too.
#pragma once

#include "evaluation/iterate.h"

namespace weir {

class FadedSlopes {
 public:
  explicit FadedSlopes(const ScaledProblem& problem) : problem_(problem), slopes_(problem.n()) {}

  void forget();
  void take_iterate(const Point& point, bool is_best);
  // Takes the Hessian at a solution.
  void take_curvature(const Hessian& hessian);
  // Whether variable j's slope has faded, and so has its curvature, if that is known.
  bool has_faded(int j) const;
  bool has_any_faded() const;

 private:
  // Absolute values, in the caller's units.
  struct Slope {
    double at_best = 0;
    double largest = 0;
    double curvature = 0;
  };

  double in_callers_units(int j, double slope) const;

  const ScaledProblem& problem_;
  std::vector<Slope> slopes_;
};

}  // namespace weir
