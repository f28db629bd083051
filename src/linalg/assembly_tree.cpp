#include "linalg/assembly_tree.h"

#include <suitesparse/amd.h>

#include <numeric>

#include "core/status.h"
#include "linalg/pack.h"

namespace weir {
namespace {

using Indices = std::vector<int>;

// Ordering or sorting a pattern takes about as long as this many operations for each entry.
constexpr double pass_work = 50;

Indices amd_ordering(const Pattern& pattern) {
  Indices order(pattern.rows());
  if (order.empty()) return order;
  const int status = amd_order(pattern.rows(), pattern.starts.data(), pattern.columns.data(),
                               order.data(), nullptr, nullptr);
  if (status == AMD_OUT_OF_MEMORY) throw std::bad_alloc();
  if (status < 0) throw Error(Status::internal_error, "AMD refused a pattern");
  return order;
}

// Gives each index its partner, or -1. A row takes the free neighbour that fewest later rows could.
Indices match(const Pattern& pattern, const std::vector<bool>& zero_diagonal) {
  Indices partner(pattern.rows(), -1);
  Indices suitors(pattern.rows(), 0);
  for (int i = 0; i < length(zero_diagonal); ++i) {
    for (const int j : pattern.row(i)) suitors[j] += zero_diagonal[i] ? 1 : 0;
  }
  for (int i = 0; i < length(zero_diagonal); ++i) {
    if (!zero_diagonal[i]) continue;
    int chosen = -1;
    for (const int j : pattern.row(i)) {
      --suitors[j];
      if (!zero_diagonal[j] && partner[j] < 0 && (chosen < 0 || suitors[j] < suitors[chosen]))
        chosen = j;
    }
    if (chosen >= 0) partner[partner[chosen] = i] = chosen;
  }
  return partner;
}

// AMD on the graph in which each pair is one node.
Indices paired_ordering(const Pattern& pattern, const Indices& partner) {
  const int n = pattern.rows();
  Indices node(n);
  Indices first_of;
  for (int i = 0; i < n; ++i) {
    const bool second = partner[i] >= 0 && partner[i] < i;
    node[i] = second ? node[partner[i]] : length(first_of);
    if (!second) first_of.push_back(i);
  }
  if (length(first_of) == n) return amd_ordering(pattern);
  Triplets edges{Indices(pattern.nonzeros()), pattern.columns};
  for (int i = 0; i < n; ++i)
    std::fill_n(edges.rows.begin() + pattern.starts[i], pattern.row(i).size(), node[i]);
  for (int& column : edges.columns) column = node[column];
  Indices order;
  for (const int k : amd_ordering(compress(edges, length(first_of), length(first_of), node))) {
    order.push_back(first_of[k]);
    if (partner[first_of[k]] >= 0) order.push_back(partner[first_of[k]]);
  }
  return order;
}

// The reordered lower triangle, by rows or by columns.
Pattern reordered(const Pattern& pattern, const Indices& order, bool by_columns,
                  Indices& entry_of) {
  const int n = pattern.rows();
  Indices place(n);
  for (int k = 0; k < n; ++k) place[order[k]] = k;
  Triplets triplets{Indices(pattern.nonzeros()), Indices(pattern.nonzeros())};
  for (int i = 0; i < n; ++i) {
    for (int k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k) {
      const auto [low, high] = std::minmax(place[i], place[pattern.columns[k]]);
      triplets.rows[k] = by_columns ? low : high;
      triplets.columns[k] = by_columns ? high : low;
    }
  }
  return compress(triplets, n, n, entry_of);
}

struct EliminationTree {
  // Row i of L is the set of nodes on the paths from the entries of row i of A up to i.
  EliminationTree(const Pattern& rows, Limits& limits)
      : parent(rows.rows(), -1), height(rows.rows(), 1) {
    Indices visited_by(rows.rows(), -1);
    for (int i = 0; i < rows.rows(); ++i) {
      visited_by[i] = i;
      int visits = 0;
      for (int j : rows.row(i)) {
        for (; visited_by[j] != i; j = parent[j]) {
          if (parent[j] < 0) parent[j] = i;
          visited_by[j] = i;
          ++height[j];
          ++visits;
        }
      }
      limits.setup_checkpoint(visits);
    }
  }

