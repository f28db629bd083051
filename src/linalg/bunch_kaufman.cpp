#include "linalg/bunch_kaufman.h"

#include "linalg/blas_buffer.h"
#include "linalg/lapack.h"

namespace weir {
namespace {

// The block size that dsytrf's workspace allows for.
constexpr size_t lapack_block = 64;

}  // namespace

BunchKaufman::BunchKaufman(const Pattern& pattern, Limits& limits)
    : pattern_(pattern),
      limits_(limits),
      factors_(pattern.rows(), pattern.rows()),
      pivots_(pattern.rows()),
      work_(lapack_block * pattern.rows() + 1) {}

Inertia BunchKaufman::factor(View values, const Pivoting& pivoting) {
  const int n = pattern_.rows();
  if (n == 0) return {};
  fill(factors_.entries(), 0);
  for (int i = 0; i < n; ++i) {
    for (int k = pattern_.starts[i]; k < pattern_.starts[i + 1]; ++k)
      factors_(i, pattern_.columns[k]) = values[k];
  }
  limits_.checkpoint(1.0 / 3 * n * n * n);
  // On a small matrix LAPACK uses only level 2 routines, which work on the stack.
  if (n > largest_inline_order) claim_blas_buffer(limits_);
  const int work_size = length(work_);
  int info = 0;
  dsytrf_("L", &n, factors_.entries().data(), &n, pivots_.data(), work_.data(), &work_size, &info,
          1);

  Inertia inertia;
  const auto count = [&](double eigenvalue) {
    if (!(std::abs(eigenvalue) > pivoting.zero)) {
      ++inertia.zero;
    } else if (eigenvalue < 0) {
      ++inertia.negative;
    }
  };
  for (int k = 0; k < n; ++k) {
    if (pivots_[k] > 0) {
      count(factors_(k, k));
      continue;
    }
    // A 2 by 2 pivot. Its smaller eigenvalue is the determinant over the larger.
    const double a = factors_(k, k);
    const double b = factors_(k + 1, k);
    const double c = factors_(k + 1, k + 1);
    const double larger = (a + c) / 2 + std::copysign(std::hypot((a - c) / 2, b), a + c);
    count(larger);
    count((a * c - b * b) / larger);
    ++k;
  }
  return inertia;
}

void BunchKaufman::solve(Span x) {
  const int n = length(x);
  limits_.checkpoint(2.0 * n * n);
  const int one = 1;
  int info = 0;
  if (n > 0)
    dsytrs_("L", &n, &one, factors_.entries().data(), &n, pivots_.data(), x.data(), &n, &info, 1);
}

}  // namespace weir
