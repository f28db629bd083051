// What the weir command prints for a person: the help, the options, and a result.
#pragma once

#include "command/solve.h"
#include "nl/model.h"

namespace weir::command {

void print_help();
void print_options();

// The status is left out if the log has given it. A long table is cut short unless `all_rows` is
// set.
void print_result(const Result& result, const nl::Model& model, bool log_has_summary,
                  bool all_rows);

}  // namespace weir::command