  Indices parent;
  Indices height;  // of each column of L, with its diagonal
};

// Gives each column the last column of its supernode. A child joins its parent where one front,
// with the explicit zeros that this brings, takes less time than two.
Indices amalgamate(const EliminationTree& tree, const Indices& order, const Indices& partner) {
  const int n = length(tree.parent);
  Indices width(n, 1);
  Indices leader(n);
  std::iota(leader.begin(), leader.end(), 0);
  std::vector<bool> has_children(n);
  for (int child = 0; child < n; ++child) {
    const int parent = tree.parent[child];
    if (parent < 0) continue;
    has_children[parent] = true;
    const int below = tree.height[parent] - 1;
    const double apart = has_children[child] ? front_work(width[child], tree.height[child] - 1)
                                             : leaf_work(tree.height[child] - 1);
    const double added =
        front_work(width[child] + width[parent], below) - front_work(width[parent], below);
    if (added > apart && partner[order[child]] != order[parent]) continue;
    width[parent] += width[child];
    leader[child] = parent;
  }
  for (int j = n - 1; j >= 0; --j) leader[j] = leader[leader[j]];
  return leader;
}

// Orders the supernodes so that each subtree is contiguous, which lets updates wait on a stack.
void order_fronts(const Indices& amd, const Indices& parent, const Indices& leader,
                  AssemblyTree& tree) {
  const int n = length(amd);
  Indices width(n, 0);
  Indices subtree(n, 0);
  Indices child_count(n, 0);
  for (int j = 0; j < n; ++j) {
    ++width[leader[j]];
    ++subtree[leader[j]];
    if (leader[j] != j || parent[j] < 0) continue;
    subtree[leader[parent[j]]] += subtree[j];
    ++child_count[leader[parent[j]]];
  }
  Indices own_end(n);    // where the next column of the supernode goes, from the back
  Indices child_end(n);  // where its next child's subtree ends
  Indices leader_at(n);
  int root_end = n;
  tree.original.resize(n);
  for (int j = n - 1; j >= 0; --j) {
    if (leader[j] == j) {
      int& end = parent[j] < 0 ? root_end : child_end[leader[parent[j]]];
      own_end[j] = end;
      child_end[j] = end - width[j];
      end -= subtree[j];
    }
    const int place = --own_end[leader[j]];
    tree.original[place] = amd[j];
    leader_at[place] = leader[j];
  }
  Indices waiting;
  tree.children.starts = {0};
  for (int place = 0; place < n; place += width[leader_at[place]]) {
    const auto first_child = waiting.end() - child_count[leader_at[place]];
    tree.children.columns.insert(tree.children.columns.end(), first_child, waiting.end());
    tree.children.starts.push_back(tree.children.nonzeros());
    waiting.erase(first_child, waiting.end());
    waiting.push_back(length(tree.first_column));
    tree.first_column.push_back(place);
  }
  tree.first_column.push_back(n);
}

// A front updates what its columns or its children reach beyond it.
void find_updates(AssemblyTree& tree) {
  Indices& listed = tree.below.columns;
  Indices listed_by(tree.original.size(), -1);
  tree.below.starts = {0};
  for (int front = 0; front < tree.fronts(); ++front) {
    const int end = tree.first_column[front + 1];
    const auto list = [&](int row) {
      if (row >= end && listed_by[row] != front) listed.push_back(row);
      listed_by[row] = front;
    };
    for (int j = tree.first_column[front]; j < end; ++j)
      std::ranges::for_each(tree.entries.row(j), list);
    for (const int child : tree.children.row(front)) {
      for (int k = tree.below.starts[child]; k < tree.below.starts[child + 1]; ++k) list(listed[k]);
    }
    if (listed.size() > std::numeric_limits<int>::max() / 2) {
      throw Error(Status::too_large, "the sparse factors need more than 2^30 indices");
    }
    std::sort(listed.begin() + tree.below.starts.back(), listed.end());
    const size_t width = end - tree.first_column[front];
    const size_t height = width + listed.size() - tree.below.starts.back();
    tree.factor_size += width * height - width * (width - 1) / 2;
    tree.largest_front = std::max(tree.largest_front, static_cast<int>(height));
    tree.below.starts.push_back(length(listed));
    tree.work += tree.is_leaf(front) ? leaf_work(height - 1) : front_work(width, height - width);
  }
}

void find_places(AssemblyTree& tree) {
  Indices place_of(tree.original.size());
  tree.places.resize(tree.below.nonzeros());
  tree.summed_in_parent.assign(tree.fronts(), 0);
  for (int front = 0; front < tree.fronts(); ++front) {
    const int first = tree.first_column[front];
    const int end = tree.first_column[front + 1];
    int place = 0;
    for (int j = first; j < end; ++j) place_of[j] = place++;
    for (const int row : tree.below.row(front)) place_of[row] = place++;
    for (int k = tree.entries.starts[first]; k < tree.entries.starts[end]; ++k)
      tree.entries.columns[k] = place_of[tree.entries.columns[k]];
    for (const int child : tree.children.row(front)) {
      for (int k = tree.below.starts[child]; k < tree.below.starts[child + 1]; ++k) {
        tree.places[k] = place_of[tree.below.columns[k]];
        tree.summed_in_parent[child] += tree.below.columns[k] < end ? 1 : 0;
      }
    }
  }
}

// Updates wait on two stacks, by the parity of their depth, so that a front can write its own on
// one while it reads its children's from the other.
void find_update_offsets(AssemblyTree& tree) {
  std::vector<char> stack_of(tree.fronts(), 0);
  for (int front = tree.fronts() - 1; front >= 0; --front) {
    for (const int child : tree.children.row(front)) stack_of[child] = stack_of[front] ^ 1;
  }
  size_t tops[2] = {};
  size_t peaks[2] = {};
  tree.update_offsets.resize(tree.fronts());
  for (int front = 0; front < tree.fronts(); ++front) {
    const int stack = stack_of[front];
    const int order = tree.is_leaf(front) ? 0 : length(tree.below.row(front));
    tree.update_offsets[front] = tops[stack];
    tops[stack] += size_t{1} * order * padded(order);
    peaks[stack] = std::max(peaks[stack], tops[stack]);
    if (const auto children = tree.children.row(front); !children.empty())
      tops[stack ^ 1] = tree.update_offsets[children.front()];
  }
  for (int front = 0; front < tree.fronts(); ++front)
    tree.update_offsets[front] += stack_of[front] * peaks[0];
  tree.update_room = peaks[0] + peaks[1];
}

}  // namespace

AssemblyTree::AssemblyTree(const Pattern& lower_triangle, const std::vector<bool>& zero_diagonal,
                           Limits& limits) {
  const auto before_pass = [&] { limits.setup_checkpoint(pass_work * lower_triangle.nonzeros()); };
  Indices entry_of;
  const Indices partner = match(lower_triangle, zero_diagonal);
  before_pass();
  const Indices amd = paired_ordering(lower_triangle, partner);
  before_pass();
  const EliminationTree elimination(reordered(lower_triangle, amd, false, entry_of), limits);
  order_fronts(amd, elimination.parent, amalgamate(elimination, amd, partner), *this);
  before_pass();
  entries = reordered(lower_triangle, original, true, entry_of);
  source.resize(entry_of.size());
  for (int k = 0; k < length(entry_of); ++k) source[entry_of[k]] = k;
  before_pass();
  find_updates(*this);
  find_places(*this);
  find_update_offsets(*this);
}

}  // namespace weir
