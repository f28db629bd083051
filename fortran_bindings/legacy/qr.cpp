// MINPACK's linear algebra: ENORM, QRFAC and QRSOLV.
#include "legacy/qr.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "legacy/routines.h"

namespace weir::legacy {
namespace {

double norm(int n, const double* x) {
  double largest = 0;
  for (int i = 0; i < n; ++i) {
    if (std::isnan(x[i])) return x[i];
    largest = std::max(largest, std::abs(x[i]));
  }
  if (largest == 0 || std::isinf(largest)) return largest;
  double sum = 0;
  for (int i = 0; i < n; ++i) sum += (x[i] / largest) * (x[i] / largest);
  return largest * std::sqrt(sum);
}

// Of the columns from k on, the one whose part from row k on is longest.
int longest_column(Matrix a, int m, int n, int k) {
  int longest = k;
  double length = 0;
  for (int j = k; j < n; ++j) {
    if (const double own = norm(m - k, &a(k, j)); own > length) {
      length = own;
      longest = j;
    }
  }
  return longest;
}

// Rotates one more row, which is zero before `first`, into the triangle whose transpose is in the
// lower part of s. `right` is the triangle's right-hand side; that of the row is 0.
void absorb_row(Matrix s, int n, int first, double* row, double* right) {
  double row_right = 0;
  for (int k = first; k < n; ++k) {
    if (row[k] == 0) continue;
    const double radius = std::hypot(s(k, k), row[k]);
    const double cosine = s(k, k) / radius;
    const double sine = row[k] / radius;
    const auto rotate = [&](double& kept, double& removed) {
      const double old = kept;
      kept = cosine * old + sine * removed;
      removed = cosine * removed - sine * old;
    };
    for (int i = k; i < n; ++i) rotate(s(i, k), row[i]);
    rotate(right[k], row_right);
  }
}

}  // namespace

void reflect(Matrix reflectors, int m, int k, double* vector) {
  const double* u = &reflectors(0, k);
  if (u[k] == 0) return;
  const double share = std::inner_product(u + k, u + m, vector + k, 0.0) / u[k];
  for (int i = k; i < m; ++i) vector[i] -= share * u[i];
}

}  // namespace weir::legacy

using namespace weir::legacy;

double enorm_(const int* n, const double* x) { return norm(*n, x); }

void qrfac_(const int* m, const int* n, double* a, const int* lda, const int* pivot, int* ipvt,
            const int* /*lipvt*/, double* rdiag, double* acnorm, double* /*wa*/) {
  const Matrix matrix{a, *lda};
  for (int j = 0; j < *n; ++j) acnorm[j] = norm(*m, &matrix(0, j));
  std::fill_n(rdiag, *n, 0.0);
  if (*pivot != 0) std::iota(ipvt, ipvt + *n, 1);
  for (int k = 0; k < std::min(*m, *n); ++k) {
    if (const int j = *pivot != 0 ? longest_column(matrix, *m, *n, k) : k; j != k) {
      std::swap_ranges(&matrix(0, k), &matrix(0, k) + *m, &matrix(0, j));
      std::swap(ipvt[k], ipvt[j]);
    }
    const double length = std::copysign(norm(*m - k, &matrix(k, k)), matrix(k, k));
    if (length == 0) continue;
    rdiag[k] = -length;
    for (int i = k; i < *m; ++i) matrix(i, k) /= length;
    matrix(k, k) += 1;
    for (int j = k + 1; j < *n; ++j) reflect(matrix, *m, k, &matrix(0, j));
  }
}

void qrsolv_(const int* n, double* r, const int* ldr, const int* ipvt, const double* diag,
             const double* qtb, double* x, double* sdiag, double* wa) {
  const int size = *n;
  const Matrix s{r, *ldr};
  // Until the end, x keeps the diagonal of R, and sdiag is the row that is being absorbed.
  for (int j = 0; j < size; ++j) {
    x[j] = s(j, j);
    for (int i = j + 1; i < size; ++i) s(i, j) = s(j, i);
  }
  std::copy_n(qtb, size, wa);
  for (int j = 0; j < size; ++j) {
    std::fill_n(sdiag, size, 0.0);
    sdiag[j] = diag[ipvt[j] - 1];
    absorb_row(s, size, j, sdiag, wa);
  }
  for (int j = 0; j < size; ++j) sdiag[j] = std::exchange(s(j, j), x[j]);
  const auto rank = static_cast<int>(std::find(sdiag, sdiag + size, 0.0) - sdiag);
  std::fill(wa + rank, wa + size, 0.0);
  for (int j = rank - 1; j >= 0; --j) {
    for (int i = j + 1; i < rank; ++i) wa[j] -= s(i, j) * wa[i];
    wa[j] /= sdiag[j];
  }
  for (int j = 0; j < size; ++j) x[ipvt[j] - 1] = wa[j];
}
