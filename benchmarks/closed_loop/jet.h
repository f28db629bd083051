// Forward differentiation. A jet is a value with its first and second derivatives by N inputs, and
// each operation on jets applies the chain rule. Only the operations that the plants use exist.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>

namespace weir::closed_loop {

// A symmetric matrix is stored as its lower triangle, row by row; here j <= i.
constexpr int triangle_index(int i, int j) { return i * (i + 1) / 2 + j; }
constexpr int triangle_size(int order) { return triangle_index(order, 0); }

// Order is the highest derivative that is carried, 1 or 2.
template <int N, int Order>
class Jet {
 public:
  static Jet input(int index, double value) {
    Jet jet;
    jet.value_ = value;
    jet.derivatives_[index] = 1;
    return jet;
  }

  double gradient(int j) const { return derivatives_[j]; }
  // `entry` is a triangle_index.
  double hessian(int entry) const { return derivatives_[N + entry]; }

  friend Jet operator+(Jet a, double b) {
    a.value_ += b;
    return a;
  }
  friend Jet operator-(const Jet& a, double b) { return a + -b; }
  friend Jet operator+(const Jet& a, const Jet& b) {
    return combine(a.value_ + b.value_, 1, a, 1, b);
  }
  friend Jet operator-(const Jet& a, const Jet& b) {
    return combine(a.value_ - b.value_, 1, a, -1, b);
  }
  friend Jet operator*(double s, const Jet& a) { return combine(s * a.value_, s, a, 0, a); }
  friend Jet operator*(const Jet& a, const Jet& b) {
    Jet product = combine(a.value_ * b.value_, b.value_, a, a.value_, b);
    product.add_outer_products(1, a, b);
    return product;
  }
  friend Jet operator/(double s, const Jet& a) {
    const double v = a.value_;
    return a.compose(s / v, -s / (v * v), 2 * s / (v * v * v));
  }
  friend Jet sin(const Jet& a) {
    const double sine = std::sin(a.value_);
    return a.compose(sine, std::cos(a.value_), -sine);
  }
  friend Jet cos(const Jet& a) {
    const double cosine = std::cos(a.value_);
    return a.compose(cosine, -std::sin(a.value_), -cosine);
  }
  friend Jet sqrt(const Jet& a) {
    const double root = std::sqrt(a.value_);
    return a.compose(root, 0.5 / root, -0.25 / (a.value_ * root));
  }

 private:
  static constexpr int hessian_rows = Order == 2 ? N : 0;

  // The jet with this value and the derivatives of s a + t b.
  static Jet combine(double value, double s, const Jet& a, double t, const Jet& b) {
    Jet result;
    result.value_ = value;
    for (std::size_t k = 0; k < result.derivatives_.size(); ++k) {
      result.derivatives_[k] = s * a.derivatives_[k] + t * b.derivatives_[k];
    }
    return result;
  }

  // A function of this jet, given the function's value and two derivatives at the jet's value.
  Jet compose(double value, double first, double second) const {
    Jet result = combine(value, first, *this, 0, *this);
    result.add_outer_products(second / 2, *this, *this);
    return result;
  }

  // Adds s (p q' + q p') to the Hessian, where p and q are the gradients of a and b.
  void add_outer_products(double s, const Jet& a, const Jet& b) {
    for (int i = 0; i < hessian_rows; ++i) {
      for (int j = 0; j <= i; ++j) {
        derivatives_[N + triangle_index(i, j)] +=
            s * (a.gradient(i) * b.gradient(j) + a.gradient(j) * b.gradient(i));
      }
    }
  }

  double value_ = 0;
  // The gradient and then the Hessian, in one array so that one loop combines both.
  std::array<double, N + triangle_size(hessian_rows)> derivatives_{};
};

}  // namespace weir::closed_loop
