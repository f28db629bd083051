#include "linalg/schedule.h"

#include <numeric>

#include "linalg/elimination_tree.h"

namespace weir {
namespace scheduling {
namespace {

// Beyond this many updates for each entry of L, dense kernels are faster. Beyond this many in all,
// the lists no longer fit the cache.
constexpr double most_updates_per_entry = 8;
constexpr double most_updates = 1e6;
// No pivot of the equilibrated matrix is smaller than this, unless its whole column is.
constexpr double least_pivot = 1e-9;
// The factors are given up if an entry of L is beyond this.
constexpr double largest_multiplier = 1e12;
// An update takes as long as this many operations of a dense kernel.
constexpr double update_work = 6;

// The distance of each column from the furthest leaf below it.
std::vector<int> heights_in(const EliminationTree& tree) {
  std::vector<int> heights(tree.parent.size());
  for (int j = 0; j < length(heights); ++j) {
    if (const int parent = tree.parent[j]; parent >= 0)
      heights[parent] = std::max(heights[parent], heights[j] + 1);
  }
  return heights;
}

}  // namespace
}  // namespace scheduling

bool Schedule::pays(const Ordering& ordering) {
  return ordering.products <=
         std::min(scheduling::most_updates_per_entry * ordering.entries, scheduling::most_updates);
}

// Columns keep the numbers of the ordering while the lists are made.
Schedule::Schedule(const Pattern& pattern, const Ordering& ordering, Limits& limits)
    : limits_(limits), order_(ordering.indices), inverse_pivots_(pattern.rows()) {
  const int n = size();
  std::vector<int> entry_of;
  const Pattern rows = reordered(pattern, order_, false, entry_of);
  const EliminationTree tree(rows, limits);
  const std::vector<int> heights = scheduling::heights_in(tree);
  std::vector<int> by_height(n);
  std::iota(by_height.begin(), by_height.end(), 0);
  by_height = sorted_by(by_height, heights, n);

  std::vector<int> first(n);  // of each column's entries
  int entries = 0;
  size_t updates = 0;
  for (const int j : by_height) {
    const int count = tree.height[j] - 1;
    if (heights[j] == length(groups_))
      groups_.push_back(groups_.empty() ? Group() : groups_.back());
    first[j] = std::exchange(entries, entries + count);
    updates += size_t{1} * count * (count + 1) / 2;
    groups_.back() = {groups_.back().columns + 1, entries, static_cast<int>(updates)};
  }
  entries_.resize(entries);
  updates_.resize(updates);
  work_.resize(entries + n);
  multipliers_.resize(entries);
  std::vector<int> first_update(n);
  for (int done = 0; const int j : by_height)
    first_update[j] = std::exchange(done, done + tree.height[j] * (tree.height[j] - 1) / 2);

  // Row i of L is the set of columns on the paths from its entries up to i. Each of them updates
  // row i in the columns that it has met so far.
  std::vector<int> filled(n);
  std::vector<int> visited_by(n, -1);
  std::vector<int> slot(n);  // of each column in the present row
  std::vector<int> met;
  std::vector<int> row_of(entries);
  std::vector<int> slot_of_entry(rows.nonzeros());
  for (int i = 0; i < n; ++i) {
    visited_by[i] = i;
    slot[i] = entries + order_[i];
    met.clear();
    for (int j : rows.row(i)) {
      for (; visited_by[j] != i; j = tree.parent[j]) {
        visited_by[j] = i;
        slot[j] = first[j] + filled[j]++;
        row_of[slot[j]] = i;
        entries_[slot[j]] = {order_[i], order_[j]};
        met.push_back(j);
      }
    }
    for (const int j : met) {
      for (int e = first[j]; e <= slot[j]; ++e)
        updates_[first_update[j]++] = {slot[row_of[e]], slot[j], e};
    }
    for (int e = rows.starts[i]; e < rows.starts[i + 1]; ++e)
      slot_of_entry[e] = slot[rows.columns[e]];
  }
  limits.setup_checkpoint(scheduling::update_work * static_cast<double>(updates));
  targets_ = std::move(entry_of);
  for (int& target : targets_) target = slot_of_entry[target];
  for (int& j : by_height) j = order_[j];
  order_ = std::move(by_height);
}

Inertia Schedule::factor(View values, const Pivoting& pivoting) {
  limits_.checkpoint(scheduling::update_work * static_cast<double>(updates_.size() + work_.size()));
  fill(work_, 0);
  for (int e = 0; e < length(targets_); ++e) work_[targets_[e]] = values[e];
  double* const work = work_.data();
  double* const multipliers = multipliers_.data();
  const double* diagonal = work + entries_.size();
  Inertia inertia;
  Group done;
  for (const Group& group : groups_) {
    for (int k = done.columns; k < group.columns; ++k) {
      const int j = order_[k];
      double pivot = diagonal[j];
      if (std::abs(pivot) < scheduling::least_pivot) {
        pivot = j < pivoting.first_negative ? scheduling::least_pivot : -scheduling::least_pivot;
        ++inertia.perturbed;
      }
      inertia.negative += pivot < 0 ? 1 : 0;
      inverse_pivots_[j] = 1 / pivot;
    }
    for (int e = done.entries; e < group.entries; ++e)
      multipliers[e] = work[e] * inverse_pivots_[entries_[e].column];
    for (int u = done.updates; u < group.updates; ++u) {
      const Update& update = updates_[u];
      work[update.target] -= multipliers[update.left] * work[update.right];
    }
    done = group;
  }
  inertia.abandoned =
      !all_finite(inverse_pivots_) || max_norm(multipliers_) > scheduling::largest_multiplier;
  return inertia;
}

void Schedule::solve(Span x) {
  limits_.checkpoint(2 * scheduling::update_work * static_cast<double>(entries_.size()));
  for (int e = 0; e < length(entries_); ++e)
    x[entries_[e].row] -= multipliers_[e] * x[entries_[e].column];
  for (int j = 0; j < size(); ++j) x[j] *= inverse_pivots_[j];
  for (int e = length(entries_) - 1; e >= 0; --e)
    x[entries_[e].column] -= multipliers_[e] * x[entries_[e].row];
}

}  // namespace weir
