#include "solver/iteration_table.h"

namespace weir {
namespace {

const char* letter_of(StepKind kind) {
  // In the order of the kinds.
  constexpr const char* letters[] = {"-", "f", "h", "F", "H", "t", "v",
                                     "o", "b", "p", "w", "r", "q"};
  static_assert(std::size(letters) == static_cast<size_t>(StepKind::model) + 1);
  return letters[static_cast<size_t>(kind)];
}

}  // namespace

void write_iteration(const Log& log, const Record& record) {
  if (!log.enabled()) return;
  constexpr int rows_per_heading = 25;
  constexpr int iteration_width = 5;
  constexpr int objective_width = 17;
  constexpr int objective_digits = 8;
  constexpr int number_width = 10;
  constexpr int trials_width = 7;
  constexpr int kind_width = 6;
  if (record.iterations % rows_per_heading == 0) {
    Line heading;
    heading.column(iteration_width, "iter").column(objective_width, "objective");
    for (const char* name :
         {"feasib.", "station.", "complem.", "step", "size", "penalty", "regul."}) {
      heading.column(number_width, name);
    }
    log.write(heading.column(trials_width, "trials").column(kind_width, "kind").view());
  }
  const Solution& solution = record.solution;
  const Residuals& residuals = solution.error.caller;
  const StepReport& step = solution.step;
  Line row;
  row.column(iteration_width, record.iterations)
      .column(objective_width, Scientific{solution.objective, objective_digits});
  for (const double value :
       {residuals.feasibility, residuals.stationarity, residuals.complementarity}) {
    row.column(number_width, Scientific{value, 2});
  }
  for (const double value : {step.norm, step.size, step.penalty, step.regularization}) {
    value == 0 ? row.column(number_width, "-") : row.column(number_width, Scientific{value, 2});
  }
  log.write(row.column(trials_width, step.trials).column(kind_width, letter_of(step.kind)).view());
}

}  // namespace weir
