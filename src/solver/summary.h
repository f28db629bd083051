// Puts a solve into words: the opening and the summary of the log, and the cause of a status.
#pragma once

#include "core/log.h"
#include "method/record.h"

namespace weir {

void write_opening(const Log& log, const Model& model);

// One line on what happened and what to try; empty for an optimal solve.
Line explain(Status status, const Model& model, const Record& record);

void write_summary(const Log& log, Status status, std::string_view explanation,
                   const Record& record, const EvaluationCounts& counts);

}  // namespace weir
