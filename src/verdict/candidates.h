// The points that a solve may return. A KKT point is "undercut" if a feasible point that was seen
// has a clearly lower objective. It is then no solution, since the gradient also vanishes on a
// plateau far above the minimum.
#pragma once

#include "verdict/evidence.h"

namespace weir {

// An iterate that has passed the judge's first-order rule.
struct Candidate {
  Solution solution;
  double margin = 0;  // in the caller's units: a point that is lower by more is clearly lower
  bool exists = false;
  bool is_confirmed = false;  // whether it has passed the rest of the judge's rule too

  // What the rest of that rule needs. The step is in the scaled units of the candidate's run.
  PointEvidence evidence;
  Vector next_step;

  void take(const Solution& iterate, double its_margin, const PointEvidence& found, View step) {
    evidence = found;
    next_step.assign(step.begin(), step.end());
    solution = iterate;
    margin = its_margin;
    exists = true;
    is_confirmed = false;
  }
};

class Candidates {
 public:
  explicit Candidates(const ScaledProblem& problem);

  void clear();
  // Takes any iterate, and returns whether it is the best so far.
  bool rank(const Solution& iterate);
  // Takes a feasible point below a saddle. No point that is nearer to the saddle's cost than to its
  // cost is a solution, however small the difference.
  void rank_below(const Solution& lower, double saddle_cost);

  bool is_feasible(const Solution& solution) const {
    return solution.error.is_feasible(problem_.options().tol);
  }

  bool has_been_feasible() const { return has_best_ && is_feasible(best_); }
  // The sum of the rows' violations, in the problem's present units.
  double violation_of(const Solution& solution) const { return violation_of(rows_of(solution)); }
  double violation_of(View caller_rows) const;
  View rows_of(const Solution& solution) const {
    return View(solution.values).subspan(problem_.stated().n);
  }
  bool is_undercut(const Solution& solution, double margin) const;
  // Whether the candidate exists, and is not undercut.
  bool holds(const Candidate& candidate) const {
    return candidate.exists && !is_undercut(candidate.solution, candidate.margin);
  }

  // The feasible iterate with the lowest objective or, if there is none, the least infeasible.
  const Solution& best() const { return best_; }
  Candidate optimal;     // within tol
  Candidate acceptable;  // the one with the least error of those within acceptable_tol
  Candidate noise_limited;

 private:
  const ScaledProblem& problem_;
  Solution best_;
  bool has_best_ = false;
  double highest_cost_ = infinity;  // of a solution
};

}  // namespace weir
