// The variations of a problem set: no Hessian, a moved start, a re-solve with shifted bounds, other
// units, and rounded values without derivatives.
// The random draws depend on the seed and the problem's name alone, so all solvers get the same.
#pragma once

#include <string>

#include "bench/library.h"
#include "bench/units.h"
#include "nl/model.h"

namespace weir::bench {

enum class Variation { none, no_hessian, moved_start, re_solve, other_units, rounded_values };

// Throws InputError for an unknown name.
Variation parse_variation(const std::string& name);

bool is_random(Variation variation);

// The solver of the measured solve. Its own options come last, and so override the variation's.
Solver varied_solver(Solver solver, Variation variation);

// The start and the bounds of the measured solve, in the file's units.
nl::Shape varied_shape(nl::Shape shape, Variation variation, const std::string& name, int seed);

// The units of other_units, under which every finite bound of the shape stays finite.
Units draw_units(const nl::Shape& shape, const std::string& name, int seed);

}  // namespace weir::bench
