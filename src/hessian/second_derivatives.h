// Evaluates the Hessian of the Lagrangian for an iterate, from the source that the plan names.
#pragma once

#include <memory>
#include <utility>

#include "evaluation/evaluator.h"
#include "hessian/plan.h"

namespace weir {

class SecondDerivatives {
 public:
  explicit SecondDerivatives(Evaluator& evaluator) : evaluator_(evaluator) {}

  // Goes back to the plan that the callbacks and options imply. A warm solve keeps an adopted plan,
  // if they are as before and give no Hessian.
  void begin_solve(bool warm);

  const HessianPlan& plan() const { return plan_; }
  // Switches to this plan. `source` is needed for Gauss-Newton and for differences. Hessians and
  // workspace that were made for another plan are invalid from now on.
  void adopt(HessianPlan plan, std::unique_ptr<HessianSource> source = nullptr);
  bool has_adopted_plan() const { return has_adopted_plan_; }
  // Whether the plan has changed since this was last asked.
  bool take_change_of_plan() { return std::exchange(has_new_plan_, false); }
  // Whether evaluate() gives a matrix.
  bool has_matrix() const { return plan_.source != HessianPlan::Source::none; }
  // Whether that is the whole Hessian, from the callback or from differences.
  bool is_exact() const {
    return has_matrix() && plan_.source != HessianPlan::Source::gauss_newton;
  }
  // The lower triangle.
  const Pattern& pattern() const;

  // Makes it the zero matrix of the present plan.
  void clear(Hessian& hessian) const;
  Iterate make_iterate() const;
  // Evaluates the Hessian of objective_weight * f + y'c at the iterate.
  bool evaluate(Iterate& iterate, View multipliers, double objective_weight = 1);
  // A Hessian often fails only at special points, such as on a bound, and one step without it moves
  // away from them. So only many failures in a row are an error.
  bool keeps_failing() const { return failures_ >= most_failures; }

 private:
  static constexpr int most_failures = 10;

  // The derivatives that the callbacks and the options provide.
  struct Given {
    bool gradient = true;
    bool jacobian = true;
    bool hessian = false;
    std::string_view hessian_approximation = {};
    bool operator==(const Given&) const = default;
  };

  Evaluator& evaluator_;
  Given given_;
  HessianPlan plan_;
  std::unique_ptr<HessianSource> source_;
  bool has_adopted_plan_ = false;
  bool has_new_plan_ = false;
  int failures_ = 0;  // in a row
};

// What a method works on: the problem, and the oracles for its values and derivatives.
struct Oracles {
  const ScaledProblem& problem;
  Evaluator& evaluator;
  SecondDerivatives& hessians;
};

}  // namespace weir
