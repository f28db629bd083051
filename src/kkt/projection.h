// Least-norm steps under linearized constraints. Each variable is measured by a size, and a stacked
// index is "held" if the step must change it by a given amount, which for a variable is zero.
#pragma once

#include <vector>

#include "kkt/kkt_system.h"

namespace weir {

class Projection {
 public:
  explicit Projection(const Oracles& oracles)
      : problem_(oracles.problem), system_(oracles), diagonal_(problem_.size()) {}

  // H is zero unless a Hessian is given. Returns false if the problem is not convex.
  bool factor(const Point& point, View sizes, const std::vector<bool>& is_held,
              const SparseMatrix* hessian = nullptr);
  // Takes a gradient g and then the wanted changes of the held rows, stacked. Overwrites g with the
  // step s that makes those changes and minimizes (|s / sizes|^2 + s'Hs) / 2 - g's.
  void solve(Span stacked);

 private:
  const ScaledProblem& problem_;
  KktSystem system_;
  Vector diagonal_;
  std::vector<bool> is_held_;
};

}  // namespace weir
