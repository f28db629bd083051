// Compares the caller's derivatives with finite differences, column by column.
//
// No one step suits every model. A column that disagrees at the usual step is differenced at a
// whole ladder of steps, and each entry is judged at the rung where neighbouring estimates agree
// best. It is reported only if its error is well beyond what is left uncertain there.
#pragma once

#include "core/log.h"
#include "model/callbacks.h"

namespace weir {

struct CheckContext {
  const Problem& problem;
  Callbacks& callbacks;
  Log log;
};

struct Orders {
  bool first = true;
  bool second = true;
};

// Writes the findings to the log, and the worst one, or the cause of a failure, to `message`.
Status check_derivatives(const CheckContext& context, View x, Orders orders, Line& message);

}  // namespace weir
