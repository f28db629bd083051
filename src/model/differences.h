// Finite differences for the first derivatives that the caller does not give. Every probe stays
// inside the bounds: next to one, or to where a function fails, the formula is one-sided. Columns
// of the Jacobian that share no row are probed together (Curtis, Powell and Reid).
#pragma once

#include "model/callbacks.h"
#include "model/structure.h"

namespace weir {

class Differences {
 public:
  enum class Formula {
    forward,       // one probe
    second_order,  // two probes: central, where there is room
    wide,          // the same at twice the distance, to confirm it
  };

  // What a sweep gives, in the caller's units, by free variable and by entry of the pattern.
  struct Estimate {
    Vector gradient;
    Vector jacobian;
  };

  // What a sweep starts from, in the caller's units.
  struct Origin {
    View x;
    double objective;
    View constraints;
    View units;  // the typical size of each free variable
  };

  Differences(const Problem& problem, Callbacks& callbacks, const Structure& structure);

  void forget() { known_ = false; }
  // Returns nullptr if a function fails on both sides of some variable.
  const Estimate* estimate(const Origin& origin, Formula formula, bool of_objective,
                           bool of_constraints);
  // The caller's index of that variable.
  int failed_variable() const { return failed_variable_; }

  // The distance of a probe, as a share of max(unit, |x_j|).
  static double relative_step(Formula formula);

 private:
  struct Probe {
    Vector offsets;  // by free variable
    double objective = 0;
    Vector constraints;
  };
  struct Sweep {
    const Origin& origin;
    Formula formula;
    bool objective;
    bool constraints;
  };
  using Group = std::span<const int>;

  void group_columns();
  bool difference(const Sweep& sweep, Group group);
  void place_probes(const Sweep& sweep, int j, int side);
  bool evaluate(const Sweep& sweep, Group group, Probe& probe);
  void store(const Sweep& sweep, int j);

  const Problem& problem_;
  Callbacks& callbacks_;
  const Structure& structure_;
  Pattern by_column_;  // the Jacobian's transpose
  std::vector<int> entry_at_;
  Pattern groups_;  // row k lists the variables of group k
  Probe near_;
  Probe far_;
  Vector x_;
  Estimate estimate_;
  Formula formula_ = Formula::forward;
  bool known_ = false;
  int failed_variable_ = 0;
};

}  // namespace weir
