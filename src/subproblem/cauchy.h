// Cauchy steps: the best decrease of a quadratic model along a given step s, over sizes in [0, 1].
// Equations (2.9) to (2.12) of Gould, Loh and Robinson.
#pragma once

#include "subproblem/linearization.h"

namespace weir {

struct CauchyPoint {
  double size = 0;
  double decrease = 0;
};

// For the model size * slope + size^2 * curvature / 2, on [from, to].
CauchyPoint quadratic_cauchy_point(double slope, double curvature, double from = 0, double to = 1);

class PenaltyCauchy {
 public:
  explicit PenaltyCauchy(int m) { kinks_.reserve(2 * static_cast<size_t>(m)); }

  // For the model of f + penalty * v, where curvature = s'Hs.
  CauchyPoint find(const Linearization& model, View step, double curvature, double penalty);

 private:
  struct Kink {
    double size;
    double slope_increase;
  };
  std::vector<Kink> kinks_;
};

}  // namespace weir
