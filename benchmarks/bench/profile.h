// Performance profiles (Dolan and More, 2002): for each solver, the share of all problems that it
// solves at a cost within a given factor of the best solver's.
#pragma once

#include <string>
#include <vector>

#include "bench/results.h"

namespace weir::bench {

// For each solver, the factors of the problems that it solves, in rising order.
std::vector<std::vector<double>> performance_factors(const Results& results, Cost cost);

// An SVG document.
std::string draw_profile(const Results& results, Cost cost, const std::string& cost_name);

}  // namespace weir::bench
