#include "linalg/least_squares.h"

namespace weir {
namespace {

// Rows are buffered, and R is updated with this many at a time.
constexpr int rows_per_qr_update = 64;
// Rotations converge quadratically, in under ten sweeps.
constexpr int most_jacobi_sweeps = 40;
// Two columns count as orthogonal if the cosine of their angle is within this.
constexpr double orthogonal_cosine = 4 * epsilon;

// Returns false if the two columns were orthogonal already.
bool orthogonalize(Matrix& a, Matrix& v, int j, int k) {
  const double first = dot(a.column(j), a.column(j));
  const double second = dot(a.column(k), a.column(k));
  const double product = dot(a.column(j), a.column(k));
  const double floor = epsilon * epsilon * std::max(first, second);
  if (!(std::abs(product) > orthogonal_cosine * std::sqrt(first) * std::sqrt(second) + floor))
    return false;
  const double cotangent = (first - second) / (2 * product);
  const double tangent =
      std::copysign(1.0, cotangent) / (std::abs(cotangent) + std::sqrt(1 + cotangent * cotangent));
  const double cosine = 1 / std::sqrt(1 + tangent * tangent);
  rotate(a.column(j), a.column(k), cosine, cosine * tangent);
  rotate(v.column(j), v.column(k), cosine, cosine * tangent);
  return true;
}

}  // namespace

TriangularFactor::TriangularFactor(int columns, Limits& limits)
    : limits_(limits), triangle_(columns, columns), block_(rows_per_qr_update, columns) {}

void TriangularFactor::clear() {
  fill(triangle_.entries(), 0);
  fill(block_.entries(), 0);
  waiting_ = 0;
}

void TriangularFactor::add_row(SparseRow row, double last) {
  for (int e = 0; e < row.size(); ++e) block_(waiting_, row.columns[e]) = row.values[e];
  if (last != 0) block_(waiting_, block_.columns() - 1) += last;
  if (++waiting_ == rows_per_qr_update) absorb_block();
}

const Matrix& TriangularFactor::triangle() {
  absorb_block();
  return triangle_;
}

// Each reflection acts on one row of R and on the block, and zeroes one column of the block.
void TriangularFactor::absorb_block() {
  const int n = triangle_.columns();
  limits_.checkpoint(2.0 * waiting_ * n * n);
  for (int j = 0; j < n; ++j) {
    const Span tail = block_.column(j).first(waiting_);
    const double squares = dot(tail, tail);
    if (squares != 0) {
      const double pivot = triangle_(j, j);
      const double image = -std::copysign(std::sqrt(pivot * pivot + squares), pivot);
      const double weight = (image - pivot) / image;
      scale(tail, 1 / (pivot - image));
      for (int k = j + 1; k < n; ++k) {
        const double share = weight * (triangle_(j, k) + dot(tail, block_.column(k)));
        triangle_(j, k) -= share;
        add_scaled(block_.column(k).first(waiting_), -share, tail);
      }
      triangle_(j, j) = image;
    }
    fill(tail, 0);
  }
  waiting_ = 0;
}

void decompose_singular(Matrix& a, Matrix& v, Limits& limits) {
  constexpr double rotation_work_per_entry = 16;
  const int n = a.columns();
  v.reshape(n, n);
  v.set_diagonal_matrix(1);
  bool has_rotated = true;
  for (int sweep = 0; has_rotated && sweep < most_jacobi_sweeps; ++sweep) {
    has_rotated = false;
    for (int j = 0; j < n; ++j) {
      limits.checkpoint(rotation_work_per_entry * (n - j) * a.rows());
      for (int k = j + 1; k < n; ++k) has_rotated = orthogonalize(a, v, j, k) || has_rotated;
    }
  }
}

}  // namespace weir
