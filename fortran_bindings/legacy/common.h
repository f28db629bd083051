// What the stand-ins share.
#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <vector>

#include "weir.h"

namespace weir::legacy {

using Vector = std::vector<double>;
using Handle = std::unique_ptr<weir_problem, decltype(&weir_free)>;

constexpr double epsilon = std::numeric_limits<double>::epsilon();

// A Fortran matrix, with indices from 0.
template <typename Number>
struct Columns {
  Number& operator()(int i, int j) const { return first[i + std::ptrdiff_t{j} * leading]; }

  Number* first;
  int leading;
};
using Matrix = Columns<double>;

inline bool has_converged(weir_status status) {
  return status == WEIR_OK || status == WEIR_ACCEPTABLE || status == WEIR_NOISE_LIMITED;
}

inline int iterations_of(const weir_problem* problem) {
  double count = 0;
  weir_get_value(problem, "iterations", &count);
  return static_cast<int>(count);
}

}  // namespace weir::legacy
