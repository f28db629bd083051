// Watches iterates that grow far beyond their moderate sizes. Their rows and slopes drown in
// rounding errors out there, so they prove nothing by themselves. Two things show that a problem is
// unbounded: probes along their ray, or feasible iterates that pass infinity on a curved path.
#pragma once

#include <optional>

#include "solver/probes/ray_search.h"
#include "verdict/divergence.h"
#include "verdict/ending.h"

namespace weir {

class Runaway {
 public:
  // The terms are those of the latest iterate.
  Runaway(const Oracles& oracles, const Terms& terms)
      : oracles_(oracles),
        terms_(terms),
        moderate_(oracles.problem),
        divergence_(oracles.problem, terms, moderate_) {}

  void begin_solve(const Point& start);
  void forget_plan() { search_.reset(); }

  double growth(const Point& point) const { return moderate_.growth(point.x()); }
  // Whether the point that was measured last is so far out that the rounding of its rows could hide
  // a conflict, or that the objective outweighs them.
  bool is_inflated(const Point& point) const;
  // Takes any iterate, and returns whether it has come back from far out.
  bool has_come_back(const Point& iterate);
  // Whether an iterate has been far out since.
  bool is_out() const { return largest_growth_ >= far_growth; }
  // Takes the first feasible iterate, from which rays begin. If it is far out, the rows demand
  // that.
  void take_first_feasible(const Point& point);
  // Takes a later one, and returns whether the iterates have shown that the problem is unbounded.
  bool diverges(const Solution& iterate) { return divergence_.is_shown_by(iterate); }

  // Takes the far point of a model that has no solution, to be followed at the next chance. That is
  // repeated once an iterate is feasible.
  void suspect(View far);
  // Follows that ray, or that of an iterate that is further out and lower than those before.
  // Returns Ending::unbounded, or Ending::ran_away if the ray lacks only a feasible point.
  std::optional<Ending> follow_if_due(const Point& iterate);
  RayRuling follow(const Point& point);
  // See RaySearch.
  const Point* furthest() const { return search_ ? search_->furthest() : nullptr; }

 private:
  double cost_of(const Point& point) const {
    return point.objective / std::abs(oracles_.problem.scaling().objective);
  }
  RaySearch& search() { return search_ ? *search_ : search_.emplace(oracles_, moderate_); }

  Oracles oracles_;
  const Terms& terms_;
  ModerateSizes moderate_;
  Divergence divergence_;
  std::optional<RaySearch> search_;
  double origin_cost_ = 0;     // in the caller's units
  double largest_growth_ = 1;  // since the iterates last came back
  // Of the last iterate whose ray was followed: its growth, and the iterates since.
  double followed_growth_ = 0;
  int since_followed_ = 0;
  Vector suspect_;  // in the caller's units; or empty
  bool is_suspect_due_ = false;
  bool has_been_feasible_ = false;
};

}  // namespace weir
