// The iterates that a solve may return. A KKT point is "undercut" if a feasible iterate has a
// clearly lower objective, and "stands" otherwise. Only one that stands is returned as a solution,
// since the gradient also vanishes on a plateau far above the minimum.
#pragma once

#include "verdict/solution.h"

namespace weir {

// An iterate whose next step has been examined.
struct Candidate {
  Solution solution;
  double margin = 0;  // in the caller's units: a point that is lower by more is clearly lower
  bool exists = false;

  void take(const Solution& iterate, double its_margin) {
    solution = iterate;
    margin = its_margin;
    exists = true;
  }
};

class Candidates {
 public:
  explicit Candidates(const ScaledProblem& problem);

  void clear();
  // Takes any iterate, and returns whether it is the best so far.
  bool rank(const Solution& iterate);

  bool is_feasible(const Solution& solution) const {
    return solution.error.feasibility() <= problem_.options().tol ||
           solution.error.is_feasible_within_noise;
  }
  bool has_been_feasible() const { return has_best_ && is_feasible(best_); }
  // The sum of the rows' violations, in the model's present units.
  double violation_of(const Solution& solution) const;
  // Whether the best iterate is feasible, and lower than `solution` by more than the margin.
  bool is_undercut(const Solution& solution, double margin) const;
  bool stands(const Candidate& candidate) const {
    return candidate.exists && !is_undercut(candidate.solution, candidate.margin);
  }

  // The feasible iterate with the lowest objective or, if there is none, the least infeasible.
  const Solution& best() const { return best_; }

  Candidate optimal;        // within tol
  Candidate acceptable;     // the one with the least error of those within acceptable_tol
  Candidate noise_limited;  // see noise_limit.h

 private:
  const ScaledProblem& problem_;
  Solution best_;
  bool has_best_ = false;
};

}  // namespace weir
