// The KKT matrix of an active set, factored once and without regularization:
//
//     [ H  A' ]
//     [ A  0  ]
//
// An index is "held" if its bound or row is active. H is the Hessian on the variables that are not
// held, and A is the Jacobian of the held rows on those variables.
#pragma once

#include <memory>
#include <optional>

#include "evaluation/iterate.h"
#include "linalg/symmetric_solver.h"

namespace weir {

class ActiveKkt {
 public:
  // Why the matrix does not determine the step, and the stacked index that is most involved.
  struct Defect {
    enum class Kind { dependent_rows, zero_curvature, not_a_minimum };
    Kind kind;
    int index;
  };
  // The relative errors of the Hessian and the Jacobian. A sum that cancels to within them is zero.
  struct Accuracy {
    double hessian;
    double jacobian;
  };

  // The iterate holds its Hessian. `is_held` is stacked.
  ActiveKkt(const ScaledProblem& problem, const Iterate& point, const std::vector<bool>& is_held,
            Accuracy accuracy);

  const std::optional<Defect>& defect() const { return defect_; }
  // Overwrites a stacked right-hand side with the step and the change of the rows' multipliers. The
  // entries of held variables and of other rows are ignored, and come back as zero. A singular
  // matrix gives one of its solutions. Returns false if it has none.
  bool solve(Span stacked);

 private:
  void assemble(const ScaledProblem& problem, const Iterate& point);
  Inertia factor(double shift);
  void find_defect(Inertia inertia, Accuracy accuracy);
  int find_near_null_vector(int first, int end);
  bool rows_cancel(double accuracy);
  bool curvature_cancels(double accuracy);

  std::vector<int> place_;    // of each stacked index in the matrix, or -1
  std::vector<int> indices_;  // the stacked index of each row of the matrix
  int variables_ = 0;
  Pattern pattern_;
  SparseMatrix matrix_;
  std::unique_ptr<SymmetricSolver> solver_;
  std::optional<Defect> defect_;
  Vector x_;
  Vector right_side_;
  Vector residual_;
};

}  // namespace weir
