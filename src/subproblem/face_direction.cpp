#include "subproblem/face_direction.h"

#include "linalg/cholesky.h"

namespace weir {
namespace {

// A pivot below this share of its diagonal entry is rounding error.
constexpr double least_pivot_share = 1e-14;
// An eigenvalue below this share of the largest is rounding error.
constexpr double least_eigenvalue_share = 4 * epsilon;

}  // namespace

FaceDirection::FaceDirection(int n, Limits& limits)
    : limits_(limits), block_(n, n), eigen_(n, limits) {}

void FaceDirection::load(const Matrix& projected, int size) {
  block_.reshape(size, size);
  const int first = projected.columns() - size;
  for (int j = 0; j < size; ++j) copy(projected.column(first + j).subspan(first), block_.column(j));
}

bool FaceDirection::newton(View reduced_gradient, Span direction) {
  if (!cholesky(block_, limits_)) return false;
  for (int j = 0; j < block_.columns(); ++j) {
    const View column = block_.column(j).first(j + 1);
    if (column[j] * column[j] <= least_pivot_share * dot(column, column)) return false;
  }
  copy(reduced_gradient, direction);
  scale(direction, -1);
  solve_upper_transposed(block_, direction);
  curvature_ = dot(direction, direction);
  solve_upper(block_, direction);
  return all_finite(direction);
}

bool FaceDirection::compute(const Matrix& projected, View reduced_gradient, double reach,
                            bool to_boundary, Span direction) {
  const int size = length(reduced_gradient);
  load(projected, size);
  if (newton(reduced_gradient, direction)) return true;

  load(projected, size);
  if (!eigen_.decompose(block_)) return false;
  const double floor = std::max(least_eigenvalue_share * max_norm(eigen_.values()),
                                two_norm(reduced_gradient) / reach);
  const auto combine = [&](double largest_eigenvalue) {
    fill(direction, 0);
    curvature_ = 0;
    for (int j = 0; j < size; ++j) {
      const double eigenvalue = eigen_.values()[j];
      if (eigenvalue > largest_eigenvalue) continue;
      const double component =
          -dot(block_.column(j), reduced_gradient) / std::max(std::abs(eigenvalue), floor);
      add_scaled(direction, component, block_.column(j));
      curvature_ += eigenvalue * component * component;
    }
  };
  combine(infinity);
  if (to_boundary && curvature_ > 0 && std::ranges::min(eigen_.values()) < -floor) combine(0);
  return true;
}

}  // namespace weir
