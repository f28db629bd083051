#include "linalg/multifrontal.h"

#include "linalg/vectorized.h"

namespace weir {
namespace {

// A small matrix gets room for the worst that delayed pivots can do, so that it never allocates.
constexpr int small_order = 64;
// Of the work, and of the size of a front, over what the analysis foresaw.
constexpr double tolerated_swelling = 3;
constexpr int most_delays = 1000;
// In a solve, a block beyond this size is gathered first, so that its columns are dense vectors.
constexpr int gathered_size = 16;
// The bookkeeping of a front takes about as long as this many operations.
constexpr double front_overhead = 200;

}  // namespace

Span Multifrontal::Pool::push(size_t count) {
  if (values.size() < top + count) {
    if (values.capacity() < top + count) values.reserve((top + count) * 5 / 4);
    values.resize(top + count);
  }
  top += count;
  return {values.data() + top - count, count};
}

Multifrontal::Multifrontal(const Pattern& pattern, const std::vector<bool>& zero_diagonal,
                           Limits& limits)
    : pattern_(pattern),
      limits_(limits),
      zero_diagonal_(zero_diagonal),
      plain_(pattern, {}, limits),
      front_(std::max(tree_->largest_front, std::min(pattern.rows(), small_order)), limits),
      place_(pattern.rows()),
      update_places_(pattern.rows()),
      inverse_diagonal_(pattern.rows()),
      x_(pattern.rows()),
      work_(pattern.rows()) {
  const size_t n = pattern.rows();
  const size_t slack = std::min<size_t>(n, small_order) * std::min<size_t>(n, small_order);
  factors_.values.reserve(tree_->factor_size * 5 / 4 + slack);
  stack_.values.reserve(4 * slack);
  indices_.reserve((n + tree_->below.nonzeros()) * 5 / 4 + slack);
  blocks_.reserve(tree_->fronts());
  updates_.reserve(tree_->fronts());
  pairs_.reserve(n / 2);
}

Inertia Multifrontal::factor(View values, const Pivoting& pivoting) {
  if (const std::optional<Inertia> inertia = try_to_factor(values, pivoting)) return *inertia;
  if (!paired_) paired_ = std::make_unique<AssemblyTree>(pattern_, zero_diagonal_, limits_);
  tree_ = paired_.get();
  return factor(values, pivoting);
}

// Gives up on the plain analysis if the fronts so far are much larger than it foresaw.
std::optional<Inertia> Multifrontal::try_to_factor(View values, const Pivoting& pivoting) {
  double spare_work = 1e6;
  indices_.clear();
  blocks_.clear();
  updates_.clear();
  pairs_.clear();
  factors_.top = stack_.top = 0;
  Inertia inertia;
  for (int front = 0; front < tree_->fronts(); ++front) {
    const int fully_summed = list_front(front);
    const double size = length(front_.indices);
    const double width = tree_->first_column[front + 1] - tree_->first_column[front];
    const double foreseen = size - fully_summed + width;
    spare_work += tolerated_swelling * width * foreseen * foreseen - fully_summed * size * size;
    if (spare_work < 0 && tree_ == &plain_) return std::nullopt;
    if (size > 2 * tree_->largest_front + most_delays) return Inertia{.abandoned = true};
    limits_.checkpoint(front_overhead + size * size);
    assemble(front, values);
    const int pivots = front_.eliminate(fully_summed, pivoting, inertia);
    if (inertia.negative > pivoting.most_negative) break;
    store(pivots, fully_summed);
    // Only an overflow leaves columns at a root.
    if (tree_->below.row(front).empty()) inertia.zero += fully_summed - pivots;
  }
  return inertia;
}

// Returns the number of fully summed columns.
int Multifrontal::list_front(int front) {
  std::vector<int>& listed = front_.indices;
  listed.clear();
  for (const Block& update : std::span(updates_).last(tree_->children[front])) {
    for (int k = 0; k < update.leading; ++k) listed.push_back(indices_[update.first_index + k]);
  }
  for (int j = tree_->first_column[front]; j < tree_->first_column[front + 1]; ++j)
    listed.push_back(j);
  const int fully_summed = length(listed);
  for (const int row : tree_->below.row(front)) listed.push_back(row);
  for (int k = 0; k < length(listed); ++k) place_[listed[k]] = k;
  return fully_summed;
}

void Multifrontal::assemble(int front, View values) {
  front_.clear();
  for (int j = tree_->first_column[front]; j < tree_->first_column[front + 1]; ++j) {
    const Span column = front_.matrix.column(place_[j]);
    for (int k = tree_->entries.starts[j]; k < tree_->entries.starts[j + 1]; ++k) {
      column[place_[tree_->entries.columns[k]]] = values[tree_->source[k]];
    }
  }
  for (int child = 0; child < tree_->children[front]; ++child) {
    add_update(updates_.back());
    stack_.top = updates_.back().first_value;
    updates_.pop_back();
  }
}

void Multifrontal::add_update(const Block& update) {
  int* places = update_places_.data();
  for (int k = 0; k < update.size; ++k) places[k] = place_[indices_[update.first_index + k]];
  const double* value = stack_.values.data() + update.first_value;
  // The last rows of an update are mostly the last of its parent too, and need no scattering.
  int run = update.size;
  while (run > 0 && places[run - 1] - run == front_.matrix.rows() - update.size - 1) --run;
  vectorized([&] {
    for (int j = 0; j < update.size; ++j) {
      const Span column = front_.matrix.column(places[j]);
      for (int i = j; i < run; ++i) column[places[i]] += *value++;
      const Span tail = column.last(update.size - std::max(j, run));
      add_scaled(tail, 1, {value, tail.size()});
      value += tail.size();
    }
  });
}

void Multifrontal::store(int pivots, int fully_summed) {
  vectorized([&] {
    const std::vector<int>& listed = front_.indices;
    const int size = length(listed);
    const auto triangle = [](size_t order) { return order * (order + 1) / 2; };
    if (pivots > 0) blocks_.push_back({indices_.size(), factors_.top, size, pivots});
    updates_.push_back(
        {indices_.size() + pivots, stack_.top, size - pivots, fully_summed - pivots});
    indices_.insert(indices_.end(), listed.begin(), listed.end());

    double* target = factors_.push(triangle(size) - triangle(size - pivots) - pivots).data();
    for (int j = 0; j < pivots; ++j) {
      const View column = front_.matrix.column(j);
      inverse_diagonal_[listed[j]] = column[j];
      if (front_.coupling(j) != 0) pairs_.push_back({listed[j], listed[j + 1], front_.coupling(j)});
      for (int i = j + 1; i < size; ++i) *target++ = column[i];
    }
    target = stack_.push(triangle(size - pivots)).data();
    for (int j = pivots; j < size; ++j) {
      const View column = front_.matrix.column(j);
      for (int i = j; i < size; ++i) *target++ = column[i];
    }
  });
}

void Multifrontal::solve(Span x) {
  limits_.checkpoint(4.0 * static_cast<double>(factors_.top + indices_.size()));
  vectorized([&] {
    const int n = length(x);
    for (int k = 0; k < n; ++k) x_[k] = x[tree_->original[k]];
    for (const Block& block : blocks_) forward(block);
    for (int k = 0; k < n; ++k) work_[k] = inverse_diagonal_[k] * x_[k];
    for (const Pair& pair : pairs_) {
      work_[pair.first] += pair.coupling * x_[pair.second];
      work_[pair.second] += pair.coupling * x_[pair.first];
    }
    std::swap(x_, work_);
    for (auto block = blocks_.rbegin(); block != blocks_.rend(); ++block) backward(*block);
    for (int k = 0; k < n; ++k) x[tree_->original[k]] = x_[k];
  });
}

void Multifrontal::forward(const Block& block) {
  const int* index = &indices_[block.first_index];
  const double* column = factors_.values.data() + block.first_value;
  if (block.size <= gathered_size) {
    for (int j = 0; j < block.leading; ++j) {
      const double pivot = x_[index[j]];
      for (int i = j + 1; i < block.size; ++i) x_[index[i]] -= *column++ * pivot;
    }
    return;
  }
  const Span local = Span(work_).first(block.size);
  for (int i = 0; i < block.size; ++i) local[i] = x_[index[i]];
  for (int j = 0; j < block.leading; ++j) {
    const Span later = local.subspan(j + 1);
    add_scaled(later, -local[j], {column, later.size()});
    column += later.size();
  }
  for (int i = 0; i < block.size; ++i) x_[index[i]] = local[i];
}

void Multifrontal::backward(const Block& block) {
  const int* index = &indices_[block.first_index];
  const size_t pivots = block.leading;
  const double* column =
      factors_.values.data() + block.first_value + pivots * block.size - pivots * (pivots + 1) / 2;
  if (block.size <= gathered_size) {
    for (int j = block.leading - 1; j >= 0; --j) {
      double sum = x_[index[j]];
      for (int i = block.size - 1; i > j; --i) sum -= *--column * x_[index[i]];
      x_[index[j]] = sum;
    }
    return;
  }
  const Span local = Span(work_).first(block.size);
  for (int i = 0; i < block.size; ++i) local[i] = x_[index[i]];
  for (int j = block.leading - 1; j >= 0; --j) {
    const View later = local.subspan(j + 1);
    column -= later.size();
    x_[index[j]] = local[j] -= dot(later, {column, later.size()});
  }
}

}  // namespace weir
