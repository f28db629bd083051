#include "linalg/ordering.h"

#include <suitesparse/amd.h>
#include <suitesparse/camd.h>

#include <array>
#include <new>
#include <utility>

#include "linalg/dissection.h"

namespace weir {
namespace {

using Indices = std::vector<int>;

// AMD orders a node with more neighbours than this last, unexamined. With its default of 10 sqrt(n)
// at any order n, a few variables that every scenario of a stochastic program shares make the
// ordering as costly as a whole solve.
constexpr double ordinary_dense_degree = 1000;
constexpr double least_dense_factor = 3;     // the degree is at least this * sqrt(n)
constexpr double largest_dense_factor = 10;  // and at most this * sqrt(n)
// Dissection repays its own cost only if a factorization takes more products than both of these.
constexpr double least_products_per_entry = 1000;  // per entry of the pattern
constexpr double least_products = 1e7;             // in all

int dense_degree(const Pattern& pattern) {
  const double root = std::sqrt(pattern.rows());
  return static_cast<int>(
      std::clamp(ordinary_dense_degree, least_dense_factor * root, largest_dense_factor * root));
}

// With `stages`, no node comes before one of an earlier stage. CAMD shares AMD's constants.
Ordering minimum_degree(const Pattern& pattern, const Indices& stages = {}) {
  Ordering order{Indices(pattern.rows()), {}};
  if (order.indices.empty()) return order;
  std::array<double, AMD_CONTROL> control{};
  std::array<double, AMD_INFO> info{};
  control[AMD_DENSE] = dense_degree(pattern) / std::sqrt(pattern.rows());
  control[AMD_AGGRESSIVE] = 1;
  const int status =
      stages.empty() ? amd_order(pattern.rows(), pattern.starts.data(), pattern.columns.data(),
                                 order.indices.data(), control.data(), info.data())
                     : camd_order(pattern.rows(), pattern.starts.data(), pattern.columns.data(),
                                  order.indices.data(), control.data(), info.data(), stages.data());
  if (status == AMD_OUT_OF_MEMORY) throw std::bad_alloc();
  if (status < 0) throw Error(Status::internal_error, "AMD refused a pattern");
  order.entries = info[AMD_LNZ];
  order.products = info[AMD_NMULTSUBS_LDL];
  return order;
}

Ordering best_order(const Pattern& pattern, Limits& limits) {
  Ordering order = minimum_degree(pattern);
  if (order.products > std::max(least_products_per_entry * pattern.nonzeros(), least_products)) {
    const Indices stages = dissect(pattern, dense_degree(pattern), limits);
    Ordering dissected =
        stages.empty() ? Ordering{{}, {}, infinity, infinity} : minimum_degree(pattern, stages);
    if (dissected.products < order.products) order = std::move(dissected);
  }
  return order;
}

// Each marked row takes the unmatched neighbour that the fewest later marked rows are adjacent to.
Indices match_zero_diagonals(const Pattern& lower_triangle,
                             const std::vector<bool>& zero_diagonal) {
  Indices partner(lower_triangle.rows(), -1);
  Indices candidate_rows(lower_triangle.rows(), 0);
  for (int i = 0; i < length(zero_diagonal); ++i) {
    for (const int j : lower_triangle.row(i)) candidate_rows[j] += zero_diagonal[i] ? 1 : 0;
  }
  for (int i = 0; i < length(zero_diagonal); ++i) {
    if (!zero_diagonal[i]) continue;
    int chosen = -1;
    for (const int j : lower_triangle.row(i)) {
      --candidate_rows[j];
      if (!zero_diagonal[j] && partner[j] < 0 &&
          (chosen < 0 || candidate_rows[j] < candidate_rows[chosen]))
        chosen = j;
    }
    if (chosen >= 0) partner[partner[chosen] = i] = chosen;
  }
  return partner;
}

// Orders the graph in which each pair is one node.
Ordering order_pairs(const Pattern& lower_triangle, const Indices& partner, Limits& limits) {
  const int n = lower_triangle.rows();
  Indices node(n);
  Indices first_of;
  for (int i = 0; i < n; ++i) {
    const bool second = partner[i] >= 0 && partner[i] < i;
    node[i] = second ? node[partner[i]] : length(first_of);
    if (!second) first_of.push_back(i);
  }
  const int nodes = length(first_of);
  if (nodes == n) return best_order(lower_triangle, limits);
  Triplets edges{Indices(lower_triangle.nonzeros()), lower_triangle.columns};
  for (int i = 0; i < n; ++i)
    std::fill_n(&edges.rows[lower_triangle.starts[i]], lower_triangle.row(i).size(), node[i]);
  for (int& column : edges.columns) column = node[column];
  Ordering order = best_order(compress(edges, nodes, nodes, node), limits);
  for (const int k : std::exchange(order.indices, {})) {
    order.indices.push_back(first_of[k]);
    if (partner[first_of[k]] >= 0) order.indices.push_back(partner[first_of[k]]);
  }
  return order;
}

}  // namespace

Ordering find_ordering(const Pattern& lower_triangle, const std::vector<bool>& zero_diagonal,
                       Limits& limits) {
  limits.setup_checkpoint(pass_work * lower_triangle.nonzeros());
  Indices partner = match_zero_diagonals(lower_triangle, zero_diagonal);
  Ordering ordering = order_pairs(lower_triangle, partner, limits);
  ordering.partner = std::move(partner);
  return ordering;
}

}  // namespace weir
