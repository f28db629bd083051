// Finds a point below a KKT point that is a saddle or a maximum.
#pragma once

#include <memory>

#include "model/solution.h"
#include "subproblem/curvature_search.h"

namespace weir {

class SaddleEscape {
 public:
  SaddleEscape(Model& model, bool dense);

  // Returns true with `below` evaluated and differentiated, a short way along negative curvature.
  bool step_off(const Solution& solution, Point& below);

 private:
  Model& model_;
  std::unique_ptr<CurvatureSearch> search_;
  Point saddle_;
  Vector multipliers_;
};

}  // namespace weir
