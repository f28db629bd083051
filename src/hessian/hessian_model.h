// A dense second-order model of the Lagrangian.
#pragma once

#include "evaluation/iterate.h"
#include "linalg/matrix.h"

namespace weir {

class HessianModel {
 public:
  virtual ~HessianModel() = default;

  // A warm reset keeps what has been learnt, but not the last point: the functions may have
  // changed.
  virtual void reset(bool warm) = 0;
  // Moves the model to a differentiated iterate, whose own Hessian it may evaluate. Returns false
  // if no model can be had there.
  virtual bool update(Iterate& iterate, View multipliers) = 0;
  // Both triangles are filled.
  virtual const Matrix& matrix() const = 0;
};

}  // namespace weir
