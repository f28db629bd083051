#include "linalg/sparse_factors.h"

#include "linalg/pack.h"

namespace weir {
namespace {

// The stores are reserved larger than the analysis predicts, to leave room for delayed pivots.
constexpr size_t value_reserve_factor = 2;
constexpr size_t index_reserve_factor = 4;

// One front's block of the factors, with the rows that it spans.
struct Part {
  const double* values;
  std::span<const int> summed;
  std::span<const int> below;
  int pivots;
  size_t before_diagonal;

  int size() const { return length(summed) + length(below); }

  WEIR_INLINE void gather(const double* x, double* local) const {
    for (const int i : summed) *local++ = x[i];
    for (const int i : below) *local++ = x[i];
  }
};

// Columns of L are taken this many at a time, so that the vector is passed over less often.
constexpr int column_group = 4;

// Points to where row 0 of each of these columns would be, and returns the start of the next.
template <int width>
WEIR_INLINE inline const double* locate(const double* start, int first, int size,
                                        const double* (&columns)[width]) {
  for (int c = 0; c < width; ++c) {
    columns[c] = start - (first + c + 1);
    start += size - (first + c + 1);
  }
  return start;
}

template <typename Lanes, int width>
WEIR_INLINE inline const double* forward_columns(const double* start, int first, int size,
                                                 double* local) {
  const double* columns[width];
  const double* next = locate(start, first, size, columns);
  double known[width];
  for (int c = 0; c < width; ++c) {
    known[c] = local[first + c];
    for (int earlier = 0; earlier < c; ++earlier)
      known[c] -= columns[earlier][first + c] * known[earlier];
    local[first + c] = known[c];
  }
  for (int i = first + width; i < size; i += Lanes::size) {
    auto rest = Lanes::load(local + i);
    for (int c = 0; c < width; ++c) rest -= known[c] * Lanes::load(columns[c] + i);
    Lanes::store(rest, local + i);
  }
  return next;
}

template <typename Lanes, int width>
WEIR_INLINE inline void backward_columns(const double* values, int first, int size, double* local) {
  const double* columns[width];
  locate(values + size_t{1} * first * size - first * (first + size_t{1}) / 2, first, size, columns);
  typename Lanes::Pack sums[width] = {};
  for (int i = first + width; i < size; i += Lanes::size) {
    const auto known = Lanes::load(local + i);
    for (int c = 0; c < width; ++c) sums[c] += known * Lanes::load(columns[c] + i);
  }
  double known[width];
  for (int c = width - 1; c >= 0; --c) {
    known[c] = local[first + c] - Lanes::sum(sums[c]);
    for (int later = c + 1; later < width; ++later)
      known[c] -= columns[c][first + later] * known[later];
    local[first + c] = known[c];
  }
}

// Solves with the front's columns of L, and with its part of D.
template <typename Lanes>
WEIR_INLINE inline void forward_part(const Part& part, double* x, double* local) {
  const double* column = part.values;
  const double* inverse = part.values + part.before_diagonal;
  if (part.summed.size() == 1) {
    const double known = x[part.summed[0]];
    for (const int i : part.below) x[i] -= *column++ * known;
    x[part.summed[0]] = known * inverse[0];
    return;
  }
  part.gather(x, local);
  const int size = part.size();
  int j = 0;
  for (; j + column_group <= part.pivots; j += column_group)
    column = forward_columns<Lanes, column_group>(column, j, size, local);
  if (part.pivots - j == 3) forward_columns<Lanes, 3>(column, j, size, local);
  if (part.pivots - j == 2) forward_columns<Lanes, 2>(column, j, size, local);
  if (part.pivots - j == 1) forward_columns<Lanes, 1>(column, j, size, local);
  const double* couplings = inverse + part.pivots;
  double from_previous = 0;
  for (j = 0; j + 1 < part.pivots; ++j) {
    x[part.summed[j]] = from_previous + inverse[j] * local[j] + couplings[j] * local[j + 1];
    from_previous = couplings[j] * local[j];
  }
  x[part.summed[j]] = from_previous + inverse[j] * local[j];
  for (++j; j < length(part.summed); ++j) x[part.summed[j]] = local[j];
  for (const int i : part.below) x[i] = local[j++];
}

template <typename Lanes>
WEIR_INLINE inline void backward_part(const Part& part, double* x, double* local) {
  if (part.summed.size() == 1) {
    const double* column = part.values;
    double sum = x[part.summed[0]];
    for (const int i : part.below) sum -= *column++ * x[i];
    x[part.summed[0]] = sum;
    return;
  }
  part.gather(x, local);
  const int size = part.size();
  Lanes::store(typename Lanes::Pack{}, local + size);
  int j = part.pivots / column_group * column_group;
  if (part.pivots - j == 3) backward_columns<Lanes, 3>(part.values, j, size, local);
  if (part.pivots - j == 2) backward_columns<Lanes, 2>(part.values, j, size, local);
  if (part.pivots - j == 1) backward_columns<Lanes, 1>(part.values, j, size, local);
  for (j -= column_group; j >= 0; j -= column_group)
    backward_columns<Lanes, column_group>(part.values, j, size, local);
  for (j = 0; j < part.pivots; ++j) x[part.summed[j]] = local[j];
}

WEIR_INLINE inline Part part_of(const SparseFactors::Store& store,
                                const SparseFactors::Block& block, std::span<const int> below) {
  return {store.values.at(block.first_value),
          {store.indices.at(block.first_index), static_cast<size_t>(block.summed)},
          below,
          block.pivots,
          block.before_diagonal(below.size())};
}

// The fronts of a subtree, or of the trunk.
struct Fronts {
  Fronts(const AssemblyTree& tree, int store) {
    if (store == length(tree.subtrees)) {
      listed = tree.trunk.data();
      count = length(tree.trunk);
    } else {
      first = tree.subtrees[store].first;
      count = tree.subtrees[store].root + 1 - first;
    }
  }

