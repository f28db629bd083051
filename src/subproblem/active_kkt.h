// The KKT matrix of an active set, factored once and without regularization:
//
//     [ H  A' ]
//     [ A  0  ]
//
// H is the Hessian on the variables that are not held, and A has the rows that are.
#pragma once

#include <optional>

#include "linalg/symmetric_solver.h"
#include "model/model.h"

namespace weir {

class ActiveKkt {
 public:
  // Why the matrix does not determine the step, and the stacked index that has most to do with it.
  struct Defect {
    enum class Kind { dependent_rows, flat, not_a_minimum };
    Kind kind;
    int index;
  };
  // The relative errors of the Hessian and of the Jacobian. What cancels to within them is zero.
  struct Accuracy {
    double hessian;
    double jacobian;
  };

  // Takes the model's latest Hessian. `is_held` is stacked.
  ActiveKkt(const Model& model, const Point& point, const std::vector<bool>& is_held,
            Accuracy accuracy);

  const std::optional<Defect>& defect() const { return defect_; }
  // Overwrites a stacked right-hand side with the step and the change of the rows' multipliers. The
  // entries of held variables and of other rows are ignored, and come back as zero. A singular
  // matrix gives one of its solutions. Returns false if it has none.
  bool solve(Span stacked);

 private:
  void assemble(const Model& model, const Point& point);
  Inertia factor(double shift);
  void find_defect(Inertia inertia, Accuracy accuracy);
  int amplify(int first, int end);
  bool rows_cancel(double accuracy);
  bool curvature_cancels(double accuracy);

  std::vector<int> place_;    // of each stacked index in the matrix, or -1
  std::vector<int> indices_;  // the other way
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
