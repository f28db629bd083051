// Chooses where the Hessian comes from, if no callback gives it.
//
// A solve starts with what needs next to no evaluations: Gauss-Newton for a fit, BFGS for a small
// problem, and a partition for a large one. If that stalls or is slow, differences of the first
// derivatives take over, provided that few probes give a whole Hessian.
#pragma once

#include <memory>

#include "hessian/differenced.h"

namespace weir {

class HessianPlanner {
 public:
  explicit HessianPlanner(const Oracles& oracles)
      : oracles_(oracles),
        problem_(oracles.problem),
        evaluator_(oracles.evaluator),
        hessians_(oracles.hessians) {}

  // Chooses the first plan. `start` is in the units of the first run.
  void begin_solve(const Point& start);

  // The iterations after which a run with an approximation counts as slow.
  int slow_iterations() const;
  // Whether search_for_differences() could succeed.
  bool can_find_differences() const;
  // Searches for the pattern near a differentiated point. Returns whether differences could take
  // over.
  bool search_for_differences(const Point& point);
  // The same for a slow run, which switches only to differences that cost little beside its
  // iterations so far.
  bool would_differences_pay(const Point& point, int iterations);
  // Makes the differences that were found the source of the Hessian.
  void adopt_differences();
  // Sets the Hessian callback aside, and rules out differences.
  void adopt_quasi_newton();

 private:
  void search(const Point& point, int most_probes);

  Oracles oracles_;
  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  SecondDerivatives& hessians_;
  std::unique_ptr<DifferencedHessian> found_;
  int searched_probes_ = 0;  // the most that a search has allowed for in this solve
};

}  // namespace weir
