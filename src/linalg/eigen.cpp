#include "linalg/eigen.h"

#include <array>
#include <limits>

#include "linalg/blas_buffer.h"
#include "linalg/lapack.h"
#include "linalg/vectorized.h"

namespace weir {
namespace {

// The operations of a decomposition with vectors, over the cube of the order.
constexpr double work_per_cube = 9;
// The QR iteration gives up after this many sweeps per eigenvalue, as LAPACK's does.
constexpr int most_sweeps_per_eigenvalue = 30;

// The least workspaces that dsyevd documents for eigenvectors of order n.
size_t dsyevd_work_size(size_t n) { return 1 + 6 * n + 2 * n * n; }
size_t dsyevd_integer_work_size(size_t n) { return 3 + 5 * n; }

}  // namespace

SymmetricEigen::SymmetricEigen(int largest_order, Limits& limits)
    : limits_(limits), values_(largest_order) {
  const size_t n = largest_order;
  const bool needs_lapack = largest_order > largest_inline_order;
  work_.resize(needs_lapack ? dsyevd_work_size(n) : n);
  integer_work_.resize(needs_lapack ? dsyevd_integer_work_size(n) : 0);
  limits_.setup_checkpoint(static_cast<double>(work_.size()));
}

bool SymmetricEigen::decompose(Matrix& a) {
  order_ = a.rows();
  limits_.checkpoint(work_per_cube * order_ * order_ * order_);
  if (!all_finite(a.entries())) return false;
  if (order_ > largest_inline_order) return call_lapack(a);
  // With entries of size 1 at most, no square overflows, and one that underflows is negligible.
  const double size = std::max(max_norm(a.entries()), std::numeric_limits<double>::min());
  scale(a.entries(), 1 / size);
  tridiagonalize(a);
  const bool converged = diagonalize(a);
  scale(Span(values_).first(order_), size);
  return converged;
}

bool SymmetricEigen::call_lapack(Matrix& a) {
  claim_blas_buffer(limits_);
  const int work_size = length(work_);
  const int integer_work_size = length(integer_work_);
  int info = 0;
  dsyevd_("V", "L", &order_, a.entries().data(), &order_, values_.data(), work_.data(), &work_size,
          integer_work_.data(), &integer_work_size, &info, 1, 1);
  return info == 0;
}

// Householder reflections give Q'AQ = T, with T's diagonal in values_, its subdiagonal in work_,
// and Q in a. Reflection k is I - v v', with v kept below the diagonal of column k.
void SymmetricEigen::tridiagonalize(Matrix& a) {
  vectorized([&] {
    // A column with a smaller norm gets no reflection, whose scaling could underflow.
    constexpr double negligible = 1e-100;
    const int n = order_;
    std::array<double, largest_inline_order> storage;
    for (int k = 0; k < n; ++k) {
      values_[k] = a(k, k);
      const Span v = a.column(k).subspan(k + 1);
      const double norm = two_norm(v);
      if (v.size() < 2 || norm < negligible) {
        work_[k] = v.empty() ? 0 : v[0];
        fill(v, 0);
        continue;
      }
      work_[k] = -std::copysign(norm, v[0]);
      v[0] -= work_[k];
      scale(v, 1 / std::sqrt(norm * std::abs(v[0])));
      const Span w(storage.data(), v.size());
      for (int j = 0; j < length(v); ++j) w[j] = dot(v, a.column(k + 1 + j).subspan(k + 1));
      add_scaled(w, -0.5 * dot(v, w), v);
      for (int j = 0; j < length(v); ++j) {
        const Span column = a.column(k + 1 + j).subspan(k + 1);
        for (int i = 0; i < length(v); ++i) column[i] -= v[i] * w[j] + w[i] * v[j];
      }
    }
    for (int k = n - 1; k >= 0; --k) {
      const Span v = a.column(k).subspan(k + 1);
      for (int j = k + 1; j < n; ++j) {
        const Span column = a.column(j).subspan(k + 1);
        add_scaled(column, -dot(v, column), v);
      }
      fill(a.column(k), 0);
      a(k, k) = 1;
    }
  });
}

bool SymmetricEigen::diagonalize(Matrix& vectors) {
  return vectorized([&] {
    const auto decoupled = [&](int k) {
      const double neighbours = std::abs(values_[k]) + std::abs(values_[k + 1]);
      return std::abs(work_[k]) <= epsilon * std::max(neighbours, epsilon);
    };
    int sweeps_left = most_sweeps_per_eigenvalue * order_;
    for (int last = order_ - 1; last > 0;) {
      int first = last;
      while (first > 0 && !decoupled(first - 1)) --first;
      if (first == last) {
        --last;
      } else if (--sweeps_left < 0) {
        return false;
      } else {
        qr_sweep(vectors, first, last);
      }
    }
    return true;
  });
}

// One implicit QR step with Wilkinson's shift on the unreduced block from first to last.
void SymmetricEigen::qr_sweep(Matrix& vectors, int first, int last) {
  Vector& diagonal = values_;
  Vector& below = work_;
  const double half_gap = 0.5 * (diagonal[last - 1] - diagonal[last]);
  const double square = below[last - 1] * below[last - 1];
  const double root = std::copysign(std::sqrt(half_gap * half_gap + square), half_gap);
  double head = diagonal[first] - (diagonal[last] - square / (half_gap + root));
  double bulge = below[first];
  for (int k = first; k < last; ++k) {
    const double radius = std::sqrt(head * head + bulge * bulge);
    if (radius == 0) return;
    const double c = head / radius;
    const double s = bulge / radius;
    if (k > first) below[k - 1] = radius;
    const double mixed = s * (diagonal[k + 1] - diagonal[k]) + 2 * c * below[k];
    diagonal[k] += s * mixed;
    diagonal[k + 1] -= s * mixed;
    head = below[k] = c * mixed - below[k];
    if (k + 1 < last) {
      bulge = s * below[k + 1];
      below[k + 1] *= c;
    }
    rotate(vectors.column(k), vectors.column(k + 1), c, s);
  }
}

}  // namespace weir
