// The limits of a test that is not about limits.
#pragma once

#include "core/limits.h"

namespace weir::test {

inline Limits& unlimited() {
  static Limits limits;
  return limits;
}

}  // namespace weir::test
