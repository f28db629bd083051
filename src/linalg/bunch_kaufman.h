// The dense back end: LAPACK's LDL' with Bunch and Kaufman's pivoting.
#pragma once

#include "linalg/matrix.h"
#include "linalg/symmetric_solver.h"

namespace weir {

class BunchKaufman final : public SymmetricBackEnd {
 public:
  BunchKaufman(const Pattern& pattern, Limits& limits);

  Inertia factor(View values, const Pivoting& pivoting) override;
  void solve(Span x) override;

 private:
  const Pattern& pattern_;
  Limits& limits_;
  Matrix factors_;
  std::vector<int> pivots_;
  Vector work_;
};

}  // namespace weir
