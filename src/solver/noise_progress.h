// Counts the iterates of a run that may have reached the noise of its functions. The run ends as
// noise-limited after several in a row whose gains are lost in it, with no progress between them.
#pragma once

#include "evaluation/precision.h"
#include "verdict/evidence.h"

namespace weir {

class NoiseProgress {
 public:
  // `uses_differences` is about the first derivatives.
  void begin_run(bool uses_differences) {
    *this = {};
    uses_differences_ = uses_differences;
  }

  struct Iteration {
    double objective;
    const KktError& error;
    const NoiseEvidence& evidence;
    const Precision& precision;
  };
  void record(const Iteration& latest);

  // Whether central differences should replace forward ones by now.
  bool wants_finer_differences() const { return wants_finer_differences_; }
  // Whether the gains of the iterate before the latest were lost in the noise too; and those of
  // enough iterates to end the run.
  bool was_lost_before() const { return lost_in_a_row_ > 1; }
  bool is_lost_for_good() const;
  // Whether a run on finite differences has gone too long without progress.
  bool has_stalled() const;

 private:
  bool uses_differences_ = false;
  bool is_noisy_ = false;
  bool wants_finer_differences_ = false;
  // The objective and the KKT error at the last iterate that made progress.
  double objective_at_progress_ = infinity;
  double kkt_error_at_progress_ = infinity;
  int since_progress_ = 0;
  int lost_in_a_row_ = 0;
};

}  // namespace weir
