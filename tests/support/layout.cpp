#include "support/layout.h"

namespace weir::test {
namespace {

// Values at which no derivative vanishes by chance.
Numbers generic_numbers(int count) {
  Numbers numbers(count);
  for (int k = 0; k < count; ++k) numbers[k] = 0.3 + 1 / std::log(k + 4.5);
  return numbers;
}

std::vector<Entry> dense_entries(int rows, int columns, const Layout& layout) {
  std::vector<Entry> entries;
  entries.reserve(rows * columns);
  for (int k = 0; k < rows * columns; ++k) {
    entries.push_back(layout.column_major ? Entry{k % rows, k / rows}
                                          : Entry{k / columns, k % columns});
  }
  return entries;
}

std::vector<Entry> repeat_if_asked(std::vector<Entry> entries, const Layout& layout) {
  if (!layout.repeated) return entries;
  for (Entry& entry : entries) entry.share /= 2;
  const std::vector<Entry> backwards(entries.rbegin(), entries.rend());
  entries.insert(entries.end(), backwards.begin(), backwards.end());
  return entries;
}

void add_in_triangle(std::vector<Entry>& entries, int i, int j, Triangle triangle) {
  if (triangle == Triangle::both && i != j) {
    entries.push_back({i, j, 0.5});
    entries.push_back({j, i, 0.5});
  } else if (triangle == Triangle::upper || (triangle == Triangle::alternating && j % 2 == 1)) {
    entries.push_back({j, i});
  } else {
    entries.push_back({i, j});
  }
}

}  // namespace

std::vector<Entry> jacobian_entries(const Problem& problem, const Layout& layout) {
  std::vector<Entry> entries = dense_entries(problem.m(), problem.n(), layout);
  if (layout.dense) return entries;
  const Numbers x = generic_numbers(problem.n());
  std::erase_if(entries, [&](Entry e) { return problem.jacobian(x.data(), e.row, e.column) == 0; });
  return repeat_if_asked(entries, layout);
}

std::vector<Entry> hessian_entries(const Problem& problem, const Layout& layout) {
  std::vector<Entry> entries;
  if (!layout.hessian) return entries;
  if (layout.dense) {
    entries = dense_entries(problem.n(), problem.n(), layout);
    // The upper triangle must not be read.
    for (Entry& entry : entries) entry.share = entry.row < entry.column ? not_a_number : 1;
    return entries;
  }
  const Numbers x = generic_numbers(problem.n());
  const Numbers multipliers = generic_numbers(problem.m());
  for (int i = 0; i < problem.n(); ++i) {
    for (int j = 0; j <= i; ++j) {
      if (problem.hessian(x.data(), 1, multipliers.data(), i, j) == 0) continue;
      add_in_triangle(entries, i, j, layout.triangle);
    }
  }
  return repeat_if_asked(entries, layout);
}

}  // namespace weir::test
