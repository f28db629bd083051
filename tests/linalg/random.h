// Seeded random matrices for the property tests.
#pragma once

#include <random>

#include "linalg/matrix.h"

namespace weir::test {

class Random {
 public:
  explicit Random(int seed) : engine_(seed) {}

  double uniform(double low = -1, double high = 1) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_()), -32);
  }
  int integer(int low, int high) { return low + static_cast<int>(engine_() % (high - low + 1)); }
  bool chance(double probability) { return uniform(0, 1) < probability; }

  Vector vector(int size) {
    Vector result(size);
    for (double& entry : result) entry = uniform();
    return result;
  }

  // The sum of `positive` terms v v' and `negative` terms -v v'.
  Matrix symmetric(int n, int positive, int negative = 0) {
    Matrix result(n, n);
    for (int term = 0; term < positive + negative; ++term) {
      const Vector v = vector(n);
      for (int j = 0; j < n; ++j) add_scaled(result.column(j), term < positive ? v[j] : -v[j], v);
    }
    return result;
  }

 private:
  std::mt19937 engine_;
};

// a' middle b
inline Matrix sandwich(const Matrix& a, const Matrix& middle, const Matrix& b) {
  Matrix result(a.columns(), b.columns());
  Vector image(middle.rows());
  for (int j = 0; j < b.columns(); ++j) {
    middle.multiply(b.column(j), image);
    a.multiply_transposed(image, result.column(j));
  }
  return result;
}

inline Matrix diagonal(View entries) {
  Matrix result(length(entries), length(entries));
  for (int j = 0; j < length(entries); ++j) result(j, j) = entries[j];
  return result;
}

inline Matrix identity(int n) { return diagonal(Vector(n, 1)); }

// Infinite if an entry is NaN.
inline double distance(const Matrix& a, const Matrix& b) {
  Matrix difference = a;
  add_scaled(difference.entries(), -1, b.entries());
  return all_finite(difference.entries()) ? max_norm(difference.entries()) : infinity;
}

}  // namespace weir::test
