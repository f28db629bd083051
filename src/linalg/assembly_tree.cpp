#include "linalg/assembly_tree.h"

#include <functional>
#include <limits>
#include <numeric>

#include "core/status.h"
#include "linalg/elimination_tree.h"
#include "linalg/pack.h"

namespace weir {
namespace {

using Indices = std::vector<int>;

// A subtree has at most this share of all work, so that threads end together.
constexpr double largest_subtree_share = 1.0 / 16;
// A subtree with less work, about half a millisecond's, is not worth a thread.
constexpr double least_subtree_work = 4e6;

// Maps each column to its leader, the last column of its supernode. A child joins its parent if the
// two are partners, or if one front, with its explicit zeros, takes no more time than two.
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
void order_fronts(const Indices& order, const Indices& parent, const Indices& leader,
                  AssemblyTree& tree) {
  const int n = length(order);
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
    tree.original[place] = order[j];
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

size_t factor_size_of(const AssemblyTree& tree, int front) {
  const size_t width = tree.width(front);
  return width * (width + 1) / 2 + width * tree.below.row(front).size();
}

double work_of(const AssemblyTree& tree, int front) {
  const int below = length(tree.below.row(front));
  return tree.is_leaf(front) ? leaf_work(below) : front_work(tree.width(front), below);
}

size_t update_size_of(const AssemblyTree& tree, int front) {
  const int order = tree.is_leaf(front) ? 0 : length(tree.below.row(front));
  return size_t{1} * order * padded(order);
}

// The rows below a front are the later rows of its own columns and of its children's updates.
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
    tree.below.starts.push_back(length(listed));
    tree.largest_front =
        std::max(tree.largest_front, tree.width(front) + length(tree.below.row(front)));
    tree.factor_size += factor_size_of(tree, front);
    tree.work += work_of(tree, front);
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

void find_subtrees(AssemblyTree& tree) {
  const double most_work = largest_subtree_share * tree.work;
  std::vector<Subtree> under(most_work < least_subtree_work ? 0 : tree.fronts());
  for (int front = 0; front < length(under); ++front) {
    Subtree& own = under[front] = {front, front, work_of(tree, front), factor_size_of(tree, front)};
    for (const int child : tree.children.row(front)) {
      own.first = std::min(own.first, under[child].first);
      own.work += under[child].work;
      own.factor_size += under[child].factor_size;
    }
  }
  for (int front = tree.fronts() - 1; front >= 0; --front) {
    if (under.empty() || under[front].work > most_work || under[front].work < least_subtree_work) {
      tree.trunk.push_back(front);
    } else {
      tree.subtrees.push_back(under[front]);
      front = under[front].first;
    }
  }
  std::ranges::reverse(tree.trunk);
  std::ranges::stable_sort(tree.subtrees, std::greater(), &Subtree::work);
}

// Updates wait on two stacks, by the parity of their depth, so that a front can write its own on
// one while it reads its children's from the other. Returns the room that these fronts need.
size_t stack_updates(AssemblyTree& tree, const std::vector<int>& stack_of, const auto& fronts,
                     const std::vector<bool>& is_subtree_root) {
  size_t tops[2] = {};
  size_t peaks[2] = {};
  for (const int front : fronts) {
    const int stack = stack_of[front];
    tree.update_offsets[front] = tops[stack];
    tops[stack] += update_size_of(tree, front);
    peaks[stack] = std::max(peaks[stack], tops[stack]);
    for (const int child : tree.children.row(front))
      tops[stack ^ 1] -= is_subtree_root[child] ? 0 : update_size_of(tree, child);
  }
  for (const int front : fronts) tree.update_offsets[front] += stack_of[front] * peaks[0];
  return peaks[0] + peaks[1];
}

// The updates of the subtrees' roots all exist at once, so they are not stacked.
void find_update_offsets(AssemblyTree& tree) {
  std::vector<int> stack_of(tree.fronts(), 0);
  for (int front = tree.fronts() - 1; front >= 0; --front) {
    for (const int child : tree.children.row(front)) stack_of[child] = stack_of[front] ^ 1;
  }
  std::vector<bool> is_subtree_root(tree.fronts());
  for (const Subtree& subtree : tree.subtrees) is_subtree_root[subtree.root] = true;
  tree.update_offsets.resize(tree.fronts());
  tree.trunk_update_room = stack_updates(tree, stack_of, tree.trunk, is_subtree_root);
  for (const Subtree& subtree : tree.subtrees) {
    Indices inner(subtree.root - subtree.first);
    std::iota(inner.begin(), inner.end(), subtree.first);
    tree.subtree_update_room =
        std::max(tree.subtree_update_room, stack_updates(tree, stack_of, inner, is_subtree_root));
    tree.update_offsets[subtree.root] = tree.trunk_update_room;
    tree.trunk_update_room += update_size_of(tree, subtree.root);
  }
}

}  // namespace

AssemblyTree::AssemblyTree(const Pattern& lower_triangle, const Ordering& ordering,
                           Limits& limits) {
  const auto before_pass = [&] { limits.setup_checkpoint(pass_work * lower_triangle.nonzeros()); };
  Indices entry_of;
  const Indices& order = ordering.indices;
  before_pass();
  const EliminationTree elimination(reordered(lower_triangle, order, false, entry_of), limits);
  order_fronts(order, elimination.parent, amalgamate(elimination, order, ordering.partner), *this);
  before_pass();
  entries = reordered(lower_triangle, original, true, entry_of);
  source.resize(entry_of.size());
  for (int k = 0; k < length(entry_of); ++k) source[entry_of[k]] = k;
  before_pass();
  find_updates(*this);
  find_places(*this);
  find_subtrees(*this);
  find_update_offsets(*this);
}

}  // namespace weir
