// Groups the columns of a sparse matrix so that no two in a group share a row. One finite
// difference then serves a whole group (Curtis, Powell and Reid, 1974).
#pragma once

#include "core/limits.h"
#include "linalg/sparse.h"

namespace weir {

// `by_column` is the transposed pattern of a matrix with this many rows. Row k of the result lists
// the columns of group k.
Pattern group_columns(const Pattern& by_column, int rows, Limits& limits);

}  // namespace weir
