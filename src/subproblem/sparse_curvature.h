// The sparse search for negative curvature. The KKT matrix, with the strongly active
// constraints held, needs a regularization exactly if the Lagrangian curves down along them;
// inverse iteration with it then finds the direction. Weakly active constraints are left to the
// caller.
#pragma once

#include "subproblem/curvature_search.h"
#include "subproblem/kkt_system.h"

namespace weir {

class SparseCurvature final : public CurvatureSearch {
 public:
  explicit SparseCurvature(Model& model);

  View find(const Point& point, View multipliers) override;
  bool leaves_sign_open() const override { return true; }

 private:
  Model& model_;
  KktSystem system_;
  Vector diagonal_;
  Vector direction_;  // stacked
};

}  // namespace weir
