// A dense second-order model of the Lagrangian: the caller's Hessian, or an approximation.
#pragma once

#include <memory>

#include "linalg/matrix.h"
#include "model/model.h"

namespace weir {

class HessianModel {
 public:
  virtual ~HessianModel() = default;

  // A warm reset keeps what has been learnt, but not the last point: the functions may have
  // changed.
  virtual void reset(bool warm) = 0;
  // Moves the model to a differentiated point. Returns false if no model can be had there.
  virtual bool update(const Point& point, View multipliers) = 0;
  // Both triangles are filled.
  virtual const Matrix& matrix() const = 0;
};

// The exact Hessian where the caller gives one, else BFGS.
std::unique_ptr<HessianModel> make_hessian_model(Model& model);

}  // namespace weir
