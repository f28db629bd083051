// Makes the rough direction of runaway iterates exact. Along a ray that nothing limits, the
// functions have no curvature, and no variable or row moves towards a bound. This finds the nearest
// such direction of recession, from the derivatives at a point on the way.
//
// Inverse iteration with the Hessian removes the curved part of the direction. Bounds and rows that
// it then moves towards are held, the worst first. Without a Hessian, one is differenced.
#pragma once

#include <optional>

#include "kkt/projection.h"
#include "verdict/moderate_sizes.h"

namespace weir {

class Recession {
 public:
  Recession(const Oracles& oracles, const ModerateSizes& moderate);
  Recession(const Recession&) = delete;
  Recession& operator=(const Recession&) = delete;

  // The point has its derivatives. Returns false if no direction of recession along which the
  // objective falls is near the given one.
  bool refine(const Point& point, Span direction);

 private:
  bool find_hessian(const Point& point);
  void find_metric();
  bool remove_curvature(View rough, Span direction);
  bool hold_worst_crossings(View direction);

  const ScaledProblem& problem_;
  const ModerateSizes& moderate_;
  SecondDerivatives differenced_;  // used if the solve has no exact Hessian
  Oracles oracles_;
  std::optional<Projection> projection_;
  Iterate point_;
  Vector sizes_;  // of the variables, in the projection's metric
  Vector stacked_;
  std::vector<bool> is_held_;
};

}  // namespace weir
