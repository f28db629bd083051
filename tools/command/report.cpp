#include "command/report.h"

#include <algorithm>
#include <cstdio>
#include <functional>
#include <string_view>

#include "command/options.h"

namespace weir::command {
namespace {

// Two such tables and the log's summary still fit on a tall screen.
constexpr std::size_t most_rows = 20;

void print_table(const char* kind, const std::vector<double>& values, const nl::Bounds& bounds,
                 const std::vector<double>& multipliers, const std::vector<std::string>& names,
                 bool all_rows) {
  if (values.empty()) return;
  std::printf("\n%10s %22s %14s %14s %20s%s\n", kind, "value", "lower", "upper", "multiplier",
              names.empty() ? "" : "  name");
  const std::size_t rows = all_rows ? values.size() : std::min(values.size(), most_rows);
  for (std::size_t k = 0; k < rows; ++k) {
    // Adding 0 turns -0 into 0.
    std::printf("%10zu %22.15g %14.8g %14.8g %20.12g", k, values[k] + 0.0, bounds.lower[k],
                bounds.upper[k], multipliers[k] + 0.0);
    std::puts(names.empty() ? "" : ("  " + names[k]).c_str());
  }
  if (rows < values.size()) {
    std::printf("%10s and %zu more, which --all prints\n", "...", values.size() - rows);
  }
}

void print_paragraph(std::string_view text) {
  constexpr std::size_t width = 76;
  while (!text.empty()) {
    const std::string_view line =
        text.size() > width ? text.substr(0, text.rfind(' ', width)) : text;
    std::printf("    %.*s\n", static_cast<int>(line.size()), line.data());
    text.remove_prefix(std::min(text.size(), line.size() + 1));
  }
}

}  // namespace

void print_help() {
  std::fputs(R"(Usage: weir problem.nl [name=value ...] [--all] [-s]
       weir stub -AMPL [name=value ...]

Solves the nonlinear problem in an AMPL .nl file, and prints the log and the result.
Ctrl-C stops the solve and prints the best point so far.

  name=value   sets an option, such as tol=1e-6, max_iter=200 or print_level=0
  --all        prints every variable and constraint, not only the first 20
  -s           also writes the result to problem.sol
  -AMPL        for AMPL, Pyomo and JuMP: writes stub.sol, and then exits with 0
  --options    lists the options; also -=
  --version    prints the version; also -v
  --help       prints this text; also -h and -?

Options are also read from the environment variable weir_options. Ipopt's are accepted too.

Exit codes:
   0 optimal            6 stopped              64 bad command line or option
   1 acceptable         7 stalled              65 missing, broken or invalid problem
   2 infeasible         8 evaluation failed    70 internal error
   3 unbounded         10 noise-limited        71 too large, or out of memory
   4 iteration limit   11 evaluation limit     74 output could not be written
   5 time limit
)",
             stdout);
}

void print_options() {
  for (int index = 0; weir_option_name(index) != nullptr; ++index) {
    const char* name = weir_option_name(index);
    if (is_layout_option(name)) continue;
    const char* preset = weir_option_info(name, "default");
    if (name == std::string_view("print_level")) preset = "1";
    if (name == std::string_view("maximize")) preset = "as in the file";
    std::printf("%s: %s in %s, default %s\n", name, weir_option_info(name, "type"),
                weir_option_info(name, "values"), preset);
    print_paragraph(weir_option_info(name, "description"));
  }
  std::puts("wantsol: integer in [0, 15], default 0");
  print_paragraph("An odd value writes the .sol file, as -s does.");
}

void print_result(const Result& result, const nl::Model& model, bool log_has_summary,
                  bool all_rows) {
  if (!log_has_summary) {
    std::printf("status       %s\n", weir_status_text(result.status));
    if (!result.cause.empty()) std::printf("cause        %s\n", result.cause.c_str());
    if (!result.failed_operation.empty())
      std::printf("failure      %s\n", result.failed_operation.c_str());
    if (result.point && model.shape().has_objective)
      std::printf("objective    %.12e\n", result.point->objective);
  }
  if (!result.point) return;
  const Point& point = *result.point;
  std::vector<double> z(point.x.size());
  std::ranges::transform(point.multipliers.upper, point.multipliers.lower, z.begin(), std::minus{});
  const nl::Shape& shape = model.shape();
  const nl::Names& names = model.annotations().names;
  print_table("variable", point.x, shape.variable_bounds, z, names.variables, all_rows);
  print_table("constraint", point.constraints, shape.constraint_bounds,
              point.multipliers.constraints, names.constraints, all_rows);
}

}  // namespace weir::command
