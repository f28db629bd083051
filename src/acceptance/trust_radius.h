// The radius of a trust region, or of the box that bounds a line-search method's QP. Each method
// has its own factors and limits, and these rules are common to all.
#pragma once

#include "linalg/vector.h"

namespace weir {

class TrustRadius {
 public:
  // Large enough never to bind a sensible step, and small enough for a QP's box to stay finite.
  static constexpr double usual_largest = 1e10;

  // An accepted step leaves the radius within these limits. Rejected ones may take it lower.
  explicit TrustRadius(double least, double largest = usual_largest)
      : least_(least), largest_(largest) {}

  double value() const { return value_; }
  // Whether no step within the radius could change x.
  bool has_vanished() const { return !(value_ > epsilon); }

  // Sets any radius, whatever the limits.
  void reset(double radius) { value_ = radius; }
  // After an accepted step: makes the radius this one, or at least this one.
  void set(double wanted) { value_ = std::clamp(wanted, least_, largest_); }
  void grow_to(double wanted) { set(std::max(value_, wanted)); }
  // After a rejected step. One that ended inside the region would be repeated if only the radius
  // were cut, so the factor applies to the step's length.
  void shrink(double factor, double step_length) {
    value_ = factor * std::min(value_, step_length);
  }

 private:
  double least_;
  double largest_;
  double value_ = 0;
};

}  // namespace weir