  int operator[](int k) const { return listed != nullptr ? listed[k] : first + k; }

  const int* listed = nullptr;
  int first = 0;
  int count = 0;
};

}  // namespace

// Memory that is reserved and never written costs nothing.
void SparseFactors::clear(const AssemblyTree& tree, size_t small_order) {
  blocks.resize(tree.fronts());
  stores.resize(std::max(stores.size(), tree.subtrees.size() + 1));
  for (Store& store : stores) {
    store.values.clear();
    store.indices.clear();
  }
  size_t entries = tree.factor_size;
  size_t columns = tree.original.size();
  for (size_t k = 0; k < tree.subtrees.size(); ++k) {
    const Subtree& subtree = tree.subtrees[k];
    const size_t own_columns =
        tree.first_column[subtree.root + 1] - tree.first_column[subtree.first];
    stores[k].values.reserve(value_reserve_factor * (subtree.factor_size + own_columns));
    stores[k].indices.reserve(index_reserve_factor * own_columns);
    entries -= subtree.factor_size;
    columns -= own_columns;
  }
  Store& trunk = stores[tree.subtrees.size()];
  trunk.values.reserve(value_reserve_factor * (entries + columns) +
                       small_order * small_order * small_order);
  trunk.indices.reserve(index_reserve_factor * columns + small_order * small_order);
}

size_t SparseFactors::size() const {
  size_t sum = 0;
  for (const Store& store : stores) sum += store.values.size() + store.indices.size();
  return sum;
}

void SparseFactors::forward(const AssemblyTree& tree, int store, Span x, Span work) const {
  const Fronts fronts(tree, store);
  with_widest_lanes([&](auto lanes) WEIR_INLINE {
    for (int k = 0; k < fronts.count; ++k) {
      const Block& block = blocks[fronts[k]];
      if (block.pivots == 0) continue;
      forward_part<decltype(lanes)>(part_of(stores[store], block, tree.below.row(fronts[k])),
                                    x.data(), work.data());
    }
  });
}

void SparseFactors::backward(const AssemblyTree& tree, int store, Span x, Span work) const {
  const Fronts fronts(tree, store);
  with_widest_lanes([&](auto lanes) WEIR_INLINE {
    for (int k = fronts.count - 1; k >= 0; --k) {
      const Block& block = blocks[fronts[k]];
      if (block.pivots == 0) continue;
      backward_part<decltype(lanes)>(part_of(stores[store], block, tree.below.row(fronts[k])),
                                     x.data(), work.data());
    }
  });
}

}  // namespace weir
