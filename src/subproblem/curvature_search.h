// Looks for descent from a KKT point: a direction of negative curvature of the Lagrangian in the
// null space of the strongly active constraints.
#pragma once

#include "evaluation/point.h"

namespace weir {

class CurvatureSearch {
 public:
  virtual ~CurvatureSearch() = default;

  // Returns a direction that is scaled for use as a step, or an empty one if none is found.
  virtual View find(Iterate& point, View multipliers) = 0;
  // Whether the sign of the direction is arbitrary, so that the caller should try both.
  virtual bool sign_is_arbitrary() const = 0;
};

}  // namespace weir
