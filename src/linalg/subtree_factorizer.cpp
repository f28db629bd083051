#include "linalg/subtree_factorizer.h"

#include "linalg/pack.h"

namespace weir {
namespace {

// A front counts as nearly dense, and the factorization gives up, once delays make its order exceed
// 2 * (the largest predicted order) + most_delays.
constexpr int most_delays = 1000;

}  // namespace

void SubtreeFactorizer::begin(const FactorJob& job, int store, double* updates) {
  job_ = &job;
  tree_ = &job.tree;
  factors_ = &job.factors;
  store_index_ = store;
  store_ = &job.factors.stores[store];
  updates_ = updates;
}

void SubtreeFactorizer::factor_subtree(const FactorJob& job, int subtree, double spare_work,
                                       FactorTally& tally) {
  const Subtree& fronts = job.tree.subtrees[subtree];
  subtree_updates_.reserve(job.tree.subtree_update_room);
  begin(job, subtree, subtree_updates_.at(0));
  for (int front = fronts.first; front < fronts.root; ++front) {
    if (!factor_front(front, updates_, spare_work, tally)) return;
  }
  factor_front(fronts.root, job.trunk_updates, spare_work, tally);
}

void SubtreeFactorizer::factor_trunk(const FactorJob& job, double spare_work, FactorTally& tally) {
  begin(job, length(job.tree.subtrees), job.trunk_updates);
  front_.threads = limits_.threads();
  for (const int front : job.tree.trunk) {
    if (tally.inertia.negative > job.rule.pivoting.most_negative ||
        !factor_front(front, updates_, spare_work, tally))
      return;
  }
}

bool SubtreeFactorizer::factor_front(int front, double* own_updates, double spare_work,
                                     FactorTally& tally) {
  const AssemblyTree& tree = *tree_;
  const int below = length(tree.below.row(front));
  if (tree.is_leaf(front)) {
    factor_leaf(front, tally.inertia);
  } else {
    list_columns(front);
    if (const int summed = front_.summed(); summed > tree.width(front)) {
      tally.added_work += front_work(summed, below) - front_work(tree.width(front), below);
      if (tally.added_work > spare_work || summed + below > 2 * tree.largest_front + most_delays) {
        tally.added_work = infinity;
        return false;
      }
    }
    assemble_columns(front);
    store(front, front_.eliminate(job_->rule, tally.inertia));
    finish_update(front, own_updates + tree.update_offsets[front]);
  }
  // A root cannot delay columns. Any that are left come from overflow, and count as zero pivots.
  if (below == 0) tally.inertia.zero += factors_->blocks[front].delayed();
  return true;
}

// A single column without children needs no front. Its parent forms its update from L.
void SubtreeFactorizer::factor_leaf(int front, Inertia& inertia) {
  const View values = job_->values;
  const PivotRule& rule = job_->rule;
  const int j = tree_->first_column[front];
  const int* source = &tree_->source[tree_->entries.starts[j]];
  const int below = length(tree_->below.row(front));
  limits_.checkpoint(leaf_work(below));
  Block& block = factors_->blocks[front];
  block = {store_->values.size(), length(store_->indices), store_index_, 1, 1};
  *store_->indices.extend(1) = j;
  double* column = store_->values.extend(below + 1, most_lanes);
  std::fill_n(column + below + 1, most_lanes, 0.0);

  double pivot = values[source[0]];
  double largest = 0;
  for (int i = 1; i <= below; ++i) largest = std::max(largest, std::abs(values[source[i]]));
  const Pivoting& pivoting = rule.pivoting;
  if (std::max(std::abs(pivot), largest) <= pivoting.zero) {
    std::fill_n(column, below + 1, 0.0);
    ++inertia.zero;
    return;
  }
  if (std::abs(pivot) <= pivoting.zero || std::abs(pivot) < pivoting.threshold * largest) {
    if (!rule.perturbs) {
      for (int i = 0; i <= below; ++i) column[i] = values[source[i]];
      block.pivots = 0;
      return;
    }
    pivot = rule.perturbed_pivot(j, largest);
    ++inertia.perturbed;
  }
  inertia.negative += pivot < 0 ? 1 : 0;
  const double inverse = column[below] = 1 / pivot;
  for (int i = 0; i < below; ++i) column[i] = inverse * values[source[i + 1]];
}

void SubtreeFactorizer::list_columns(int front) {
  std::vector<int>& listed = front_.indices;
  listed.clear();
  for (const int child : tree_->children.row(front)) {
    const Block& block = factors_->blocks[child];
    for (int k = block.pivots; k < block.summed; ++k)
      listed.push_back(factors_->indices_of(block)[k]);
  }
  for (int j = tree_->first_column[front]; j < tree_->first_column[front + 1]; ++j)
    listed.push_back(j);
}

// Adds these columns of a child's update to the parent. column_at(place) points to where the
// parent's column of this place would have its first own row.
void SubtreeFactorizer::add_update(int child, int first_column, int end_column, auto column_at) {
  const int* places = tree_->places.data() + tree_->below.starts[child];
  const int order = length(tree_->below.row(child));
  if (tree_->is_leaf(child)) {
    const Block& block = factors_->blocks[child];
    const double* factor = factors_->values_of(block);
    if (block.pivots == 0 || first_column == end_column || factor[order] == 0) return;
    const double pivot = 1 / factor[order];
    for (int j = first_column; j < end_column; ++j) {
      double* target = column_at(places[j]);
      const double scaled = pivot * factor[j];
      for (int i = j; i < order; ++i) target[places[i]] -= scaled * factor[i];
    }
    return;
  }
  const size_t stride = padded(order);
  const double* source = updates_ + tree_->update_offsets[child] + first_column * stride;
  for (int j = first_column; j < end_column; ++j, source += stride) {
    double* target = column_at(places[j]);
    for (int i = j; i < order; ++i) target[places[i]] += source[i];
  }
}

// The child's delayed columns become the front's columns from `first` on. The front's own columns
// begin at `shift`.
void SubtreeFactorizer::add_delayed_columns(int child, int first, int shift) {
  const Block& block = factors_->blocks[child];
  const int below = length(tree_->below.row(child));
  const int* places = tree_->places.data() + tree_->below.starts[child];
  const double* source = factors_->values_of(block) + block.before_delayed(below);
  const int end = first + block.delayed();
  for (int j = first; j < end; ++j) {
    double* target = front_.column(j);
    for (int i = j; i < end; ++i) target[i] = *source++;
    for (int i = 0; i < below; ++i) target[shift + places[i]] = *source++;
  }
}

void SubtreeFactorizer::assemble_columns(int front) {
  const View values = job_->values;
  const AssemblyTree& tree = *tree_;
  front_.clear(length(tree.below.row(front)));
  limits_.checkpoint(front_overhead + 1.0 * front_.size() * front_.size());
  const int shift = front_.summed() - tree.width(front);
  const auto column_at = [&](int place) { return front_.column(shift + place) + shift; };
  for (int j = tree.first_column[front]; j < tree.first_column[front + 1]; ++j) {
    double* target = column_at(j - tree.first_column[front]);
    for (int k = tree.entries.starts[j]; k < tree.entries.starts[j + 1]; ++k)
      target[tree.entries.columns[k]] = values[tree.source[k]];
  }
  int first_delayed = 0;
  for (const int child : tree.children.row(front)) {
    add_update(child, 0, tree.summed_in_parent[child], column_at);
    if (factors_->blocks[child].delayed() == 0) continue;
    add_delayed_columns(child, first_delayed, shift);
    first_delayed += factors_->blocks[child].delayed();
  }
}

void SubtreeFactorizer::finish_update(int front, double* update) {
  const AssemblyTree& tree = *tree_;
  if (tree.below.row(front).empty()) return;
  const size_t stride = padded(length(tree.below.row(front)));
  const int width = tree.width(front);
  front_.write_update(update, stride);
  for (const int child : tree.children.row(front)) {
    add_update(child, tree.summed_in_parent[child], length(tree.below.row(child)),
               [&](int place) { return update + (place - width) * stride - width; });
  }
}

void SubtreeFactorizer::store(int front, int pivots) {
  const int size = front_.size();
  const int summed = front_.summed();
  factors_->blocks[front] = {store_->values.size(), length(store_->indices), store_index_, summed,
                             pivots};
  std::ranges::copy(front_.indices, store_->indices.extend(summed));
  const size_t trapezoid = size_t{1} * summed * size - summed * (summed - size_t{1}) / 2;
  double* target = store_->values.extend(trapezoid + std::max(pivots - 1, 0), most_lanes);
  with_widest_lanes([&](auto lanes) WEIR_INLINE {
    using Lanes = decltype(lanes);
    const auto append = [&](int j, int first_row) WEIR_INLINE {
      const double* source = front_.column(j) + first_row;
      for (int i = 0; i < size - first_row; i += Lanes::size)
        Lanes::store(Lanes::load(source + i), target + i);
      target += size - first_row;
    };
    for (int j = 0; j < pivots; ++j) append(j, j + 1);
    for (int j = 0; j < pivots; ++j) *target++ = front_.inverse_diagonal(j);
    for (int j = 0; j + 1 < pivots; ++j) *target++ = front_.inverse_coupling(j);
    for (int j = pivots; j < summed; ++j) append(j, j);
    std::fill_n(target, most_lanes, 0.0);
  });
}

}  // namespace weir
