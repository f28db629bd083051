#include "solver/summary.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

// The most rows or variables that the cause of a status names.
constexpr int most_named_in_cause = 5;
// A variable is named as diverging from this share of max |x_j|, or sqrt(max |x_j|) if larger.
constexpr double diverging_share = 1e-6;

// Digits after the point.
constexpr int brief_digits = 2;
constexpr int noise_digits = 1;
constexpr int final_objective_digits = 12;

// Lists the rows and then the bounds that have weights. If there are values, it adds how far each
// violated row is off.
void list_conflict(Line& line, const Problem& problem, View weights, View values) {
  constexpr int most_listed = 12;
  int count = 0;
  for (int turn = 0; turn < length(weights); ++turn) {
    const int k = (problem.n + turn) % length(weights);
    if (weights[k] == 0 || ++count > most_listed) continue;
    line << (count == 1 ? "; in conflict: " : ", ");
    if (k < problem.n) line << (weights[k] > 0 ? "the upper bound of " : "the lower bound of ");
    line << problem.label(k).view();
    const double violation =
        values.empty() ? 0 : excess(values[k], problem.lower[k], problem.upper[k]);
    if (violation > problem.options.tol)
      line << " (off by " << Scientific{violation, brief_digits} << ")";
  }
  if (count > most_listed) line << ", and " << count - most_listed << " more";
}

void name_runaways(Line& line, const Problem& problem, const Solution& solution) {
  const View x = View(solution.values).first(problem.n);
  const double far = std::max(std::sqrt(max_norm(x)), diverging_share * max_norm(x));
  int named = 0;
  for (int j = 0; j < problem.n && named <= most_named_in_cause; ++j) {
    if (std::abs(x[j]) < far) continue;
    line << (named == 0 ? "; running away: " : ", ");
    ++named > most_named_in_cause
        ? line << "and more"
        : line << problem.label(j).view() << " (at " << Scientific{x[j], brief_digits} << ")";
  }
}

const char* hessian_name(const ScaledProblem& problem) {
  const Problem& stated = problem.stated();
  if (stated.uses_hessian()) return "exact";
  if (stated.options.hessian_approximation == "finite-difference-values" && problem.can_probe())
    return "finite-difference";
  return stated.is_fit() ? "Gauss-Newton" : "quasi-Newton";
}

void explain_noise(Line& line, const Evaluator& evaluator, const Solution& solution) {
  const Noise& noise = evaluator.noise();
  if (noise.derivative_error() > 0) {
    line << "the derivatives disagree slightly with the values, and no step can gain more unless "
            "they are made exact";
  } else if (solution.noise == 0) {
    line << "the constraints hold within their noise, and no step can gain more";
  } else {
    line << "the objective is uncertain by about " << Scientific{solution.noise, noise_digits}
         << ", from noise or rounding in the functions, and no step can gain more";
  }
  line << "; the residual is " << Scientific{solution.error.caller.largest(), brief_digits};
}

const char* cause_of(Ending ending, const Attempt& attempt) {
  const Attempt::From from = attempt.from;
  if (attempt.remedy == Attempt::Remedy::measure_noise)
    return "The functions' noise has been measured";
  if (attempt.remedy == Attempt::Remedy::difference_hessian)
    return "Progress is slow, so the Hessian now comes from differences";
  if (attempt.remedy == Attempt::Remedy::replace_hessian)
    return "The Hessian keeps failing, so it is now approximated";
  if (attempt.remedy == Attempt::Remedy::ignore_hessian)
    return "Progress has stalled, so the Hessian is approximated for one run";
  if (from == Attempt::From::off_plateau) return "The objective is flat here";
  switch (ending) {
    case Ending::optimal:
      return "This KKT point is degenerate";
    case Ending::not_minimal:
      return "This is a saddle, a maximum or an inflection";
    case Ending::ran_away:
      return "The iterates have run away before any was feasible";
    case Ending::linear_rows:
      return "The constraints seem linear";
    case Ending::has_objective:
      return "The objective is not constant";
    case Ending::feasible:
      return "This point is feasible";
    case Ending::undercut:
      return "A lower feasible point than this KKT point has been seen";
    case Ending::too_far:
      return "The start is not near a solution";
    case Ending::misscaled:
      return "The scaling no longer fits";
    case Ending::convex_conflict:
    case Ending::infeasible:
      return "The violation is stationary";
    case Ending::reducible:
      return "Only a long step reduces the violation";
    case Ending::violation_saddle:
      return "This is a saddle or a maximum of the violation";
    case Ending::evaluation_failed:
      return "Evaluations keep failing";
    default:
      return "Progress has stalled";
  }
}

const char* name_of(Attempt::From from) {
  switch (from) {
    case Attempt::From::start:
      return "the start";
    case Attempt::From::last_iterate:
      return "here";
    case Attempt::From::best:
      return "the best point";
    case Attempt::From::ahead:
      return "further along its way";
    case Attempt::From::near_best:
      return "near the best point";
    case Attempt::From::around_start:
      return "another start";
    case Attempt::From::lower_point:
      return "a lower point";
    case Attempt::From::near_optimum:
      return "nearby";
    case Attempt::From::off_plateau:
      return "elsewhere";
  }
  return "";
}

}  // namespace

