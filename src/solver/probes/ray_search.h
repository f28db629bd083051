// Follows the ray from a moderate point through a far one, to see whether the objective falls along
// it without limit. A method cannot follow such a ray to its end: its steps drown in the rounding
// errors of the largest variables.
//
// The probes begin at a moderate size, so the first also shows that the problem is feasible. Each
// is corrected onto the rows, since the direction is known only roughly.
#pragma once

#include "solver/probes/correction.h"
#include "verdict/judge.h"
#include "verdict/moderate_sizes.h"

namespace weir {

class RaySearch {
 public:
  RaySearch(const Oracles& oracles, const ModerateSizes& moderate);

  // Returns whether the judge finds the problem unbounded. `far` need not have been evaluated.
  bool is_unbounded_through(View far);
  // The last probe that was feasible and lower, with its derivatives; or nullptr.
  const Point* furthest() const { return has_furthest_ ? &furthest_ : nullptr; }

 private:
  bool aim_at(View far);
  void probe_at(double growth, RayEvidence& evidence);
  void accept_probe(RayEvidence& evidence);
  bool terms_cancel() const;
  bool is_lost_in_rounding();
  bool has_bound_ahead() const;

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  const ModerateSizes& moderate_;
  Correction correction_;
  Vector sizes_;
  // The ray is origin_ + growth * direction_.
  Vector origin_;
  Vector direction_;
  double far_growth_ = 0;  // at which it passes the far point
  double first_objective_ = 0;
  Point probe_;
  Point furthest_;
  bool has_furthest_ = false;
};

}  // namespace weir
