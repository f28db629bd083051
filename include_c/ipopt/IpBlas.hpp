// The one BLAS routine that programs take from Ipopt.
#ifndef WEIR_IP_BLAS_HPP
#define WEIR_IP_BLAS_HPP

#include "IpUtils.hpp"

namespace Ipopt {

// A stride of 0 for x fills y with x[0].
inline void IpBlasCopy(Index size, const Number* x, Index x_stride, Number* y, Index y_stride) {
  if (x_stride < 0) x -= (size - 1) * x_stride;
  if (y_stride < 0) y -= (size - 1) * y_stride;
  for (Index k = 0; k < size; ++k) y[k * y_stride] = x[k * x_stride];
}

inline void IpBlasDcopy(Index size, const Number* x, Index x_stride, Number* y, Index y_stride) {
  IpBlasCopy(size, x, x_stride, y, y_stride);
}

}  // namespace Ipopt

#endif
