// Algorithm 3.1 of Gould and Robinson 2008: the penalty parameter rises only at an approximate
// critical point of the penalty function that is not feasible enough.
//
// The SQP step's multipliers serve as the subgradient in (3.1). Its dual tolerances have a floor,
// since the judge, and not this rule, decides on convergence.
#pragma once

#include "evaluation/evaluator.h"

namespace weir::l1_trust_region {

class CriticalPointRule {
 public:
  explicit CriticalPointRule(const ScaledProblem& problem)
      : problem_(problem), residual_(problem.n()) {}

  void reset();
  // Whether the penalty must rise.
  bool demands_more(const Point& point, View multipliers, double penalty);

 private:
  bool is_critical(const Point& point, View multipliers, double penalty);

  const ScaledProblem& problem_;
  Vector residual_;
  double feasibility_target_ = 0;  // eta
  double tolerance_ = 0;           // epsilon
};

}  // namespace weir::l1_trust_region
