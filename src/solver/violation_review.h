// Gathers the evidence that the judge needs on a point where a method finds the violation
// stationary, and keeps the least violated point that has passed.
#pragma once

#include <optional>

#include "solver/convexity.h"
#include "solver/probes/descent_search.h"
#include "solver/probes/violation_search.h"
#include "verdict/candidates.h"
#include "verdict/ending.h"

namespace weir {

class ViolationReview {
 public:
  ViolationReview(const Oracles& oracles, Gauge& gauge, const Candidates& candidates)
      : oracles_(oracles), gauge_(gauge), candidates_(candidates), convexity_(oracles.problem) {}

  // Most warm solves end within a few iterates, which are therefore not watched for convexity.
  void begin_solve(bool warm) {
    constexpr int few = 4;
    unwatched_iterates_ = warm ? few : 0;
    iterates_ = 0;
    forget();
    has_iterate_ = false;
    convexity_.begin_solve();
  }
  void begin_run() { convexity_.forget_last(); }
  void take_iterate(const Point& point, const Solution& iterate);
  void forget() { has_minimum_ = false; }

  // Takes what a method reports through Monitor::note_stationary_violation().
  void note(const Iterate& point, View multipliers, double promised_share, const StepReport& step);
  // Returns how the run has ended at that point. If a probe was less violated, `less_violated` has
  // its x.
  Ending review(DescentSearch& descent, Iterate& less_violated);

  // Whether even the least violated iterate is clearly violated.
  bool is_clear_throughout() const;
  // Whether a minimum of the violation is known, and no iterate was clearly less violated.
  bool has_minimum() const;
  // Whether a row that conflicts there has shown itself nonconvex.
  bool may_be_local() const { return convexity_.is_refuted(conflict_); }
  const Solution& minimum() const { return minimum_; }

 private:
  ViolationEvidence evidence_on(const KktError& error, View rows) const;

  void probe_convexity(Iterate& point);

  Oracles oracles_;
  Gauge& gauge_;
  const Candidates& candidates_;
  Convexity convexity_;
  std::optional<ViolationSearch> search_;
  bool has_iterate_ = false;
  int iterates_ = 0;
  int unwatched_iterates_ = 0;
  // Of an iterate: its errors, and its rows in the caller's units.
  struct Violated {
    KktError error;
    Vector rows;
  };
  Violated start_;
  Violated least_violated_;  // in the caller's residual
  Solution noted_;
  Vector multipliers_;  // of the noted point, in the scaled units
  double promised_share_ = 0;
  Solution minimum_;
  Vector conflict_;  // its multipliers, in the scaled units
  bool has_minimum_ = false;
};

}  // namespace weir
