// The state that the active-set solvers keep for the elastic QP
//
//     minimize  g's + s'Hs / 2 + penalty * l^v(s)   subject to the hard bounds on s.
//
// An infinite penalty makes the rows hard too. No slack variables are needed: a row's multiplier is
// just capped at the penalty. So each stacked index has a place, which ties value and multiplier:
//
//     place        below      at_lower       inside   at_upper     above
//     multiplier   -penalty   [-penalty, 0]  0        [0, penalty] penalty
//
// An active equality has either "at" place, and a multiplier in [-penalty, penalty].
#pragma once

#include <cstdint>

#include "linalg/active_factors.h"
#include "subproblem/linearization.h"

namespace weir {

// The error of a step s that the active-set solvers compute, relative to its largest entry.
inline constexpr double qp_step_accuracy = 1e-13;

enum class Place : std::int8_t { below = -2, at_lower = -1, inside = 0, at_upper = 1, above = 2 };

inline bool is_active(Place place) { return place == Place::at_lower || place == Place::at_upper; }

struct Interval {
  double low;
  double high;
};

struct QpSolution {
  QpSolution(int n, int m) : step(n), multipliers(n + m), places(n + m, Place::inside) {}

  Vector step;
  Vector multipliers;  // stacked
  std::vector<Place> places;
};

// A penalty so large that the objective is negligible. The QP's multipliers then show which rows
// conflict.
inline double conflict_penalty(double penalty) {
  constexpr double factor = 1e5;
  return factor * penalty;
}

// Gives each index the place that the step puts it in.
void locate(const Linearization& model, QpSolution& solution);
// These set multipliers to zero: those of the box, and those whose sign does not fit their place.
void drop_box_multipliers(const Linearization& model, QpSolution& solution);
void drop_wrong_multipliers(const Linearization& model, QpSolution& solution);
// Whether the rows' multipliers differ so much from these that the Hessian is out of date.
bool multipliers_jumped(const QpSolution& solution, View before);

class WorkingSet {
 public:
  WorkingSet(int n, Limits& limits);

  // Factors the active places of `solution`, once `factors` has been reset. One whose bound is
  // infinite, or that depends on earlier ones, goes inside.
  void start(const Linearization& model, double penalty, QpSolution& solution);

  int size() const { return length(members_); }
  int member(int position) const { return members_[position]; }

  // The bound that index k has at an active place.
  double target(int k, Place place) const {
    return place == Place::at_upper ? model_->upper[k] : model_->lower[k];
  }
  // What the multiplier of k may be at an active place.
  Interval multiplier_range(int k, Place place) const;
  // What the value of an inactive k may be.
  Interval value_range(int k) const;
  // The active place that an inactive k reaches when its value rises or falls.
  Place place_reached(int k, bool rising) const;

  // Makes k, whose normal is staged in the factors, active.
  void add(int k, Place place, Matrix* projected = nullptr);
  // Makes a member inactive, with its multiplier at the high or the low end of its range.
  void release(int position, bool high_end);
  // Puts k at the inactive place whose multiplier this is.
  void settle(int k, double multiplier);

  // g plus the slope of the penalty on the rows that are below or above.
  void elastic_gradient(Span gradient) const;
  // Moves the step onto the members' bounds, by the least change.
  void meet_targets();
  // Puts the step exactly on the bounds that it meets, and inside the others.
  void round_to_bounds();

  ActiveFactors factors;

 private:
  void try_to_add(int k, Place place);

  const Linearization* model_ = nullptr;
  double penalty_ = 0;
  QpSolution* solution_ = nullptr;
  std::vector<int> members_;
  Vector residuals_;
};

}  // namespace weir
