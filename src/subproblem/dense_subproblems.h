// The subproblems of filter SQP on dense matrices: those of sqp_step.h, with their Hessian.
#pragma once

#include "hessian/curvature.h"
#include "subproblem/sqp_step.h"
#include "subproblem/sqp_subproblems.h"

namespace weir {

class DenseSubproblems final : public SqpSubproblems {
 public:
  explicit DenseSubproblems(const Oracles& oracles)
      : hessian_(oracles),
        qp_(oracles.problem.n(), oracles.problem.m(), oracles.problem.limits()),
        product_(oracles.problem.n()) {}

  bool is_sparse() const override { return false; }
  void reset(const Run& run) override {
    hessian_.reset(run.warm);
    qp_.reset(run.multipliers);
  }
  bool move_to(Iterate& iterate, View multipliers) override {
    return hessian_.update(iterate, multipliers);
  }
  bool move_with_last_hessian(Iterate&, View) override { return false; }

  void convexify(const Linearization& model, double radius) override {
    qp_.convexify(model, hessian_.matrix(), radius);
  }
  bool predict(const Linearization& model, double penalty) override {
    return qp_.predict(model, penalty);
  }
  View least_violating_step() const override { return {}; }
  void replace_predictor(View step) override { qp_.replace_predictor(step); }
  void accelerate(const Linearization& model, double penalty, double radius) override {
    qp_.accelerate(model, hessian_.matrix(), penalty, {radius});
  }
  const QpSolution& predictor() const override { return qp_.predictor; }
  const QpSolution& accelerator() const override { return qp_.accelerator; }

  double curvature(View step) override {
    hessian_.matrix().multiply(step, product_);
    return dot(step, product_);
  }
  double convex_curvature(View step) override { return qp_.convexified().curvature(step); }
  double modification() const override { return qp_.convexified().modification(); }
  bool is_convex(const Linearization&) override { return modification() == 0; }

 private:
  Curvature hessian_;
  SqpStep qp_;
  Vector product_;
};

}  // namespace weir
