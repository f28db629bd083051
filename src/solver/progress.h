// The one measure of progress: the number of iterations since a quantity last fell by a tenth. It
// is kept for the KKT error, the violation and the objective. A constant may have been added to the
// objective, so any fall of it beyond rounding is counted too.
#pragma once

#include <algorithm>

#include "linalg/vector.h"

namespace weir {

class Progress {
 public:
  void record(double kkt_error, double violation, double objective);

  int since_violation_fell() const { return violation_.since; }
  // Iterations since the KKT error or the objective last fell by a tenth.
  int since_much_fell() const { return std::min(error_.since, objective_.since); }
  // Iterations since any of the three did, or the objective fell at all.
  int since_anything_fell() const {
    return std::min({since_much_fell(), violation_.since, slight_objective_.since});
  }
  // Whether the latest iteration lowered the objective without raising the violation.
  bool improved() const { return improved_; }

 private:
  struct Fall {
    // Returns whether the value is below the level by this share of its size.
    bool record(double value, double share);

    double level = infinity;  // the value at the last fall
    int since = 0;
  };

  Fall error_;
  Fall violation_;
  Fall objective_;
  Fall slight_objective_;
  double violation_at_slight_fall_ = infinity;
  double latest_violation_ = infinity;
  double latest_objective_ = infinity;
  bool improved_ = false;
};

}  // namespace weir
