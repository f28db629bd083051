#include "linalg/active_factors.h"

#include <utility>

#include "linalg/cholesky.h"
#include "linalg/vectorized.h"

namespace weir {
namespace {

// A normal a counts as dependent on the active ones if |Z'a| <= dependence_angle * |Q'a|.
constexpr double dependence_angle = 1e-11;

void swap_symmetrically(Matrix& matrix, int first, int other) {
  std::ranges::swap_ranges(matrix.column(first).subspan(first),
                           matrix.column(other).subspan(first));
  for (int j = first; j < matrix.columns(); ++j) std::swap(matrix(first, j), matrix(other, j));
}

}  // namespace

ActiveFactors::ActiveFactors(int n, Limits& limits)
    : limits_(limits), basis_(n, n), triangle_(n, n), staged_(n), work_(n) {
  limits_.setup_checkpoint(2.0 * n * n);
}

void ActiveFactors::reset(const Matrix& basis) {
  basis_.assign(basis);
  active_ = 0;
}

void ActiveFactors::reset_diagonal(View diagonal) {
  fill(basis_.entries(), 0);
  for (int j = 0; j < basis_.columns(); ++j) basis_(j, j) = diagonal[j];
  active_ = 0;
}

double ActiveFactors::stage(SparseRow normal) {
  const int n = basis_.columns();
  count_product(normal.size());
  if (normal.size() == n) {
    basis_.multiply_transposed(normal.values, staged_);
  } else {
    for (int j = 0; j < n; ++j) staged_[j] = normal.dot(basis_.column(j));
  }
  const double outside = dot(staged_null_part(), staged_null_part());
  return outside > dependence_angle * dependence_angle * dot(staged_, staged_) ? outside : 0;
}

void ActiveFactors::staged_coefficients(Span coefficients) const {
  limits_.checkpoint(1.0 * active_ * active_);
  copy(View(staged_).first(active_), coefficients);
  solve_upper(triangle_, coefficients);
}

// The largest entry of Z'a is moved to the front before the others are reflected onto it. That
// keeps the zeros of a sparse basis, so that a bound costs O(n).
void ActiveFactors::add_staged(Matrix* projected) {
  const Span tail = Span(staged_).subspan(active_);
  const auto largest = std::ranges::max_element(tail, {}, [](double v) { return std::abs(v); });
  if (const int pivot = active_ + static_cast<int>(largest - tail.begin()); pivot != active_) {
    std::swap(tail[0], *largest);
    std::ranges::swap_ranges(basis_.column(active_), basis_.column(pivot));
    if (projected != nullptr) swap_symmetrically(*projected, active_, pivot);
  }
  copy(View(staged_).first(active_ + 1), triangle_.column(active_));
  if (max_norm(tail.subspan(1)) > 0) {
    const double norm = two_norm(tail);
    triangle_(active_, active_) = -std::copysign(norm, tail[0]);
    tail[0] += std::copysign(norm, tail[0]);
    scale(tail, 1 / (std::sqrt(norm) * std::sqrt(std::abs(tail[0]))));
    reflect_columns(basis_, 0);
    if (projected != nullptr) {
      reflect_columns(*projected, active_);
      for (int j = active_ + 1; j < projected->columns(); ++j) {
        const Span column = projected->column(j).subspan(active_);
        add_scaled(column, -dot(tail, column), tail);
      }
    }
  }
  ++active_;
}

// Multiplies the trailing columns by I - v v', where v is the tail of staged_.
void ActiveFactors::reflect_columns(Matrix& matrix, int first_row) {
  count_product(2 * free());
  vectorized([&] {
    const Span image = Span(work_).subspan(first_row);
    fill(image, 0);
    for (int j = active_; j < matrix.columns(); ++j) {
      if (staged_[j] != 0) add_scaled(image, staged_[j], matrix.column(j).subspan(first_row));
    }
    for (int j = active_; j < matrix.columns(); ++j) {
      if (staged_[j] != 0) add_scaled(matrix.column(j).subspan(first_row), -staged_[j], image);
    }
  });
}

void ActiveFactors::remove(int position) {
  count_product(4 * (active_ - position));
  --active_;
  for (int j = position; j < active_; ++j) {
    copy(triangle_.column(j + 1).first(j + 2), triangle_.column(j));
  }
  for (int j = position; j < active_; ++j) {
    const double top = triangle_(j, j);
    const double bottom = triangle_(j + 1, j);
    const double radius = std::sqrt(top * top + bottom * bottom);
    const double c = top / radius;
    const double s = bottom / radius;
    for (int k = j; k < active_; ++k) {
      const double upper = triangle_(j, k);
      triangle_(j, k) = c * upper + s * triangle_(j + 1, k);
      triangle_(j + 1, k) = c * triangle_(j + 1, k) - s * upper;
    }
    vectorized([&] { rotate(basis_.column(j), basis_.column(j + 1), c, s); });
  }
}

void ActiveFactors::add_null_combination(View u, double factor, Span x) const {
  count_product(free());
  vectorized([&] {
    for (int k = 0; k < free(); ++k) {
      if (u[k] != 0) add_scaled(x, factor * u[k], null_column(k));
    }
  });
}

void ActiveFactors::project(View v, Span u) const {
  count_product(free());
  for (int k = 0; k < free(); ++k) u[k] = dot(null_column(k), v);
}

void ActiveFactors::add_range_step(Span change, Span x) const {
  count_product(active_);
  vectorized([&] {
    solve_upper_transposed(triangle_, change);
    for (int k = 0; k < active_; ++k) {
      if (change[k] != 0) add_scaled(x, change[k], basis_.column(k));
    }
  });
}

void ActiveFactors::coefficients(View v, Span result) const {
  count_product(active_);
  for (int k = 0; k < active_; ++k) result[k] = dot(basis_.column(k), v);
  solve_upper(triangle_, result);
}

void ActiveFactors::solve_normal_equations(Span u) const {
  solve_upper_transposed(triangle_, u);
  solve_upper(triangle_, u);
}

}  // namespace weir
