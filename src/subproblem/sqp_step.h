// The step of a dense SQP method, in two parts. The predictor solves the QP with the convexified
// Hessian B; the accelerator improves on it with the Hessian itself.
#pragma once

#include <memory>

#include "hessian/convexified.h"
#include "subproblem/convex_qp.h"
#include "subproblem/local_qp.h"
#include "subproblem/row_generation.h"

namespace weir {

class SqpStep {
 public:
  SqpStep(int n, int m, Limits& limits);

  // Takes the first active set from the signs of these multipliers.
  void reset(View multipliers = {});

  // Computes B, for a trust-region box of this radius.
  void convexify(const Linearization& model, const Matrix& hessian, double radius);
  // An infinite penalty makes the rows hard. Returns false if they cannot be met.
  bool predict(const Linearization& model, double penalty);
  // Solves the predictor again, with conflict_penalty().
  View conflict_multipliers(const Linearization& model, double penalty) {
    predict(model, conflict_penalty(penalty));
    return predictor.multipliers;
  }
  // For when the predictor fails: takes this step as the predictor, with no multipliers.
  void replace_predictor(View step);
  // Starts the accelerator from the predictor, and improves it unless B is the Hessian itself.
  void accelerate(const Linearization& model, const Matrix& hessian, double penalty,
                  const QpLimits& reach);
  // Improves the accelerator from where it is. Both of these drop the multipliers of the box.
  void improve(const Linearization& model, const Matrix& hessian, double penalty,
               const QpLimits& reach);

  const ConvexifiedHessian& convexified() const { return convexified_; }

  QpSolution predictor;
  QpSolution accelerator;

 private:
  ConvexifiedHessian convexified_;
  ConvexQp convex_qp_;
  LocalQp local_qp_;
  std::unique_ptr<RowGeneration> generation_;  // null unless RowGeneration::pays()
};

}  // namespace weir
