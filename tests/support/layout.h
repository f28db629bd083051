// The ways in which weir.h takes derivatives, and the place of each entry under them.
#pragma once

#include "support/problem.h"

namespace weir::test {

enum class Triangle { lower, upper, alternating, both };

struct Layout {
  bool dense = false;
  bool column_major = false;
  int base = 0;
  Triangle triangle = Triangle::lower;
  bool repeated = false;  // Each sparse entry comes as two halves.
  bool hessian = true;
};

// One value that a callback stores: this share of the derivative at (row, column), from 0.
struct Entry {
  int row;
  int column;
  double share = 1;
};

std::vector<Entry> jacobian_entries(const Problem& problem, const Layout& layout);
std::vector<Entry> hessian_entries(const Problem& problem, const Layout& layout);

}  // namespace weir::test
