// The subproblems of filter SQP on the sparse KKT system.
//
// The predictor starts from the last working set, by active-set Newton steps. Where they give up,
// the interior-point method finds a working set, from which they start again.
#pragma once

#include "subproblem/active_set_newton.h"
#include "subproblem/interior_qp.h"
#include "subproblem/sparse_accelerator.h"
#include "subproblem/sqp_subproblems.h"

namespace weir {

class SparseSubproblems final : public SqpSubproblems {
 public:
  SparseSubproblems(const ScaledProblem& problem, KktSystem& system);

  bool is_sparse() const override { return true; }
  void reset(const Run& run) override;
  bool move_to(Iterate& iterate, View multipliers) override;
  bool move_with_last_hessian(Iterate& iterate, View multipliers) override;

  void convexify(const Linearization& model, double radius) override;
  bool predict(const Linearization& model, double penalty) override;
  View least_violating_step() const override { return inner_.step; }
  void replace_predictor(View step) override;
  void accelerate(const Linearization& model, double penalty, double radius) override;
  const QpSolution& predictor() const override { return predictor_; }
  const QpSolution& accelerator() const override { return accelerator_; }

  double curvature(View step) override {
    return convex_curvature(step) - kkt_.added_curvature(step);
  }
  double convex_curvature(View step) override;
  double modification() const override { return max_norm(kkt_.added()); }
  bool is_convex(const Linearization& model) override;

 private:
  void guess_places(const Linearization& model);
  double largest_multiplier(const Linearization& model) const;
  bool take_newton_steps(const Linearization& model, double penalty,
                         const ActiveSetNewton::Effort& effort);
  bool solve(const Linearization& model, double penalty);
  bool solve_from_inside(const Linearization& model, double penalty);
  bool is_uphill(const Linearization& model, double penalty);

  ConvexifiedKkt kkt_;
  ActiveSetNewton newton_;
  InteriorQp interior_;
  SparseAccelerator improver_;
  QpSolution predictor_;
  QpSolution accelerator_;
  QpSolution inner_;  // the interior-point method's
  Vector product_;
  View multipliers_;  // of the iterate
  bool stays_near_ = false;
  bool has_places_ = false;
  bool is_newtons_ = false;    // whether the predictor is newton_'s latest solution
  bool has_given_up_ = false;  // whether newton_ did, from the last working set
};

}  // namespace weir
