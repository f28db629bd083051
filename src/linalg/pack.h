// Explicit vector arithmetic for the kernels of the sparse factorization, at the widest width that
// the processor has. The wider ones also fuse products with sums, so results differ in their last
// bits from one kind of processor to another.
//
// A kernel is a lambda that takes a Lanes<n>. It, and all that it calls with a Pack, must be marked
// WEIR_INLINE, so that it is compiled with the instructions of the function that runs it.
#pragma once

#include <cstring>
#include <type_traits>

#define WEIR_INLINE __attribute__((always_inline))

namespace weir {

// A kernel may read, and where it says so write, up to this many entries beyond a vector's end.
inline constexpr int most_lanes = 8;

constexpr int padded(int count) { return (count + most_lanes - 1) / most_lanes * most_lanes; }

template <int count>
struct VectorOf {
  using Type [[gnu::vector_size(count * sizeof(double))]] = double;
};

template <int count>
struct Lanes {
  static constexpr int size = count;
  using Pack = typename VectorOf<count>::Type;

  WEIR_INLINE static Pack load(const double* from) {
    Pack pack;
    std::memcpy(&pack, from, sizeof pack);
    return pack;
  }
  WEIR_INLINE static void store(const Pack& pack, double* to) {
    std::memcpy(to, &pack, sizeof pack);
  }
  WEIR_INLINE static double sum(const Pack& pack) {
    if constexpr (count == 2) {
      return pack[0] + pack[1];
    } else {
      typename Lanes<count / 2>::Pack halves[2];
      std::memcpy(halves, &pack, sizeof pack);
      return Lanes<count / 2>::sum(halves[0] + halves[1]);
    }
  }
};

#if defined(__x86_64__)

[[gnu::target("avx512f,avx512vl,fma")]] auto with_eight_lanes(const auto& kernel) {
  return kernel(Lanes<8>());
}

[[gnu::target("avx2,fma")]] auto with_four_lanes(const auto& kernel) { return kernel(Lanes<4>()); }

auto with_widest_lanes(const auto& kernel) {
  if (__builtin_cpu_supports("avx512vl")) return with_eight_lanes(kernel);
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    return with_four_lanes(kernel);
  return kernel(Lanes<2>());
}

#else

// Two lanes are NEON's width, and every aarch64 processor fuses products with sums.
auto with_widest_lanes(const auto& kernel) { return kernel(Lanes<2>()); }

#endif

}  // namespace weir
