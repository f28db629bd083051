#include "support/dual.h"

namespace weir::test {

Dual operator+(const Dual& a, const Dual& b) {
  return {a.value + b.value, a.first + b.first, a.second + b.second, a.both + b.both};
}

Dual operator-(const Dual& a, const Dual& b) { return a + -b; }

Dual operator-(const Dual& a) { return {-a.value, -a.first, -a.second, -a.both}; }

Dual operator*(const Dual& a, const Dual& b) {
  return {a.value * b.value, a.first * b.value + a.value * b.first,
          a.second * b.value + a.value * b.second,
          a.both * b.value + a.first * b.second + a.second * b.first + a.value * b.both};
}

Dual operator/(const Dual& a, const Dual& b) { return a * pow(b, -1); }

Dual square(const Dual& a) { return a * a; }

Dual pow(const Dual& a, double exponent) {
  return a.chain(std::pow(a.value, exponent), exponent * std::pow(a.value, exponent - 1),
                 exponent * (exponent - 1) * std::pow(a.value, exponent - 2));
}

Dual exp(const Dual& a) {
  const double result = std::exp(a.value);
  return a.chain(result, result, result);
}

Dual log(const Dual& a) {
  return a.chain(std::log(a.value), 1 / a.value, -1 / (a.value * a.value));
}

Dual sin(const Dual& a) {
  return a.chain(std::sin(a.value), std::cos(a.value), -std::sin(a.value));
}

}  // namespace weir::test
