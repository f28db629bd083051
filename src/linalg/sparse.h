// Sparse matrices in compressed rows. Many matrices share one pattern, which outlives them.
#pragma once

#include "linalg/vector.h"

namespace weir {

struct Pattern {
  std::vector<int> starts;   // row i has entries starts[i] to starts[i + 1]
  std::vector<int> columns;  // ascending within a row

  int rows() const { return length(starts) - 1; }
  int nonzeros() const { return length(columns); }
  int row_of(int entry) const {
    return static_cast<int>(std::ranges::upper_bound(starts, entry) - starts.begin()) - 1;
  }
  std::span<const int> row(int i) const {
    return {columns.data() + starts[i], columns.data() + starts[i + 1]};
  }
};

struct Triplets {
  std::vector<int> rows;
  std::vector<int> columns;

  int size() const { return length(rows); }
  void add(int row, int column) {
    rows.push_back(row);
    columns.push_back(column);
  }
  bool operator==(const Triplets&) const = default;
};

// A stable counting sort of the items by keys[item], each of which is below `range`.
std::vector<int> sorted_by(const std::vector<int>& items, const std::vector<int>& keys, int range);

// Sorts the triplets into a pattern, in linear time, merging repeats. Triplet k becomes entry
// entry_of[k]; one with a negative row is left out, and gets -1.
Pattern compress(const Triplets& triplets, int rows, int columns, std::vector<int>& entry_of);

// Entry k of the result is entry source[k] of the pattern.
void transpose(const Pattern& pattern, int columns, Pattern& result, std::vector<int>& source);

struct SparseRow {
  std::span<const int> columns;
  View values;

  int size() const { return length(columns); }

  double dot(View x) const {
    double sum = 0;
    for (int k = 0; k < size(); ++k) sum += values[k] * x[columns[k]];
    return sum;
  }

  // |row| . |x|, the scale of the rounding error in dot
  double absolute_dot(View x) const {
    double sum = 0;
    for (int k = 0; k < size(); ++k) sum += std::abs(values[k] * x[columns[k]]);
    return sum;
  }

  void add_to(Span y, double factor) const {
    for (int k = 0; k < size(); ++k) y[columns[k]] += factor * values[k];
  }
};

// The operations that a product with a symmetric matrix spends on each entry of its triangle.
inline constexpr double symmetric_product_work = 4;

struct SparseMatrix {
  SparseMatrix() = default;
  explicit SparseMatrix(const Pattern& shared) : pattern(&shared), values(shared.nonzeros()) {}

  int rows() const { return pattern->rows(); }

  SparseRow row(int i) const {
    const int start = pattern->starts[i];
    const size_t size = pattern->starts[i + 1] - start;
    return {{pattern->columns.data() + start, size}, {values.data() + start, size}};
  }

  // Calls visit(row, column, value) for each entry.
  void for_each(auto visit) const {
    for (int i = 0; i < rows(); ++i) {
      for (int k = pattern->starts[i]; k < pattern->starts[i + 1]; ++k) {
        visit(i, pattern->columns[k], values[k]);
      }
    }
  }

  void multiply(View x, Span y) const {
    for (int i = 0; i < rows(); ++i) y[i] = row(i).dot(x);
  }

  // y = A x, where this is the lower triangle of a symmetric A
  void multiply_symmetric(View x, Span y) const {
    fill(y, 0);
    for_each([&](int i, int j, double value) {
      y[i] += value * x[j];
      if (i != j) y[j] += value * x[i];
    });
  }

  // product = A x and sum += A' y, in one pass
  void multiply_both(View x, Span product, View y, Span sum) const {
    const int* columns = pattern->columns.data();
    for (int i = 0, k = 0; i < rows(); ++i) {
      const double factor = y[i];
      double total = 0;
      for (const int end = pattern->starts[i + 1]; k < end; ++k) {
        const double value = values[k];
        total += value * x[columns[k]];
        sum[columns[k]] += value * factor;
      }
      product[i] = total;
    }
  }

  // y += A' x
  void add_transposed_product(View x, Span y) const {
    for (int i = 0; i < rows(); ++i) {
      if (x[i] != 0) row(i).add_to(y, x[i]);
    }
  }

  const Pattern* pattern = nullptr;
  Vector values;
};

}  // namespace weir
