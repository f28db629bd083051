// A filter: the forbidden region of the (violation, objective) plane, as a union of quadrants. Each
// method sets its own margin, by where it puts a quadrant's corner.
#pragma once

#include "linalg/vector.h"

namespace weir {

struct Measures {
  double violation = 0;
  double objective = 0;

  // Whether this point is outside the quadrant above and to the right of the corner.
  bool escapes(const Measures& corner) const {
    return violation <= corner.violation || objective <= corner.objective;
  }
};

class Filter {
 public:
  Filter() { corners_.reserve(capacity); }

  // Forbids only violations above the limit.
  void reset(double violation_limit);
  bool accepts(const Measures& point) const;
  void add(const Measures& corner);
  double violation_limit() const { return violation_limit_; }

 private:
  // A full filter gives up its most infeasible corner, and lowers the limit to it. The forbidden
  // region only grows by that, and an iteration allocates nothing.
  static constexpr size_t capacity = 60;

  std::vector<Measures> corners_;
  double violation_limit_ = infinity;
};

}  // namespace weir
