// The evidence that no step can gain more than the noise of the functions.
//
// The point is feasible as far as the noise lets one tell. Neither the method's next step nor a
// move of any one variable, by the curvature that has been seen, promises more than a few
// deviations. That holds at several iterates in a row, between which the objective has not fallen
// by more.
#pragma once

#include "model/solution.h"
#include "verdict/sizes.h"

namespace weir {

class NoiseLimit {
 public:
  NoiseLimit(Model& model, const Terms& terms, Sizes& sizes)
      : model_(model), terms_(terms), sizes_(sizes) {}

  void begin_solve() { earlier_slopes_ = 0; }
  void begin_run();
  // Takes an iterate that is the best so far, with its terms. A wild one would overstate the
  // slopes.
  void take_best(const Point& point);

  // Takes an iterate with its next step. The terms and the sizes are this point's. Returns whether
  // there is nothing to gain here. Differences are refined when there is little.
  bool is_reached_at(const Point& point, View step, View multipliers, const KktError& error);
  // Whether that has been so for long enough; and whether the objective has long stopped falling
  // although it has not.
  bool is_lasting() const;
  bool is_idle() const;

 private:
  void weigh_slope_error(const Point& point);
  double gain_of_step(const Point& point, View step, View multipliers) const;
  double gain_of_one_variable(const Point& point) const;

  Model& model_;
  const Terms& terms_;
  Sizes& sizes_;
  double earlier_slopes_ = 0;  // the most that they have summed to, over the objective's scaling
  // At the latest iterate: the error of given slopes, and that of the Lagrangian.
  double slope_error_ = 0;
  double noise_ = 0;
  // At the last progress.
  double objective_ = infinity;
  double error_ = infinity;
  // Iterates since then: all, and those in a row with nothing to gain.
  int idle_ = 0;
  int quiet_ = 0;
};

}  // namespace weir
