// The summary of a run: each solver's counts and failures, and its ratios to the last solver and to
// published counts. A ratio is a geometric mean over the problems that both sides solve.
#pragma once

#include <string>

#include "bench/reference.h"
#include "bench/results.h"

namespace weir::bench {

std::string summarize(const Results& results, const Reference& reference);

}  // namespace weir::bench
