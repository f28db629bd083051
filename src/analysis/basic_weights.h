// Carathéodory's reduction. Given a sum of columns A t with weights t >= 0, it finds weights t >= 0
// with the same sum whose columns are linearly independent, by Gauss-Jordan elimination.
#pragma once

#include <vector>

#include "core/limits.h"
#include "linalg/vector.h"

namespace weir {

// Starts from weights of 1, and tends to keep the earlier columns. The rows should be of like size.
Vector basic_weights(std::vector<Vector> columns, Limits& limits);

}  // namespace weir
