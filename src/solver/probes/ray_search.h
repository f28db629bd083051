// Follows the ray from a moderate point through a far one, to see whether the objective falls along
// it without limit. A method cannot follow such a ray to its end: its steps drown in the rounding
// errors of the largest variables.
//
// The probes begin at a moderate size, so the first also shows that the problem is feasible. Each
// is corrected onto the rows, since the direction is known only roughly. If that is not
// enough, the direction is refined (recession.h).
#pragma once

#include "solver/probes/correction.h"
#include "solver/probes/recession.h"
#include "verdict/judge.h"
#include "verdict/moderate_sizes.h"

namespace weir {

class RaySearch {
 public:
  RaySearch(const Oracles& oracles, const ModerateSizes& moderate);

  // Returns the judge's ruling: limited, lost or unbounded. `far` need not have been evaluated.
  RayRuling follow(View far);
  // Whether that search has found a direction of recession, but no feasible point to begin at.
  bool lacks_feasible_point() const { return lacks_feasible_point_; }
  // The last probe that was feasible and lower, with its derivatives; or nullptr.
  const Point* furthest() const { return has_furthest_ ? &furthest_ : nullptr; }

 private:
  bool aim_at(View far);
  bool refine_direction(View far);
  bool falls_at_level_violation();
  RayRuling walk();
  void place_probe(double growth);
  void probe_at(double growth, RayEvidence& evidence);
  void describe_probe(RayEvidence& evidence) const;
  void go_on_from_probe(double growth);
  double gain_of_drift() const;
  bool has_kept_distance(double growth) const;
  bool terms_cancel() const;
  bool row_terms_cancel() const;
  bool is_lost_in_rounding();
  bool has_bound_ahead() const;

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  const ModerateSizes& moderate_;
  Correction correction_;
  Recession recession_;
  Vector sizes_;
  // The ray is origin_ + growth * direction_.
  Vector origin_;
  Vector direction_;
  Vector first_gradient_;      // at the first probe
  double passing_growth_ = 0;  // at which it passes the far point
  double first_objective_ = 0;
  Point probe_;
  Point furthest_;
  bool has_furthest_ = false;
  bool is_last_probe_feasible_ = false;
  bool lacks_feasible_point_ = false;
};

}  // namespace weir
