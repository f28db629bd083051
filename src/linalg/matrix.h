// A dense column-major matrix. It can be reshaped within the room that it was created with, so
// that workspace is allocated once.
#pragma once

#include "linalg/vector.h"

namespace weir {

class Matrix {
 public:
  Matrix() = default;
  Matrix(int rows, int columns) { reshape(rows, columns); }

  // The entries are unspecified afterwards.
  void reshape(int rows, int columns) {
    rows_ = rows;
    columns_ = columns;
    if (entries_.size() < offset(0, columns)) entries_.resize(offset(0, columns));
  }

  int rows() const { return rows_; }
  int columns() const { return columns_; }
  double& operator()(int i, int j) { return entries_[offset(i, j)]; }
  double operator()(int i, int j) const { return entries_[offset(i, j)]; }
  Span column(int j) { return {entries_.data() + offset(0, j), offset(0, 1)}; }
  View column(int j) const { return {entries_.data() + offset(0, j), offset(0, 1)}; }
  Span entries() { return {entries_.data(), offset(0, columns_)}; }
  View entries() const { return {entries_.data(), offset(0, columns_)}; }

  void assign(const Matrix& other) {
    reshape(other.rows_, other.columns_);
    copy(other.entries(), entries());
  }

  void set_diagonal_matrix(double value) {
    fill(entries(), 0);
    for (int j = 0; j < columns_; ++j) (*this)(j, j) = value;
  }

  // y += A x
  void add_product(View x, Span y) const {
    for (int j = 0; j < columns_; ++j) {
      if (x[j] != 0) add_scaled(y, x[j], column(j));
    }
  }

  void multiply(View x, Span y) const {
    fill(y, 0);
    add_product(x, y);
  }

  void multiply_transposed(View x, Span y) const {
    for (int j = 0; j < columns_; ++j) y[j] = dot(column(j), x);
  }

 private:
  size_t offset(int i, int j) const { return static_cast<size_t>(j) * rows_ + i; }

  int rows_ = 0;
  int columns_ = 0;
  Vector entries_;
};

}  // namespace weir
