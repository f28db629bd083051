#include "linalg/sparse_lu.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/ordering.h"

namespace weir {
namespace {

// Beyond this work, for each entry of the matrix and in all, dense fronts would be faster.
constexpr double most_lu_work_per_entry = 100;
constexpr double always_allowed_lu_work = 2e6;
// An entry below this share of its terms is what rounding has left of a zero.
constexpr double cancelled_entry_share = 1e-14;
// A longer column would link all its rows, and is left out of the ordering.
constexpr int longest_linking_column = 64;

// The factors of A fill no more than those of A A', whatever the pivots.
std::vector<int> order_rows(const Pattern& pattern, const std::vector<int>& rows, Limits& limits) {
  const int n = length(rows);
  std::vector<std::vector<int>> columns(n);
  for (int i = 0; i < n; ++i) {
    for (const int j : pattern.row(rows[i])) columns[j].push_back(i);
  }
  Pattern links{{0}, {}};
  std::vector<int> last_linked(n, -1);
  for (int i = 0; i < n; ++i) {
    for (const int j : pattern.row(rows[i])) {
      if (length(columns[j]) > longest_linking_column) continue;
      for (const int other : columns[j]) {
        if (other < i && std::exchange(last_linked[other], i) != i) links.columns.push_back(other);
      }
    }
    std::sort(links.columns.begin() + links.starts.back(), links.columns.end());
    links.columns.push_back(i);
    links.starts.push_back(links.nonzeros());
  }
  std::vector<int> order = find_ordering(links, {}, limits).indices;
  for (int& row : order) row = rows[row];
  return order;
}

}  // namespace

void SparseLu::Steps::clear() {
  starts.assign(1, 0);
  indices.clear();
  values.clear();
}

void SparseLu::Steps::add(int index, double value) {
  indices.push_back(index);
  values.push_back(value);
}

SparseRow SparseLu::Steps::operator[](int step) const {
  const size_t size = starts[step + 1] - starts[step];
  return {std::span(indices).subspan(starts[step], size), View(values).subspan(starts[step], size)};
}

SparseLu::SparseLu(const Pattern& pattern, const std::vector<int>& rows, Limits& limits)
    : limits_(limits),
      order_(order_rows(pattern, rows, limits)),
      most_work_(always_allowed_lu_work + most_lu_work_per_entry * pattern.nonzeros()),
      pivots_(rows.size()),
      pivot_columns_(rows.size()),
      entries_(rows.size()),
      terms_(rows.size()) {}

bool SparseLu::factor(const SparseMatrix& matrix, View sizes) {
  sizes_.assign(sizes.begin(), sizes.end());
  lower_.clear();
  upper_.clear();
  pivot_steps_.assign(order_.size(), -1);
  visited_.assign(order_.size(), -1);
  double work = 0;
  for (int step = 0; step < length(order_) && !has_given_up_; ++step) {
    const SparseRow row = matrix.row(order_[step]);
    find_reach(row, step);
    for (const int j : reach_) entries_[j] = terms_[j] = 0;
    for (int e = 0; e < row.size(); ++e) {
      const int j = row.columns[e];
      entries_[j] = row.values[e] * sizes[j];
      terms_[j] = std::abs(entries_[j]);
    }
    const double work_of_step = eliminate();
    limits_.checkpoint(work_of_step);
    has_given_up_ = (work += work_of_step) > most_work_;
    if (!choose_pivot(step)) return false;
  }
  return !has_given_up_;
}

// A depth-first search from each entry of the row.
void SparseLu::find_reach(SparseRow row, int step) {
  reach_.clear();
  path_.clear();
  const auto visit = [&](int j) {
    if (std::exchange(visited_[j], step) != step) path_.emplace_back(j, 0);
  };
  for (const int first : row.columns) {
    for (visit(first); !path_.empty();) {
      auto& [j, done] = path_.back();
      const SparseRow successors = pivot_steps_[j] < 0 ? SparseRow() : upper_[pivot_steps_[j]];
      if (done < successors.size()) {
        visit(successors.columns[done++]);
      } else {
        reach_.push_back(j);
        path_.pop_back();
      }
    }
  }
}

// Returns its work.
double SparseLu::eliminate() {
  double work = length(reach_);
  for (int k = length(reach_) - 1; k >= 0; --k) {
    const int earlier = pivot_steps_[reach_[k]];
    const double multiple = entries_[reach_[k]];
    if (earlier < 0 || multiple == 0) continue;
    lower_.add(earlier, multiple);
    const SparseRow rest = upper_[earlier];
    for (int e = 0; e < rest.size(); ++e) {
      entries_[rest.columns[e]] -= multiple * rest.values[e];
      terms_[rest.columns[e]] += std::abs(multiple * rest.values[e]);
    }
    work += 2 * rest.size();
  }
  lower_.end_step();
  return work;
}

bool SparseLu::choose_pivot(int step) {
  std::erase_if(reach_, [&](int j) {
    return pivot_steps_[j] >= 0 || !(std::abs(entries_[j]) > cancelled_entry_share * terms_[j]);
  });
  if (reach_.empty()) return false;
  const int pivot = std::ranges::max(reach_, {}, [&](int j) { return std::abs(entries_[j]); });
  pivots_[step] = entries_[pivot];
  pivot_columns_[step] = pivot;
  pivot_steps_[pivot] = step;
  for (const int j : reach_) {
    if (j != pivot) upper_.add(j, entries_[j] / entries_[pivot]);
  }
  upper_.end_step();
  return true;
}

void SparseLu::solve(View right_side, Span x) {
  const int n = length(order_);
  limits_.checkpoint(2.0 * (n + length(lower_.values) + length(upper_.values)));
  Vector& by_step = entries_;
  for (int step = 0; step < n; ++step)
    by_step[step] = (right_side[order_[step]] - lower_[step].dot(by_step)) / pivots_[step];
  for (int step = n - 1; step >= 0; --step)
    x[pivot_columns_[step]] = by_step[step] - upper_[step].dot(x);
  for (int j = 0; j < n; ++j) x[j] *= sizes_[j];
}

}  // namespace weir
