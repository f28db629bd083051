// Takes one solve from the caller's x to a status and a result: finds a start, scales, runs the
// method, and decides what its ending means. Its workspace serves every solve of one structure.
#pragma once

#include "method/method.h"
#include "solver/methods.h"
#include "subproblem/negative_curvature.h"

namespace weir {

class Driver {
 public:
  Driver(const Problem& problem, Callbacks& callbacks, Structure structure, Record& record);

  Status solve(const MethodEntry& entry, View caller_x, const Surroundings& surroundings);

  const Model& model() const { return model_; }

 private:
  bool prepare_start(View caller_x);
  Method& method(const MethodEntry& entry);
  bool has_failed(Ending ending) const;
  Ending run_with_retries(Method& method, const Log& log);
  bool step_off_saddle();
  Status leave_saddles(Method& method, const Log& log);
  Status conclude(Ending ending);

  Model model_;
  Record& record_;
  Monitor monitor_;
  Point start_;
  Point saddle_;
  Vector multipliers_;
  Solution kkt_point_;
  std::optional<NegativeCurvature> negative_curvature_;
  Scaling scaling_;
  const MethodEntry* entry_ = nullptr;
  bool method_has_hessian_ = false;
  std::unique_ptr<Method> method_;
};

}  // namespace weir
