// The further starts of a multistart solve, as a Latin hypercube: each variable's interval is cut
// into as many parts as there are starts, and each part is used once.
//
// The interval is the variable's box. Where that has an open side, or is so wide that its bounds
// only stand for infinity, it lies around the caller's start, and the starts take turns at several
// widths.
#pragma once

#include <cstdint>

#include "problem/problem.h"

namespace weir {

class StartSampler {
 public:
  // `x` is the caller's start.
  StartSampler(const Problem& problem, View x);

  // Start number 1 to starts - 1. The same seed gives the same points on any machine.
  View start(int number);
  // The widths of the variables' intervals, capped at that of the narrowest one around the start.
  Vector widths() const;

 private:
  struct Interval {
    double low;
    double high;
  };

  Interval interval(int j, double radius) const;
  double draw(int j, int purpose) const;
  double position(int j, int number) const;

  const Problem& problem_;
  Vector center_;
  Vector start_;
};

}  // namespace weir
