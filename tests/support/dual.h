// Hyper-dual numbers a + b e1 + c e2 + d e1 e2, with e1^2 = e2^2 = 0. Seeding e1 on x_i and e2 on
// x_j makes one evaluation give the exact derivatives by x_i and by both, with no allocation.
#pragma once

#include <cmath>

namespace weir::test {

struct Dual {
  Dual(double constant = 0, double by_first = 0, double by_second = 0, double by_both = 0)
      : value(constant), first(by_first), second(by_second), both(by_both) {}

  // A function of this number, given its value and its first two derivatives here.
  Dual chain(double result, double slope, double curvature) const {
    return {result, slope * first, slope * second, slope * both + curvature * first * second};
  }

  double value;
  double first;
  double second;
  double both;
};

// Out of line, since inlining them makes the problem files slow to compile.
Dual operator+(const Dual& a, const Dual& b);
Dual operator-(const Dual& a, const Dual& b);
Dual operator-(const Dual& a);
Dual operator*(const Dual& a, const Dual& b);
Dual operator/(const Dual& a, const Dual& b);
Dual square(const Dual& a);
Dual pow(const Dual& a, double exponent);
Dual exp(const Dual& a);
Dual log(const Dual& a);
Dual sin(const Dual& a);

}  // namespace weir::test
