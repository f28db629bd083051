// What the earlier starts of a multistart solve have found, by which a later run is given up early.
// Everything here is in the caller's units.
#pragma once

#include <utility>

#include "verdict/solution.h"

namespace weir {

struct Minimum {
  Vector x;
  double objective;
  double cost;  // the objective as one to be minimized
  int starts;   // that ended here, or were heading here
};

class EarlierStarts {
 public:
  // Distances are measured against the widths of the region that the starts are drawn from. A cost
  // is clearly lower than another if it is so by a share of itself and of `cost_unit`, the
  // objective's unit.
  EarlierStarts(Vector widths, double cost_unit, int most_iterations);

  // Takes a converged result. Returns false if its minimum was known.
  bool add_minimum(const Solution& solution);
  // Takes the best feasible cost so far, whether or not it is a minimum's.
  void set_lowest_cost(double cost) { lowest_cost_ = cost; }
  // The lowest comes first.
  const std::vector<Minimum>& minima() const { return minima_; }

  bool is_clearly_lower(double cost, double other) const;
  // Whether a feasible point of this cost is worth any effort.
  bool is_promising(double cost) const { return is_clearly_lower(cost, lowest_cost_); }
  // The iterations after which a run that is not promising is given up.
  int most_iterations() const { return most_iterations_; }

  // Whether an iterate is next to a known minimum, or its step, which may be empty, leads straight
  // to one. That minimum then counts one more start.
  bool is_heading_for_minimum(const ScaledProblem& problem, const Solution& iterate, View step);
  // Whether that has been so since this was last asked.
  bool take_repeat() { return std::exchange(has_repeated_, false); }

 private:
  double distance(View x, const Minimum& minimum) const;

  Vector widths_;
  double cost_unit_;
  int most_iterations_;
  double lowest_cost_ = infinity;
  std::vector<Minimum> minima_;
  Vector landing_;
  bool has_repeated_ = false;
};

}  // namespace weir
