// Takes one solve from the caller's x to a status and a result: finds a start, scales, follows the
// plan, and decides what its ending means. Its workspace serves every solve of one structure.
#pragma once

#include "solver/plan.h"
#include "solver/saddle_escape.h"

namespace weir {

class Driver {
 public:
  Driver(const Problem& problem, Callbacks& callbacks, Structure structure, Record& record);

  Status solve(View caller_x, const Surroundings& surroundings);

  const Model& model() const { return model_; }

 private:
  bool prepare_start(View caller_x, bool warm);
  bool has_failed(Ending ending) const;
  bool is_worthwhile(const Run& run, Ending so_far) const;
  bool prepare_restart(const Run& run);
  Ending follow(const Plan& plan, bool warm, const Log& log);
  Status look_further(const Log& log);
  bool step_off_corner();
  bool step_off_saddle();
  Status conclude(Ending ending);

  Model model_;
  Record& record_;
  Monitor monitor_;
  MethodCache methods_;
  const MethodEntry* latest_ = nullptr;
  std::optional<SaddleEscape> escape_;
  Point start_;
  Point restart_;
  Vector guess_;  // of the multipliers, in the caller's units
  Vector multipliers_;
  bool solved_before_ = false;
  Solution kkt_point_;
  Scaling scaling_;
};

}  // namespace weir
