#include "method/iteration_table.h"

namespace weir {

void write_iteration(const Log& log, const Record& record) {
  if (!log.enabled()) return;
  constexpr int rows_per_heading = 25;
  constexpr int narrow = 10;
  if (record.iterations % rows_per_heading == 0) {
    Line heading;
    heading.column(5, "iter").column(17, "objective");
    for (const char* name :
         {"feasib.", "station.", "complem.", "step", "size", "penalty", "regul."}) {
      heading.column(narrow, name);
    }
    log.write(heading.column(7, "trials").column(6, "kind").view());
  }
  const Solution& solution = record.solution;
  const Residuals& residuals = solution.error.caller;
  const StepReport& step = solution.step;
  Line row;
  row.column(5, record.iterations).column(17, Scientific{solution.objective, 8});
  for (const double value :
       {residuals.feasibility, residuals.stationarity, residuals.complementarity}) {
    row.column(narrow, Scientific{value, 2});
  }
  for (const double value : {step.norm, step.size, step.penalty, step.regularization}) {
    value == 0 ? row.column(narrow, "-") : row.column(narrow, Scientific{value, 2});
  }
  log.write(row.column(7, step.trials).column(6, step.kind).view());
}

}  // namespace weir
