// Puts a solve into words: the opening and the summary of the log, and the cause of a status.
#pragma once

#include "core/log.h"
#include "evaluation/evaluator.h"
#include "solver/attempts.h"

namespace weir {

void write_opening(const Log& log, const ScaledProblem& problem, std::string_view method);
// Says why the first run is made by another method than the first line has named.
void write_other_opening(const Log& log, Opening opening, std::string_view method);
void write_restart(const Log& log, Ending ending, const Attempt& attempt, std::string_view method);

// One line on what happened and what to try; empty for an optimal solve.
Line explain(Status status, const Evaluator& evaluator, const Record& record);
// Adds the members of a conflict that was found at a minimum of the violation.
void name_local_conflict(Line& line, const Problem& problem, const Record& record);

void write_summary(const Log& log, const Problem& problem, std::string_view explanation,
                   const Record& record);

}  // namespace weir
