// The Hessian of the Lagrangian by forward differences of the given first derivatives. Variables
// that share no row of the Hessian are probed together. A dense variable has a probe of its own,
// which by symmetry gives its row too.
#pragma once

#include "hessian/pattern_search.h"

namespace weir {

class DifferencedHessian final : public HessianSource {
 public:
  DifferencedHessian(Model& model, const Couplings& couplings);

  const Pattern& pattern() const { return pattern_; }
  int probes() const { return groups_.rows(); }

  bool add_to(SparseMatrix& hessian, const Point& point, View multipliers,
              double objective_weight) override;

 private:
  void find_groups(const Couplings& couplings);
  void find_readings(const Couplings& couplings);
  bool probe(const Point& point, std::span<const int> group, double sign);

  Model& model_;
  Pattern pattern_;  // the lower triangle
  Pattern groups_;
  // Row j lists the slopes that are read when x_j moves, and entry_at_ has their places in
  // pattern_.
  Pattern readings_;
  std::vector<int> entry_at_;
  Point probe_;
  Vector change_;
};

}  // namespace weir
