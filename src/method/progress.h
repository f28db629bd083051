// Notices when a method has stopped getting anywhere.
#pragma once

#include "linalg/vector.h"

namespace weir {

class Progress {
 public:
  void record(double kkt_error, double violation, double objective);

  // Iterations since the KKT error or the objective last fell by a tenth.
  int since_much_fell() const {
    return iteration_ - std::max(error_.iteration, objective_tenth_.iteration);
  }
  // Iterations since any of the three measures last fell markedly.
  int since_anything_fell() const {
    return iteration_ - std::max({error_.iteration, violation_.iteration, objective_.iteration});
  }

 private:
  struct Record {
    double value = infinity;
    int iteration = 0;
  };

  int iteration_ = 0;
  Record error_;
  Record violation_;
  Record objective_;
  Record objective_tenth_;
  double violation_at_objective_ = infinity;
};

}  // namespace weir
