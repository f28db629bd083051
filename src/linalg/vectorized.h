// Runs a kernel with the widest vector instructions that pay, chosen at run time.
//
// The kernel, with all that it calls from its own file and from headers, is compiled twice: for
// the build's target, and for AVX2. No sum is reordered and no product fused, so both give the same
// bits.
#pragma once

namespace weir {

#if defined(__x86_64__) && !defined(__AVX2__)

[[gnu::target("avx2"), gnu::flatten]] auto with_avx2(const auto& kernel) { return kernel(); }

auto vectorized(const auto& kernel) {
  return __builtin_cpu_supports("avx2") ? with_avx2(kernel) : kernel();
}

#else

auto vectorized(const auto& kernel) { return kernel(); }

#endif

}  // namespace weir
