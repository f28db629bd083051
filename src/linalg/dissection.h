// Nested dissection by level structures (George and Liu, 1978). A breadth-first search from a far
// node sorts a part of the graph into levels, and one level separates those before it from those
// after. That finds small separators in meshes, where minimum degree does worst.
#pragma once

#include "core/limits.h"
#include "linalg/sparse.h"

namespace weir {

// Gives each node its stage of elimination: 0 inside the parts that are left whole, and for a
// separator a later stage than for all that it separates. Nodes with more than `dense_degree`
// neighbours come last. The result is empty if the graph has no small separator.
//
// Each edge may be listed in either direction.
std::vector<int> dissect(const Pattern& edges, int dense_degree, Limits& limits);

}  // namespace weir
