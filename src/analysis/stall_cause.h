// Names the cause of a stall that tests at the returned point support: a wrong derivative, a kink,
// or rows that depend on one another, in that order. They take 11 points, and at most log2(n) more
// with derivatives or 20 more without.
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
