#include "linalg/dissection.h"

#include <gtest/gtest.h>

#include "core/unlimited.h"
#include "linalg/assembly_tree.h"
#include "linalg/random.h"

namespace weir::test {
namespace {

Pattern pattern_of(const Triplets& edges, int nodes) {
  std::vector<int> entry_of;
  return compress(edges, nodes, nodes, entry_of);
}

void add_cube(int side, int first, Triplets& edges) {
  for (int i = 0; i < side * side * side; ++i) {
    edges.add(first + i, first + i);
    for (const int stride : {1, side, side * side}) {
      if (i / stride % side > 0) edges.add(first + i, first + i - stride);
    }
  }
}

// The sizes of the connected parts among the nodes whose stage is below this one.
std::vector<int> parts_before(int stage, const std::vector<int>& stages, const Pattern& edges) {
  std::vector<int> sizes(stages.size(), 1);
  std::vector<int> leaders(stages.size(), -1);
  const auto leader_of = [&](int i) {
    while (leaders[i] >= 0) i = leaders[i];
    return i;
  };
  for (int i = 0; i < edges.rows(); ++i) {
    for (const int j : edges.row(i)) {
      const int own = leader_of(i);
      const int other = leader_of(j);
      if (own == other || std::max(stages[i], stages[j]) >= stage) continue;
      leaders[own] = other;
      sizes[other] += std::exchange(sizes[own], 0);
    }
  }
  return sizes;
}

TEST(Dissection, HalvesEachOfTwoCubesByNoMoreThanAPlaneAndPutsAHubLast) {
  constexpr int side = 16;
  constexpr int cube = side * side * side;
  Triplets edges;
  add_cube(side, 0, edges);
  add_cube(side, cube, edges);
  for (int i = 0; i <= 2 * cube; ++i) edges.add(2 * cube, i);
  const Pattern pattern = pattern_of(edges, 2 * cube + 1);
  std::vector<int> stages = dissect(pattern, 100, unlimited());
  ASSERT_EQ(length(stages), pattern.rows());
  const int top = *std::max_element(stages.begin(), stages.end() - 1);
  EXPECT_GT(stages.back(), top);
  EXPECT_LE(std::ranges::count(stages, top), 2 * side * side);
  EXPECT_LT(std::ranges::max(parts_before(top, stages, pattern)), 0.6 * cube);
}

TEST(Dissection, FindsNoSeparatorInARandomGraph) {
  constexpr int nodes = 2000;
  Random random(1);
  Triplets edges;
  for (int i = 0; i < nodes; ++i) {
    for (int j = 0; j < i; ++j) {
      if (random.chance(0.01)) edges.add(i, j);
    }
  }
  EXPECT_TRUE(dissect(pattern_of(edges, nodes), nodes, unlimited()).empty());
}

// A band ordering takes side^7 operations. Dissection by planes takes a multiple of side^6, and has
// fronts of about one and a half planes.
TEST(Dissection, KeepsTheFrontsOfACubeNearOnePlane) {
  constexpr int side = 28;
  Triplets edges;
  add_cube(side, 0, edges);
  const Pattern grid = pattern_of(edges, side * side * side);
  const AssemblyTree tree(grid, find_ordering(grid, {}, unlimited()), unlimited());
  EXPECT_LT(tree.largest_front, 1.5 * side * side);
}

}  // namespace
}  // namespace weir::test
