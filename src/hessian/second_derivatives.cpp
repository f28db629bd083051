#include "hessian/second_derivatives.h"

#include <utility>

namespace weir {

void SecondDerivatives::begin_solve(bool warm) {
  failures_ = 0;
  const Problem& stated = evaluator_.problem().stated();
  const Given before =
      std::exchange(given_, {stated.uses_gradient(), stated.uses_jacobian(), stated.uses_hessian(),
                             stated.options.hessian_approximation});
  if (given_ == before && ((warm && !given_.hessian) || !has_adopted_plan_)) return;
  adopt(given_.hessian ? HessianPlan{HessianPlan::Source::callback, HessianPlan::Remainder::none}
                       : HessianPlan());
  has_adopted_plan_ = false;
}

void SecondDerivatives::adopt(HessianPlan plan, std::unique_ptr<HessianSource> source) {
  plan_ = std::move(plan);
  source_ = std::move(source);
  failures_ = 0;
  has_adopted_plan_ = has_new_plan_ = true;
}

const Pattern& SecondDerivatives::pattern() const {
  return plan_.pattern.starts.empty() ? evaluator_.problem().structure().hessian.pattern
                                      : plan_.pattern;
}

void SecondDerivatives::clear(Hessian& hessian) const {
  hessian.is_exact = hessian.is_kept = hessian.is_convex = false;
  hessian.has_matrix = has_matrix();
  hessian.lower.pattern = &pattern();
  hessian.lower.values.assign(pattern().nonzeros(), 0);
}

Iterate SecondDerivatives::make_iterate() const {
  Iterate iterate{make_point(evaluator_.problem()), {}};
  clear(iterate.hessian);
  return iterate;
}

bool SecondDerivatives::evaluate(Iterate& iterate, View multipliers, double objective_weight) {
  if (!all_finite(multipliers.subspan(iterate.n()))) return false;
  ++failures_;
  iterate.hessian.is_exact = iterate.hessian.is_kept = iterate.hessian.is_convex = false;
  SparseMatrix& lower = iterate.hessian.lower;
  if (source_) fill(lower.values, 0);
  if (!(source_ ? source_->add_to(lower, iterate, multipliers, objective_weight)
                : evaluator_.ask_for_hessian(iterate, multipliers, objective_weight, lower)))
    return false;
  const char* callback = source_ ? evaluator_.problem().stated().gradient_name() : "Hessian";
  if (!evaluator_.check_hessian(lower, callback)) {
    fill(lower.values, 0);
    return false;
  }
  failures_ = 0;
  iterate.hessian.is_exact = is_exact();
  return true;
}

}  // namespace weir