void write_opening(const Log& log, const ScaledProblem& problem, std::string_view method) {
  if (!log.enabled()) return;
  const Problem& stated = problem.stated();
  int equalities = 0;
  for (int k = stated.n; k < stated.n + stated.m; ++k) {
    equalities += stated.lower[k] == stated.upper[k] ? 1 : 0;
  }
  log.write("Weir ", WEIR_VERSION, ", method ", method, ", ", hessian_name(problem), " Hessian");
  log.write("variables: ", stated.n, " (", stated.n - stated.free_variables(),
            " fixed); constraints: ", stated.m, " (", equalities, " equalities)");
  if (problem.m() < stated.m) {
    log.write("presolve: constraints removed ", stated.m - problem.m(), ", variables fixed ",
              stated.free_variables() - problem.n());
  }
  log.write("");
}

void write_other_opening(const Log& log, Opening opening, std::string_view method) {
  log.write(opening == Opening::equations ? "The objective is absent or flat"
            : opening == Opening::warm    ? "The start is warm"
                                          : "Slopes vanish at the start",
            ". Beginning with ", method, ".");
}

void write_restart(const Log& log, Ending ending, const Attempt& attempt, std::string_view method) {
  const bool rescales =
      attempt.units != Attempt::Units::kept && attempt.units != Attempt::Units::original;
  log.write(cause_of(ending, attempt), ". Going on with ", method,
            attempt.steps == Attempt::Steps::cautious ? ", cautiously," : "", " from ",
            name_of(attempt.from), rescales ? ", in other units." : ".");
}

Line explain(Status status, const Evaluator& evaluator, const Record& record) {
  const Problem& stated = evaluator.problem().stated();
  const Scientific error{record.solution.error.largest(), brief_digits};
  Line line;
  switch (status) {
    case Status::acceptable:
    case Status::stalled:
      line << "progress stalled with a residual of " << error;
      if (!evaluator.last_failure().empty()) line << ", after " << evaluator.last_failure();
      if (status == Status::acceptable)
        return line << "; rounding in the functions or a degenerate solution may forbid tol";
      return line;
    case Status::noise_limited:
      explain_noise(line, evaluator, record.solution);
      return line;
    case Status::infeasible:
      if (record.conflict.empty()) return line << "no move reduces the violation";
      line << "the linear constraints cannot all hold";
      list_conflict(line, stated, record.conflict, {});
      return line;
    case Status::unbounded:
      line << "the objective improves without limit";
      name_runaways(line, stated, record.solution);
      return line << "; a bound or constraint may be missing";
    case Status::iteration_limit:
      return line << "reached max_iter = " << stated.options.max_iter
                  << "; raise it, or solve again from the returned point";
    case Status::evaluation_limit:
      return line << "reached max_evaluations = " << stated.options.max_evaluations
                  << "; raise it, or solve again from the returned point";
    case Status::time_limit:
      return line << "reached the time limit; raise max_wall_time or max_cpu_time, or solve again "
                     "from the returned point";
    case Status::stopped:
      return line << "stopped on request";
    case Status::evaluation_failed:
      line << evaluator.last_failure();
      record.has_solution ? line << " in iteration " << record.iterations + 1
                          : line << " at the start";
      line << ", and no nearby point did better; ";
      if (stated.is_fit()) line << "check the data; ";
      return line << "bounds can keep x where the functions are defined";
    default:
      return line;
  }
}

void name_local_conflict(Line& line, const Problem& problem, const Record& record) {
  list_conflict(line, problem, record.conflict, record.solution.values);
  line << "; check the constraints and bounds, or try another start";
}

void write_summary(const Log& log, const Problem& problem, std::string_view explanation,
                   const Record& record) {
  if (!log.enabled()) return;
  const EvaluationCounts& counts = record.counts;
  log.write("");
  log.write("status       ", status_text(record.status));
  if (!explanation.empty()) log.write("cause        ", explanation);
  if (record.has_solution) {
    const Residuals& residuals = record.solution.error.caller;
    if (problem.has_objective())
      log.write("objective    ", Scientific{record.solution.objective, final_objective_digits});
    if (problem.is_fit()) {
      log.write("fit          residual norm ",
                Scientific{two_norm(record.solution.residuals), brief_digits}, ", largest ",
                Scientific{max_norm(record.solution.residuals), brief_digits});
    }
    log.write("residuals    feasibility ", Scientific{residuals.feasibility, brief_digits},
              ", stationarity ", Scientific{residuals.stationarity, brief_digits},
              ", complementarity ", Scientific{residuals.complementarity, brief_digits});
  }
  log.write("iterations   ", record.iterations);
  if (problem.has_objective()) {
    log.write("evaluations  objective ", counts.calls[Quantity::objective], ", constraints ",
              counts.calls[Quantity::constraints], ", gradient ", counts.calls[Quantity::gradient],
              ", Jacobian ", counts.calls[Quantity::jacobian], ", Hessian ",
              counts.calls[Quantity::hessian]);
  } else {
    log.write("evaluations  constraints ", counts.calls[Quantity::constraints], ", Jacobian ",
              counts.calls[Quantity::jacobian], ", Hessian ", counts.calls[Quantity::hessian]);
  }
  log.write("seconds      ", Scientific{record.seconds, brief_digits});
}

}  // namespace weir
