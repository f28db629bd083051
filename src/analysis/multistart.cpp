#include "analysis/multistart.h"

#include <algorithm>
#include <cmath>

#include "analysis/start_sampler.h"
#include "solver/summary.h"

namespace weir {
namespace {

// A later run that finds nothing lower gets this many times the first start's iterations.
constexpr int later_iterations_factor = 2;
// It always gets this many.
constexpr int least_later_iterations = 12;

// A result that has not converged must be feasible to this share of tol. Near a cusp, a point that
// violates the rows by tol can be lower than any minimum.
constexpr double strict_feasibility_share = 1e-4;

// The layout of the table of minima in the log.
constexpr int most_listed_minima = 20;
constexpr int most_coordinates = 4;
constexpr int number_width = 7;
constexpr int objective_width = 17;
constexpr int objective_digits = 8;
constexpr int coordinate_width = 13;
constexpr int coordinate_digits = 4;

bool is_limit(Status status) {
  return status == Status::iteration_limit || status == Status::time_limit ||
         status == Status::evaluation_limit || status == Status::stopped;
}

}  // namespace

// A point that is no minimum replaces one only if it is feasible and clearly lower.
bool Multistart::is_better(Status status, const EarlierStarts& earlier) const {
  if (!record_.has_solution) return false;
  if (!best_.has_solution || status == Status::unbounded) return true;
  const Solution& found = record_.solution;
  const Solution& best = best_.solution;
  const double tol = driver_.problem().options().tol;
  const bool is_feasible =
      has_converged(status) || found.error.feasibility() <= strict_feasibility_share * tol;
  if (!has_converged(best_.status) && best.error.feasibility() > tol)
    return is_feasible || (status == Status::infeasible && best_.status == Status::infeasible &&
                           found.error.feasibility() < best.error.feasibility());
  if (!is_feasible || earlier.is_clearly_lower(best.cost(), found.cost())) return false;
  return earlier.is_clearly_lower(found.cost(), best.cost()) ||
         (status == Status::optimal && best_.status != Status::optimal) ||
         (has_converged(status) && !has_converged(best_.status));
}

void Multistart::take(int number, Status status, EarlierStarts& earlier) {
  const bool is_repeat = earlier.take_repeat() && !has_converged(status);
  const bool is_new = has_converged(status) && earlier.add_minimum(record_.solution);
  const bool is_lowest = is_new && has_converged(best_.status) && status <= best_.status &&
                         record_.solution.cost() < best_.solution.cost();
  if (number == 0 || is_lowest || is_better(status, earlier)) {
    best_ = {status, explain(status, driver_.evaluator(), record_), record_.has_solution,
             record_.solution, record_.scaling};
    if (has_converged(status) || (best_.has_solution && best_.solution.error.feasibility() <=
                                                            driver_.problem().options().tol))
      earlier.set_lowest_cost(best_.solution.cost());
  }

  Line line;
  line << "start " << number + 1 << ": ";
  if (is_repeat) {
    line << "heading for a known minimum";
  } else {
    line << (is_new                      ? "a new minimum"
             : has_converged(status)     ? "a known minimum"
             : status == Status::stalled ? "given up"
                                         : status_text(status));
    if (record_.has_solution)
      line << ", objective " << Scientific{record_.solution.objective, objective_digits};
  }
  surroundings_.log.write(line.view());
}

// A limit that leaves starts undone does not replace the best start's status, but a request to stop
// is always reported.
Status Multistart::go_on(View x, Status status, Line& message) {
  const Problem& problem = driver_.problem().stated();
  StartSampler sampler(problem, x);
  const double cost_unit =
      record_.has_solution ? 1 / std::abs(record_.solution.objective_scaling) : 1;
  EarlierStarts earlier(sampler.widths(), cost_unit,
                        std::max(least_later_iterations,
                                 later_iterations_factor *
                                     std::min(record_.iterations,
                                              problem.options.max_iter / later_iterations_factor)));
  const Log silent = surroundings_.log.silenced();
  const Surroundings later{surroundings_.host,      silent,
                           surroundings_.limits,    surroundings_.iteration_sink,
                           surroundings_.user_data, &earlier};
  surroundings_.log.write("");
  take(0, status, earlier);
  for (int number = 1; number < problem.options.starts; ++number) {
    if (!is_limit(status))
      status = surroundings_.limits.reached(record_.iterations).value_or(status);
    if (is_limit(status) || status == Status::unbounded || !record_.conflict.empty()) break;
    record_.starts = number + 1;
    status = driver_.solve(sampler.start(number), later);
    take(number, status, earlier);
  }

  if (!record_.conflict.empty()) {
    message = explain(status, driver_.evaluator(), record_);
    return status;
  }
  message = best_.message;
  if (is_limit(status) && !is_limit(best_.status)) {
    message << (message.empty() ? "" : "; ") << status_text(status) << " in start "
            << record_.starts << " of " << problem.options.starts;
  }
  record_.has_solution = best_.has_solution;
  record_.solution = best_.solution;
  record_.scaling = best_.scaling;
  for (const Minimum& minimum : earlier.minima()) {
    record_.minima_objectives.push_back(minimum.objective);
    record_.minima_variables.insert(record_.minima_variables.end(), minimum.x.begin(),
                                    minimum.x.end());
  }
  write_minima(earlier);
  return status == Status::stopped ? status : best_.status;
}

void Multistart::write_minima(const EarlierStarts& earlier) const {
  const Log& log = surroundings_.log;
  const std::vector<Minimum>& minima = earlier.minima();
  if (minima.empty()) return;
  log.write("");
  log.write(Line()
                .column(number_width, "minimum")
                .column(objective_width, "objective")
                .column(number_width, "starts")
                .column(coordinate_width, "x")
                .view());
  for (int k = 0; k < std::min(length(minima), most_listed_minima); ++k) {
    const Minimum& minimum = minima[k];
    Line row;
    row.column(number_width, k + 1)
        .column(objective_width, Scientific{minimum.objective, objective_digits})
        .column(number_width, minimum.starts);
    for (int j = 0; j < std::min(length(minimum.x), most_coordinates); ++j)
      row.column(coordinate_width, Scientific{minimum.x[j], coordinate_digits});
    log.write(row.view(), length(minimum.x) > most_coordinates ? " ..." : "");
  }
  if (length(minima) > most_listed_minima)
    log.write("and ", length(minima) - most_listed_minima, " more");
}

}  // namespace weir
