// Finds a point below a KKT point that is a saddle or a maximum.
#pragma once

#include <memory>

#include "subproblem/curvature_search.h"
#include "verdict/solution.h"

namespace weir {

class SaddleEscape {
 public:
  SaddleEscape(const Oracles& oracles, bool dense);

  // Returns true with `below` evaluated and differentiated, a short way along negative curvature.
  bool step_off(const Solution& solution, Point& below);

 private:
  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  std::unique_ptr<CurvatureSearch> search_;
  Iterate saddle_;
  Vector multipliers_;
};

}  // namespace weir
