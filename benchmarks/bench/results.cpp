#include "bench/results.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

#include "nl/text.h"

namespace weir::bench {
namespace {

// Significant digits in the table.
constexpr int objective_digits = 12;
constexpr int residual_digits = 3;
constexpr int cost_digits = 4;

// Puts ' before a cell that a spreadsheet would read as a formula or as an opening quote.
std::string text_cell(const std::string& text) {
  std::string cell = text.find_first_of("=+-@\"") == 0 ? "'" : "";
  return cell.append(nl::printable(text));
}

std::int64_t evaluations(const Measurement& measurement) {
  const Counts& counts = measurement.counts;
  if (measurement.counts_objective_only) return counts.objective;
  return std::max({counts.objective, counts.constraints, counts.gradient, counts.jacobian});
}

}  // namespace

double evaluations_of(const Measurement& measurement) {
  return std::max<double>(1, evaluations(measurement));
}

double seconds_of(const Measurement& measurement) { return measurement.seconds; }

std::string format_number(double value, int digits) {
  if (std::isnan(value)) return "";
  std::array<char, nl::longest_number> text{};
  std::snprintf(text.data(), text.size(), "%.*g", digits, value);
  return text.data();
}

std::string table_heading() {
  return "name\tsolver\tn\tm\tstatus\tverdict\tobjective\tfeasibility\tstationarity\t"
         "complementarity\tlargest_multiplier\titerations\tevaluations\tobjective_calls\t"
         "gradient_calls\tconstraint_calls\tjacobian_calls\thessian_calls\toutside_bounds\t"
         "seconds\tcallback_seconds\tpeak_mib\tseed\tnote\n";
}

std::string table_row(const std::string& name, const std::string& label, int seed,
                      const Measurement& measurement) {
  std::string row = text_cell(name);
  const auto add = [&row](std::string_view cell) { row.append("\t").append(cell); };
  add(text_cell(label));
  add(std::to_string(measurement.variables));
  add(std::to_string(measurement.constraints));
  add(measurement.status ? std::to_string(*measurement.status) : "");
  add(verdict_name(measurement.verdict));
  const Assessment& found = measurement.assessment;
  add(format_number(found.objective, objective_digits));
  for (const double value :
       {found.feasibility, found.stationarity, found.complementarity, found.largest_multiplier}) {
    add(format_number(value, residual_digits));
  }
  const Counts& counts = measurement.counts;
  for (const std::int64_t count :
       {counts.iterations, evaluations(measurement), counts.objective, counts.gradient,
        counts.constraints, counts.jacobian, counts.hessian, counts.outside_bounds}) {
    add(std::to_string(count));
  }
  for (const double value :
       {measurement.seconds, measurement.callback_seconds, measurement.peak_mebibytes}) {
    add(format_number(value, cost_digits));
  }
  add(seed > 0 ? std::to_string(seed) : "");
  add(text_cell(measurement.note.data()));
  return row + '\n';
}

}  // namespace weir::bench
