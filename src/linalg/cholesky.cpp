#include "linalg/cholesky.h"

#include "linalg/blas_buffer.h"
#include "linalg/lapack.h"

namespace weir {

bool cholesky(Matrix& a, Limits& limits) {
  const int n = a.rows();
  limits.checkpoint(1.0 / 3 * n * n * n);
  if (n > largest_inline_order) {
    claim_blas_buffer(limits);
    int info = 0;
    dpotrf_("U", &n, a.entries().data(), &n, &info, 1);
    // OpenBLAS reports success on NaN.
    for (int j = 0; j < n && info == 0; ++j) info = std::isfinite(a(j, j)) ? 0 : j + 1;
    return info == 0;
  }
  for (int j = 0; j < n; ++j) {
    const Span above = a.column(j).first(j);
    solve_upper_transposed(a, above);
    const double pivot = a(j, j) - dot(above, above);
    if (!(pivot > 0 && pivot < infinity)) return false;
    a(j, j) = std::sqrt(pivot);
  }
  return true;
}

void invert_upper(Matrix& u, Limits& limits) {
  const int n = u.rows();
  limits.checkpoint(1.0 / 3 * n * n * n);
  if (n > largest_inline_order) {
    claim_blas_buffer(limits);
    int info = 0;
    dtrtri_("U", "N", &n, u.entries().data(), &n, &info, 1, 1);
    return;
  }
  // Column j of the inverse needs only the columns of U before it, so go from the right.
  for (int j = n - 1; j >= 0; --j) {
    const Span above = u.column(j).first(j);
    u(j, j) = 1 / u(j, j);
    scale(above, -u(j, j));
    solve_upper(u, above);
  }
}

}  // namespace weir
