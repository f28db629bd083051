// The complementarity products, gap times dual, that a step of given sizes would lead to.
#pragma once

#include "subproblem/barrier.h"

namespace weir {

inline double product_after(const BarrierPoint& at, const BarrierPoint& step, double primal_size,
                            double dual_size, int bound) {
  return (at.gaps[bound] + primal_size * step.gaps[bound]) *
         (at.duals[bound] + dual_size * step.duals[bound]);
}

inline double mean_product_after(const BarrierPoint& at, const BarrierPoint& step,
                                 double primal_size, double dual_size) {
  double sum = 0;
  for (int b = 0; b < length(at.gaps); ++b)
    sum += product_after(at, step, primal_size, dual_size, b);
  return sum / length(at.gaps);
}

}  // namespace weir
