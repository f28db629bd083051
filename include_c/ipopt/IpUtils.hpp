// Small helpers that programs take from Ipopt.
#ifndef WEIR_IP_UTILS_HPP
#define WEIR_IP_UTILS_HPP

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdarg>
#include <cstdio>
#include <ctime>

#include "IpDebug.hpp"
#include "IpTypes.hpp"

namespace Ipopt {

template <typename T>
T Max(T a, T b) {
  return std::max(a, b);
}
template <typename T>
T Max(T a, T b, T c) {
  return Max(Max(a, b), c);
}
template <typename T>
T Max(T a, T b, T c, T d) {
  return Max(Max(a, b, c), d);
}
template <typename T>
T Min(T a, T b) {
  return std::min(a, b);
}
template <typename T>
T Min(T a, T b, T c) {
  return Min(Min(a, b), c);
}
template <typename T>
T Min(T a, T b, T c, T d) {
  return Min(Min(a, b, c), d);
}

inline bool IsFiniteNumber(Number value) { return std::isfinite(value); }

// In seconds.
inline Number CpuTime() { return static_cast<Number>(std::clock()) / CLOCKS_PER_SEC; }
inline Number WallclockTime() {
  return std::chrono::duration<Number>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

inline int Snprintf(char* text, long size, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const int length = std::vsnprintf(text, static_cast<std::size_t>(size), format, arguments);
  va_end(arguments);
  return length;
}

}  // namespace Ipopt

#endif
