// The stress tests are seeded, and quick unless WEIR_STRESS multiplies their rounds.
#pragma once

#include <cmath>
#include <cstdlib>
#include <random>

namespace weir::test {

inline int rounds(int quick) {
  const char* factor = std::getenv("WEIR_STRESS");
  return quick *
         (factor == nullptr ? 1 : std::max(1, static_cast<int>(std::strtol(factor, nullptr, 10))));
}

// Uniform in [low, high), and the same with every standard library.
inline double draw(std::mt19937& engine, double low = -1, double high = 1) {
  return low + (high - low) * std::ldexp(static_cast<double>(engine()), -32);
}

// Uniform among the integers from low to high, both included.
inline int draw_integer(std::mt19937& engine, int low, int high) {
  return static_cast<int>(std::floor(draw(engine, low, high + 1)));
}

}  // namespace weir::test
