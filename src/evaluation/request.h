// What Weir asks of the caller's functions, and what comes back. All is in the caller's units and
// order.
#pragma once

#include <span>

#include "linalg/vector.h"

namespace weir {

// For a fit, the objective and the gradient stand for the residuals and their Jacobian.
struct Quantities {
  bool objective = false;
  bool constraints = false;
  bool gradient = false;
  bool jacobian = false;
  bool hessian = false;
};

// One or more points, and the quantities that are wanted at each.
struct Request {
  std::span<const View> points;
  Quantities wanted;
  // The Hessian is that of objective_factor * f + multipliers' g.
  double objective_factor = 0;
  View multipliers = {};
};

// The answer at one point, which may hold NaN. It is valid until the next point is answered.
//
// The quantities are obtained in this order. Once one is refused, or the objective is not finite,
// the point is of no use, and the rest are not asked for. What is missing is nullptr.
struct Answer {
  const Vector* objective = nullptr;
  const Vector* constraints = nullptr;
  const Vector* gradient = nullptr;
  const Vector* jacobian = nullptr;
  const Vector* hessian = nullptr;
};

}  // namespace weir
