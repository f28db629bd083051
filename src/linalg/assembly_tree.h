// The analysis of a pattern for the multifrontal method: an order of elimination, and the tree of
// fronts. A front eliminates a supernode, a run of columns whose structures are the same or nearly
// so. Partners in the ordering share a front.
//
// A large tree is cut into subtrees, which threads can work on at once, and the trunk that is left.
// The cut depends on the pattern alone.
#pragma once

#include "core/limits.h"
#include "linalg/ordering.h"

namespace weir {

// A model of the time that a front takes, in units of one floating-point operation of a large
// front. The coefficients are fitted to KKT matrices from control, grids and networks.
inline constexpr double front_overhead = 1200;    // per front
inline constexpr double column_price = 400;       // per eliminated column
inline constexpr double factor_entry_price = 40;  // per entry of those columns
inline constexpr double update_entry_price = 8;   // per entry of the update matrix
inline constexpr double leaf_overhead = 300;      // per leaf, which needs no frontal matrix

// A front eliminates `width` columns, and has `below` more rows.
inline double front_work(double width, double below) {
  const double size = width + below;
  return front_overhead + (size * size * size - below * below * below) / 3 +
         (column_price + factor_entry_price * size) * width + update_entry_price * below * below;
}
inline double leaf_work(double below) {
  return leaf_overhead + (factor_entry_price + update_entry_price * below) * below;
}

struct Subtree {
  int first;  // its fronts run from here to its root
  int root;
  double work;
  size_t factor_size;
};

// Columns are numbered in the order of elimination, and every front comes after its children.
// A place is the position of a row in a front: its own columns come first, then the rows below.
struct AssemblyTree {
  // Throws std::bad_alloc, or Error if the fronts are past what an int can index.
  AssemblyTree(const Pattern& lower_triangle, const Ordering& ordering, Limits& limits);

  int fronts() const { return children.rows(); }
  int width(int front) const { return first_column[front + 1] - first_column[front]; }
  // A single column without children.
  bool is_leaf(int front) const { return width(front) == 1 && children.row(front).empty(); }

  std::vector<int> original;      // the original index of each column
  std::vector<int> first_column;  // front f eliminates first_column[f] to first_column[f + 1]
  Pattern children;               // row f lists those of front f
  Pattern entries;                // row j lists the places of column j's entries, from j on
  std::vector<int> source;        // for each of those, its index in the original pattern

  Pattern below;                      // row f lists the later columns that front f updates
  std::vector<int> places;            // for each of those, its place in the parent front
  std::vector<int> summed_in_parent;  // per front, how many of those the parent eliminates

  std::vector<Subtree> subtrees;  // by decreasing work
  std::vector<int> trunk;         // the other fronts, in order
  // The offset of each front's update matrix (contribution block), a padded square. It is in the
  // trunk's workspace if the parent is in the trunk, and otherwise in that of the thread.
  std::vector<size_t> update_offsets;
  size_t trunk_update_room = 0;
  size_t subtree_update_room = 0;

  size_t factor_size = 0;  // the entries of L, if no pivot is delayed
  double work = 0;         // of all fronts, in that case
  int largest_front = 0;
};

}  // namespace weir
