// Notices when a method has stopped getting anywhere.
#pragma once

#include "verdict/solution.h"

namespace weir {

class Progress {
 public:
  void record(double kkt_error, double violation, double objective);
  // To be called next, as long as no iterate has been feasible. Restoration starts both of its
  // counts afresh.
  void record_infeasible(double violation, const StepReport& step);

  // Iterations since the violation last fell, and in a row that have been cut very short.
  int since_violation_fell() const { return iteration_ - unrestored_violation_.iteration; }
  int short_steps() const { return short_steps_; }
  // Iterations since the KKT error or the objective last fell by a tenth.
  int since_much_fell() const {
    return iteration_ - std::max(error_.iteration, objective_tenth_.iteration);
  }
  // Iterations since any of the three measures last fell markedly.
  int since_anything_fell() const {
    return iteration_ - std::max({error_.iteration, violation_.iteration, objective_.iteration});
  }
  // Iterations since the KKT error last halved, or the objective fell markedly.
  int since_error_halved() const {
    return iteration_ - std::max(error_half_.iteration, objective_.iteration);
  }
  // Iterations in a row that have changed none of them at all.
  int repeats() const { return repeats_; }
  // Whether the latest iteration lowered the objective without raising the violation.
  bool improved() const { return improved_; }

 private:
  struct Record {
    double value = infinity;
    int iteration = 0;
  };
  struct Measures {
    double kkt_error = infinity;
    double violation = infinity;
    double objective = infinity;

    bool operator==(const Measures&) const = default;
  };

  int iteration_ = 0;
  Measures latest_;
  int repeats_ = 0;
  bool improved_ = false;
  Record error_;
  Record error_half_;
  Record violation_;
  Record unrestored_violation_;
  int short_steps_ = 0;
  Record objective_;
  Record objective_tenth_;
  double violation_at_objective_ = infinity;
};

}  // namespace weir
