// The table of iterations in the log.
#pragma once

#include "core/log.h"
#include "solver/record.h"

namespace weir {

// Writes the row of the latest iterate, under a heading now and then.
void write_iteration(const Log& log, const Record& record);

}  // namespace weir
