// The runs that a solve makes, each only if those before it have failed.
//
// Long steps save evaluations, but can land where the violation has a local minimum or the
// functions are flat; so a failed run is repeated with caution. With the method "auto", the other
// kind of method has a turn too, and the sooner the cheaper it is. The first-order test for
// infeasibility also holds at a saddle or a maximum of the violation, which a run from a point
// nearby leaves.
#pragma once

#include <array>

#include "solver/methods.h"

namespace weir {

struct Run {
  enum class From {
    start,
    best,       // the best point so far
    near_best,  // only after a report of infeasibility
    around_best,
  };

  const MethodEntry* method = nullptr;
  From from = From::start;
  bool cautious = false;
  // Whether the run is given up when it only creeps, since a later one may do better.
  bool impatient = false;
};

class Plan {
 public:
  explicit Plan(const Model& model);

  std::span<const Run> runs() const { return std::span(runs_).first(count_); }

 private:
  void add(const Run& run) { runs_[count_++] = run; }

  std::array<Run, 8> runs_;
  size_t count_ = 0;
};

}  // namespace weir
