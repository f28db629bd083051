// Watches iterates that grow far beyond their moderate sizes. Their rows and slopes drown in
// rounding errors out there, so they prove nothing by themselves. Two things show that a problem is
// unbounded: probes along their ray, or feasible iterates that pass infinity on a curved path.
#pragma once

#include <optional>

#include "solver/probes/ray_search.h"
#include "verdict/divergence.h"

namespace weir {

class Runaway {
 public:
  // The terms are those of the latest iterate.
  Runaway(const Oracles& oracles, const Terms& terms)
      : oracles_(oracles),
        moderate_(oracles.problem),
        divergence_(oracles.problem, terms, moderate_) {}

  void begin_solve(const Point& start);
  void forget_plan() { search_.reset(); }

  double growth(const Point& point) const { return moderate_.growth(point.x()); }
  // Takes the first feasible iterate, from which rays begin. If it is far out, the rows demand
  // that.
  void take_first_feasible(const Point& point);
  // Takes a later one, and returns whether the iterates have shown that the problem is unbounded.
  bool diverges(const Solution& iterate) { return divergence_.is_shown_by(iterate); }

  // Takes the far point of a model that has no solution, to be followed at the next chance. That is
  // repeated once an iterate is feasible.
  void suspect(View far);
  // Follows that ray, or the iterate's if it has grown by this factor since the last. These return
  // whether the problem is unbounded.
  bool follow_if_due(const Point& iterate, double factor);
  bool follow(const Point& point);
  // See RaySearch.
  const Point* furthest() const { return search_ ? search_->furthest() : nullptr; }

 private:
  RaySearch& search() { return search_ ? *search_ : search_.emplace(oracles_, moderate_); }

  Oracles oracles_;
  ModerateSizes moderate_;
  Divergence divergence_;
  std::optional<RaySearch> search_;
  double followed_growth_ = 0;  // of the last iterate whose ray was followed
  Vector suspect_;              // in the caller's units; or empty
  bool is_suspect_due_ = false;
};

}  // namespace weir
