// Looks for a way down from a KKT point: a direction of negative curvature of the Lagrangian that
// keeps the strongly active constraints.
#pragma once

#include "model/point.h"

namespace weir {

class CurvatureSearch {
 public:
  virtual ~CurvatureSearch() = default;

  // The direction is about as long as the variables are large. It is empty if none is found.
  virtual View find(const Point& point, View multipliers) = 0;
  // Whether its opposite may serve as well.
  virtual bool leaves_sign_open() const = 0;
};

}  // namespace weir
