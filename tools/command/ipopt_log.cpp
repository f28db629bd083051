#include "command/ipopt_log.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

#include "IpoptConfig.h"
#include "nl/text.h"

namespace weir::command {
namespace {

constexpr int summary_level = ipopt::Output::summary_level;
constexpr int table_level = ipopt::Output::table_level;
constexpr int rows_per_heading = 10;
// The logarithm that stands for a residual of zero.
constexpr double least_logarithm = -20;
// Ipopt's solve_result_num for a failed evaluation.
constexpr int invalid_number_code = solve_result::failure + 50;

std::string formatted(const char* format, auto... arguments) {
  constexpr std::size_t longest_line = 160;
  std::array<char, longest_line> text{};
  std::snprintf(text.data(), text.size(), format, arguments...);
  return text.data();
}

struct Outcome {
  const char* words;
  int code;  // AMPL's solve_result_num
};

Outcome outcome_of(weir_status status, const ipopt::Settings& settings) {
  switch (status) {
    case WEIR_OK:
      return {"Optimal Solution Found", solve_result::solved};
    case WEIR_ACCEPTABLE:
    case WEIR_NOISE_LIMITED:
      return {"Solved To Acceptable Level", solve_result::solved + 1};
    case WEIR_INFEASIBLE:
      return {"Converged to a point of local infeasibility. Problem may be infeasible",
              solve_result::infeasible};
    case WEIR_UNBOUNDED:
      return {"Iterates diverging; problem might be unbounded", solve_result::unbounded};
    case WEIR_ITERATION_LIMIT:
    case WEIR_EVALUATION_LIMIT:
      return {"Maximum Number of Iterations Exceeded", solve_result::limit};
    case WEIR_TIME_LIMIT:
      return settings.has_reached_wall_time()
                 ? Outcome{"Maximum wallclock time exceeded", solve_result::limit + 2}
                 : Outcome{"Maximum CPU Time Exceeded", solve_result::limit + 1};
    case WEIR_STOPPED:
      return {"Stopped by the user", solve_result::limit + 3};
    case WEIR_EVALUATION_FAILED:
      return {"Invalid number in NLP function or derivative detected", invalid_number_code};
    default:
      return {"Search Direction is becoming Too Small", solve_result::failure};
  }
}

}  // namespace

IpoptLog::IpoptLog(ipopt::Settings& settings) : settings_(settings) {
  const auto pass_on = [](const char* line, void* log) {
    static_cast<IpoptLog*>(log)->write(summary_level, std::string("Weir: ") + line);
  };
  weir_set_log_callback(settings.handle, pass_on, this);
}

void IpoptLog::write(int level, const std::string& line) const {
  settings_.output.write(level, line.c_str());
}

void IpoptLog::write_opening(const nl::Shape& shape) {
  write(summary_level,
        formatted("This is Weir %s in place of Ipopt version %s, running with linear solver Weir.",
                  weir_version(), IPOPT_VERSION));
  settings_.begin_output();
  int equalities = 0;
  for (int i = 0; i < shape.constraints; ++i)
    equalities += shape.constraint_bounds.lower[i] == shape.constraint_bounds.upper[i] ? 1 : 0;
  write(summary_level, "");
  write(summary_level, formatted("Number of nonzeros in Lagrangian Hessian.............: %8d",
                                 shape.hessian.size()));
  write(summary_level,
        formatted("Total number of variables............................: %8d", shape.variables));
  write(summary_level,
        formatted("Total number of equality constraints.................: %8d", equalities));
  write(summary_level, formatted("Total number of inequality constraints...............: %8d",
                                 shape.constraints - equalities));
  write(summary_level, "");
}

// The complementarity residual stands in for the barrier parameter.
void IpoptLog::write_iteration() {
  if (rows_++ % rows_per_heading == 0)
    write(table_level,
          "iter    objective    inf_pr   inf_du lg(mu)  ||d||  lg(rg) alpha_du alpha_pr  ls");
  const double regularization = value("regularization");
  const std::string raised =
      regularization > 0 ? formatted("%5.1f", std::log10(regularization)) : "   - ";
  write(
      table_level,
      formatted("%4.0f %14.7e %7.2e %7.2e %5.1f %7.2e %s %7.2e %7.2e %3.0f", value("iterations"),
                weir_get_objective(settings_.handle), value("feasibility"), value("stationarity"),
                std::max(std::log10(value("complementarity")), least_logarithm), value("step_norm"),
                raised.c_str(), value("step_size"), value("step_size"), value("trials")));
}

// Both of Ipopt's columns show Weir's residuals, except that the unscaled constraint violation is
// the absolute one.
Answer IpoptLog::write_summary(const Result& result) {
  const auto line = [&](const std::string& text) { write(summary_level, text); };
  const auto both = [&](const char* caption, double scaled, double unscaled) {
    line(formatted("%s %24.16e  %24.16e", caption, scaled, unscaled));
  };
  const auto count = [&](const char* caption, const char* name) {
    line(formatted("Number of %-42s = %.0f", caption, value(name)));
  };
  if (result.point) {
    if (rows_ == 0) write_iteration();
    const double dual = value("stationarity");
    const double primal = value("feasibility");
    const double products = value("complementarity");
    const double largest = std::max({dual, primal, products});
    line("");
    line(formatted("Number of Iterations....: %.0f", value("iterations")));
    line("");
    line("                                   (scaled)                 (unscaled)");
    both("Objective...............:", value("objective_scaling") * result.point->objective,
         result.point->objective);
    both("Dual infeasibility......:", dual, dual);
    both("Constraint violation....:", primal, value("constraint_violation"));
    both("Variable bound violation:", 0, 0);
    both("Complementarity.........:", products, products);
    both("Overall NLP error.......:", largest, largest);
    line("");
  }
  count("objective function evaluations", "objective_evaluations");
  count("objective gradient evaluations", "gradient_evaluations");
  count("constraint evaluations", "constraint_evaluations");
  count("constraint Jacobian evaluations", "jacobian_evaluations");
  count("Lagrangian Hessian evaluations", "hessian_evaluations");
  line(formatted("Total seconds in IPOPT                               = %.3f", value("seconds")));
  line("");
  for (const std::string& cause : {result.cause, result.failed_operation}) {
    if (!cause.empty()) line("Weir: " + nl::printable(cause));
  }
  const Outcome outcome = outcome_of(result.status, settings_);
  line(std::string("EXIT: ") + outcome.words + ".");
  return {
      .headline = formatted("Ipopt %s (Weir %s): %s", IPOPT_VERSION, weir_version(), outcome.words),
      .code = outcome.code,
      .has_ipopts_layout = true};
}

}  // namespace weir::command
