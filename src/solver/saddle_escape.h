// Finds a point below a KKT point that is a saddle or a maximum.
#pragma once

#include "model/solution.h"
#include "subproblem/negative_curvature.h"

namespace weir {

class SaddleEscape {
 public:
  explicit SaddleEscape(Model& model);

  // Returns true with `below` evaluated and differentiated, a short way along negative curvature.
  bool step_off(const Solution& solution, Point& below);

 private:
  Model& model_;
  NegativeCurvature negative_curvature_;
  Point saddle_;
  Vector multipliers_;
};

}  // namespace weir
