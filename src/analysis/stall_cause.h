// Names the cause of a stall that tests at the returned point support: a wrong derivative, a kink,
// rows that depend on one another, or a kink nearby, in that order. They take 11 points, and then
// log2(n) to find a wrong entry, or at most 20 to locate a kink.
#pragma once

#include "evaluation/evaluator.h"
#include "verdict/solution.h"

namespace weir {

struct StallCause {
  Line text;  // what the tests have shown, and what to try
  bool is_found = false;
};

// A limit or a request to stop ends the tests, and is not passed on.
StallCause find_stall_cause(Evaluator& evaluator, const Solution& solution);

}  // namespace weir
