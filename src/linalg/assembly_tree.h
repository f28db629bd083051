// The analysis of a pattern for the multifrontal method: an AMD ordering, and the tree of fronts.
// A front eliminates a supernode, a run of columns whose structures are the same or nearly so.
//
// A row with a zero diagonal is no pivot by itself. Each one that is marked as such is matched
// with a neighbour, and the two are ordered as one.
#pragma once

#include "core/limits.h"
#include "linalg/sparse.h"

namespace weir {

// The time that a front takes, in floating-point operations of a large one.
inline constexpr double front_overhead = 200;
inline double front_work(double width, double below) {
  const double size = width + below;
  return 2000 + (size * size * size - below * below * below) / 3 + 40 * width * size +
         8 * below * below + 400 * width;
}
inline double leaf_work(double below) { return 400 + 8 * below * below + 40 * below; }

// Columns are numbered in the order of elimination, and every front comes after its children.
// A place is the position of a row in a front: its own columns come first, then the rows below.
struct AssemblyTree {
  // Throws std::bad_alloc, or Error if the fronts are past what an int can index.
  AssemblyTree(const Pattern& lower_triangle, const std::vector<bool>& zero_diagonal,
               Limits& limits);

  int fronts() const { return children.rows(); }
  int width(int front) const { return first_column[front + 1] - first_column[front]; }
  // A single column without children.
  bool is_leaf(int front) const { return width(front) == 1 && children.row(front).empty(); }

  std::vector<int> original;      // the original index of each column
  std::vector<int> first_column;  // front f eliminates first_column[f] to first_column[f + 1]
  Pattern children;               // row f lists those of front f
  Pattern entries;                // row j lists the places of column j's entries, from j on
  std::vector<int> source;        // for each of those, its index in the original pattern

  Pattern below;                       // row f lists the later columns that front f updates
  std::vector<int> places;             // for each of those, its place in the parent front
  std::vector<int> summed_in_parent;   // how many of a front's are the parent's own columns
  std::vector<size_t> update_offsets;  // where each front's update waits, as a padded square
  size_t update_room = 0;

  size_t factor_size = 0;  // the entries of L, if no pivot is delayed
  double work = 0;         // of all fronts, in that case
  int largest_front = 0;
};

}  // namespace weir
