#include "solver/summary.h"

namespace weir {
namespace {

void name_worst_constraint(Line& line, const Problem& problem, const Solution& solution) {
  const auto violation = [&](int k) {
    return excess(solution.values[k], problem.lower[k], problem.upper[k]);
  };
  int worst = problem.n;
  for (int k = problem.n; k < problem.n + problem.m; ++k) {
    if (violation(k) > violation(worst)) worst = k;
  }
  line << problem.label(worst).view() << " is violated most, by "
       << Scientific{violation(worst), 2};
}

void name_largest_variable(Line& line, const Problem& problem, const Solution& solution) {
  const View x = View(solution.values).first(problem.n);
  const auto largest = std::ranges::max_element(x, {}, [](double v) { return std::abs(v); });
  line << problem.label(static_cast<int>(largest - x.begin())).view() << " has reached "
       << Scientific{*largest, 2};
}

}  // namespace

void write_opening(const Log& log, const Model& model) {
  if (!log.enabled()) return;
  const Problem& problem = model.problem();
  int equalities = 0;
  for (int k = problem.n; k < problem.n + problem.m; ++k) {
    equalities += problem.lower[k] == problem.upper[k] ? 1 : 0;
  }
  log.write("Weir ", WEIR_VERSION, ", method ", problem.options.method, ", ",
            model.has_hessian() ? "exact" : "quasi-Newton", " Hessian");
  log.write("variables: ", problem.n, " (", problem.n - model.n(),
            " fixed); constraints: ", problem.m, " (", equalities, " equalities)");
  log.write("");
}

Line explain(Status status, const Model& model, const Record& record) {
  const Problem& problem = model.problem();
  const Scientific error{record.solution.error.largest(), 2};
  Line line;
  switch (status) {
    case Status::acceptable:
      return line
             << "progress stalled with a residual of " << error
             << ", above tol; rounding in the functions or a degenerate solution may forbid better";
    case Status::infeasible:
      line << "no small move reduces the violation; ";
      name_worst_constraint(line, problem, record.solution);
      return line << "; check the constraints and bounds, or try another start";
    case Status::unbounded:
      line << "the objective improves without limit; ";
      name_largest_variable(line, problem, record.solution);
      return line << "; a bound or constraint may be missing";
    case Status::iteration_limit:
      return line << "reached max_iter = " << problem.options.max_iter
                  << "; raise it, or solve again from the returned point";
    case Status::time_limit:
      return line << "reached the time limit; raise max_wall_time or max_cpu_time, or solve again "
                     "from the returned point";
    case Status::stopped:
      return line << "stopped on request";
    case Status::stalled:
      return line << "progress stalled with a residual of " << error
                  << "; check the derivatives and the scaling, or try another start";
    case Status::evaluation_failed:
      line << model.last_failure();
      record.has_solution ? line << " in iteration " << record.iterations + 1
                          : line << " at the start";
      return line << ", and no nearby point did better; bounds can keep x where the functions are "
                     "defined";
    default:
      return line;
  }
}

void write_summary(const Log& log, Status status, std::string_view explanation,
                   const Record& record, const EvaluationCounts& counts) {
  if (!log.enabled()) return;
  log.write("");
  log.write("status       ", status_text(status));
  if (!explanation.empty()) log.write("cause        ", explanation);
  if (record.has_solution) {
    const Residuals& residuals = record.solution.error.caller;
    log.write("objective    ", Scientific{record.solution.objective, 12});
    log.write("residuals    feasibility ", Scientific{residuals.feasibility, 2}, ", stationarity ",
              Scientific{residuals.stationarity, 2}, ", complementarity ",
              Scientific{residuals.complementarity, 2});
  }
  log.write("iterations   ", record.iterations);
  log.write("evaluations  objective ", counts.objective, ", constraints ", counts.constraints,
            ", gradient ", counts.gradient, ", Jacobian ", counts.jacobian, ", Hessian ",
            counts.hessian);
  log.write("seconds      ", Scientific{record.seconds, 2});
}

}  // namespace weir
