// Compares the caller's derivatives with finite differences, column by column.
//
// No one step length suits every model. A column that disagrees at the usual step is differenced at
// a range of step lengths, and each entry is judged where successive estimates agree best. It is
// reported only if its error is well beyond the uncertainty of that estimate.
#pragma once

#include "core/log.h"
#include "evaluation/callbacks.h"

namespace weir {

struct CheckContext {
  const Problem& problem;
  Callbacks& callbacks;
  Log log;
};

// Which derivatives are checked.
struct Orders {
  bool first = true;
  bool second = true;
};

// Writes the findings to the log, and the worst one, or the cause of a failure, to `message`.
Status check_derivatives(const CheckContext& context, View x, Orders orders, Line& message);

}  // namespace weir
