// The variations of a problem set: no Hessian, a moved start, and a re-solve with shifted bounds.
// The random draws depend on the seed and the problem's name alone, so all solvers get the same.
#pragma once

#include <string>

#include "bench/library.h"
#include "nl/model.h"

namespace weir::bench {

enum class Variation { none, no_hessian, moved_start, re_solve };

// Throws InputError for an unknown name.
Variation parse_variation(const std::string& name);

bool is_random(Variation variation);

// The solver of the measured solve. Its own options come last, and so override the variation's.
Solver varied_solver(Solver solver, Variation variation);

// The problem of the measured solve.
nl::Shape varied_shape(nl::Shape shape, Variation variation, const std::string& name, int seed);

}  // namespace weir::bench
