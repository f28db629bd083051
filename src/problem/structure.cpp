#include "problem/structure.h"

#include <algorithm>
#include <numeric>

#include "core/status.h"

namespace weir {
namespace {

// The place of each of n indices in the list, or -1.
std::vector<int> places_in(const std::vector<int>& list, int n) {
  std::vector<int> place(n, -1);
  for (int k = 0; k < length(list); ++k) place[list[k]] = k;
  return place;
}

std::vector<int> indices_below(int count) {
  std::vector<int> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

Assembly assemble(const Triplets& triplets, int rows, int columns) {
  Assembly assembly;
  assembly.pattern = compress(triplets, rows, columns, assembly.entry_of);
  assembly.is_permutation = assembly.pattern.nonzeros() == triplets.size();
  assembly.is_identity = assembly.is_permutation && std::ranges::is_sorted(assembly.entry_of);
  return assembly;
}

// The listed rows and columns of a matrix with `height` rows and n columns.
Assembly assemble_block(Triplets triplets, int height, int n, const std::vector<int>& rows,
                        const std::vector<int>& columns) {
  const std::vector<int> row_place = places_in(rows, height);
  const std::vector<int> place = places_in(columns, n);
  for (int k = 0; k < triplets.size(); ++k) {
    triplets.columns[k] = place[triplets.columns[k]];
    int& row = triplets.rows[k];
    row = row < 0 || triplets.columns[k] < 0 ? -1 : row_place[row];
  }
  return assemble(triplets, length(rows), length(columns));
}

Assembly assemble_lower_triangle(Triplets triplets, int n, const std::vector<int>& variables) {
  const std::vector<int> place = places_in(variables, n);
  for (int k = 0; k < triplets.size(); ++k) {
    if (triplets.rows[k] < 0) continue;
    const auto [column, row] = std::minmax(place[triplets.rows[k]], place[triplets.columns[k]]);
    triplets.rows[k] = column < 0 ? -1 : row;
    triplets.columns[k] = column;
  }
  return assemble(triplets, length(variables), length(variables));
}

// Folding a pattern that lists both triangles in full would double each off-diagonal entry.
void refuse_both_triangles(const Triplets& triplets, const Problem& problem) {
  int above = -1;
  bool any_below = false;
  for (int k = triplets.size() - 1; k >= 0; --k) {
    if (triplets.rows[k] >= 0 && triplets.rows[k] < triplets.columns[k]) above = k;
    any_below = any_below || triplets.rows[k] > triplets.columns[k];
  }
  if (above < 0 || !any_below) return;
  std::vector<int> entry_of;
  const Pattern given = compress(triplets, problem.n, problem.n, entry_of);
  const Pattern mirrored =
      compress({triplets.columns, triplets.rows}, problem.n, problem.n, entry_of);
  if (given.starts != mirrored.starts || given.columns != mirrored.columns) return;
  const int row = triplets.rows[above] + problem.options.index_base;
  const int column = triplets.columns[above] + problem.options.index_base;
  throw Error(Status::invalid_problem,
              concat("the Hessian pattern lists both triangles, such as (", row, ", ", column,
                     ") and (", column, ", ", row, "); give one triangle only"));
}

}  // namespace

Structure::Structure(const Problem& problem, const Reduction& reduction, const Positions& positions)
    : positions_(positions) {
  refuse_both_triangles(positions.hessian, problem);
  const auto is_free = [&](int k) { return reduction.lower[k] < reduction.upper[k]; };
  free.reserve(problem.n);
  for (int j = 0; j < problem.n; ++j) (is_free(j) ? free : fixed).push_back(j);
  rows.reserve(problem.m);
  for (int i = 0; i < problem.m; ++i) (reduction.is_removed[i] ? removed_rows : rows).push_back(i);
  equality.resize(free.size() + rows.size());
  for (int i = 0; i < length(rows); ++i) equality[free.size() + i] = !is_free(problem.n + rows[i]);
  const auto by_fixed_variables = [&](const Triplets& triplets, int height) {
    return assemble_block(fixed.empty() ? Triplets() : triplets, height, problem.n,
                          indices_below(height), fixed);
  };
  jacobian = assemble_block(positions.jacobian, problem.m, problem.n, rows, free);
  fixed_jacobian = by_fixed_variables(positions.jacobian, problem.m);
  hessian = assemble_lower_triangle(positions.hessian, problem.n, free);
  if (!problem.is_fit()) {
    residual_jacobian.pattern.starts = {0};
    return;
  }
  const int count = problem.residual_count;
  residual_jacobian =
      assemble_block(positions.residuals, count, problem.n, indices_below(count), free);
  fixed_residual_jacobian = by_fixed_variables(positions.residuals, count);
}

bool Structure::matches(const Problem& problem, const Reduction& reduction,
                        const Positions& positions) const {
  const auto is_free = [&](int k) { return reduction.lower[k] < reduction.upper[k]; };
  const auto is_removed = [&](int i) { return reduction.is_removed[i]; };
  const int n = length(free) + length(fixed);
  for (int i = 0; i < length(rows); ++i) {
    if (is_removed(rows[i]) || equality[free.size() + i] == is_free(n + rows[i])) return false;
  }
  return std::ranges::all_of(removed_rows, is_removed) && std::ranges::all_of(free, is_free) &&
         std::ranges::none_of(fixed, is_free) && positions == positions_ &&
         problem.residual_count == residual_jacobian.pattern.rows();
}

}  // namespace weir
