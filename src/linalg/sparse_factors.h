// The factors L and D of the multifrontal method, as one block for each front, and solves with
// them.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>

#include "linalg/assembly_tree.h"

namespace weir {

// An array that is filled from its start, keeps its memory, and does not clear what it grows by.
template <typename Entry>
class Pool {
 public:
  void reserve(size_t capacity) {
    if (capacity <= capacity_) return;
    auto larger = std::make_unique_for_overwrite<Entry[]>(capacity);
    std::copy_n(entries_.get(), size_, larger.get());
    entries_ = std::move(larger);
    capacity_ = capacity;
  }
  void clear() { size_ = 0; }
  // Appends `count` entries, and returns the first. `spare` more may be written beyond them.
  Entry* extend(size_t count, size_t spare = 0) {
    if (size_ + count + spare > capacity_) reserve(with_headroom(size_ + count + spare));
    size_ += count;
    return entries_.get() + size_ - count;
  }
  size_t size() const { return size_; }
  Entry* at(size_t offset) const { return entries_.get() + offset; }

 private:
  // Geometric growth keeps the cost of appending linear.
  static size_t with_headroom(size_t size) { return size + size / 2; }

  std::unique_ptr<Entry[]> entries_;
  size_t size_ = 0;
  size_t capacity_ = 0;
};

struct SparseFactors {
  static constexpr size_t cache_line = 64;

  // The indices of a block are its fully summed columns, pivots first. Its values are, in turn: the
  // pivots' columns of L below the diagonal; the diagonal of D's inverse, and the entries below
  // that; and the delayed columns from their diagonal down. A Pack of finite numbers follows.
  struct Block {
    size_t first_value;
    int first_index;
    int store;
    int summed;
    int pivots;

    int delayed() const { return summed - pivots; }
    // The numbers of values before D and before the delayed columns, given the rows below.
    size_t before_diagonal(size_t below) const {
      return pivots * (summed + below) - pivots * (pivots + size_t{1}) / 2;
    }
    size_t before_delayed(size_t below) const {
      return before_diagonal(below) + std::max(2 * pivots - 1, 0);
    }
  };

  // Each subtree fills a store of its own, and the trunk the last.
  struct alignas(cache_line) Store {
    Pool<double> values;
    Pool<int> indices;
  };

  // Makes room for the tree's factors, and for all possible delays up to order `small_order`.
  void clear(const AssemblyTree& tree, size_t small_order);
  size_t size() const;
  const double* values_of(const Block& block) const {
    return stores[block.store].values.at(block.first_value);
  }
  const int* indices_of(const Block& block) const {
    return stores[block.store].indices.at(block.first_index);
  }

  // These solve with one store's part of L and D, and of L', in place. x is in the tree's order.
  // `work` has room for the largest front and a Pack.
  void forward(const AssemblyTree& tree, int store, Span x, Span work) const;
  void backward(const AssemblyTree& tree, int store, Span x, Span work) const;

  std::vector<Block> blocks;
  std::vector<Store> stores;
};

}  // namespace weir
