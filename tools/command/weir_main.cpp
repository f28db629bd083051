// weir: solves the problem in an AMPL .nl file. The exit code is the solve's status, or one of
// sysexits.h for an error. With -AMPL the status goes to the .sol file instead.
#include <sysexits.h>

#include <cstdio>

#include "command/program.h"
#include "command/report.h"
#include "command/solution_file.h"
#include "ipopt/option_file.h"
#include "ipopt/options.h"
#include "nl/text.h"

namespace weir::command {
namespace {

constexpr const char* ipopts_option_file = "ipopt.opt";

// Weir's own options keep their own ranges and messages. The rest are Ipopt's.
void set_option(Job& job, const std::string& name, const std::string& value) {
  const std::string folded = nl::lower_case(name);
  const bool is_own = weir_option_info(name.c_str(), "type") != nullptr && folded != "maximize" &&
                      folded != "nlp_scaling_method";
  if (!is_own) return job.set_ipopt_option(name, value);
  job.settings.check(weir_set_option_string(job.settings.handle, name.c_str(), value.c_str()));
}

void set_options(Job& job, const std::vector<Option>& options) {
  ipopt::Settings& settings = job.settings;
  settings.option_file.clear();
  weir_set_option_int(settings.handle, "print_level", 1);
  const auto set = [&](const std::string& name, const std::string& value) {
    set_option(job, name, value);
  };
  for_each_option(options, set);
  std::error_code ignored;
  if (settings.option_file.empty() && std::filesystem::exists(ipopts_option_file, ignored))
    warn("ipopt.opt is not read, unless option_file_name=ipopt.opt is given");
  ipopt::read_option_file(settings, set);
  settings.begin_output();
}

// AMPL's solve_result_num.
int result_code(weir_status status) {
  switch (status) {
    case WEIR_OK:
      return solve_result::solved;
    case WEIR_ACCEPTABLE:
      return solve_result::doubtful;
    case WEIR_NOISE_LIMITED:
      return solve_result::doubtful + 1;
    case WEIR_INFEASIBLE:
      return solve_result::infeasible;
    case WEIR_UNBOUNDED:
      return solve_result::unbounded;
    case WEIR_ITERATION_LIMIT:
      return solve_result::limit;
    case WEIR_TIME_LIMIT:
      return solve_result::limit + 1;
    case WEIR_STOPPED:
      return solve_result::limit + 2;
    case WEIR_EVALUATION_LIMIT:
      return solve_result::limit + 3;
    case WEIR_EVALUATION_FAILED:
      return solve_result::failure + 1;
    default:
      return solve_result::failure;
  }
}

Answer answer_of(const Result& result) {
  std::string headline =
      std::string("weir ") + weir_version() + ": " + weir_status_text(result.status);
  if (result.point) headline += "; objective " + nl::shortest(result.point->objective + 0.0);
  return {.headline = headline, .code = result_code(result.status)};
}

struct Log {
  const ipopt::Output& output;
  // A derivative check writes to the log even when there is to be no summary.
  bool has_summary = false;
};

void write_line(const char* line, void* target) {
  Log& log = *static_cast<Log*>(target);
  if (std::string_view(line).starts_with("status ")) log.has_summary = true;
  log.output.write(line);
}

int solve_file(const Arguments& arguments) {
  nl::Model model(arguments.file);
  if (!model.warning().empty()) warn(model.warning());
  Job job(model);
  set_options(job, arguments.options);
  Log log{job.settings.output};
  weir_set_log_callback(job.settings.handle, write_line, &log);
  const Result result = job.solve({.scaling = Hints::Scaling::positive, .multipliers = true});
  if (result.status < 0) return refuse_problem(arguments, result.cause, result.status);
  if (log.has_summary && !result.failed_operation.empty())
    job.settings.output.write(("failure      " + result.failed_operation).c_str());
  if (!arguments.ampl) print_result(result, model, log.has_summary, arguments.all_rows);
  if (arguments.ampl || arguments.wants_solution_file)
    write_solution(nl::companion(arguments.file, ".sol"), model, result, answer_of(result));
  // Modelling systems take any other code for a crash, and then do not read the file.
  return arguments.ampl ? EX_OK : result.status;
}

int run(const Arguments& arguments) {
  switch (arguments.action) {
    case Action::solve:
      return solve_file(arguments);
    case Action::help:
      print_help();
      break;
    case Action::version:
      std::printf("weir %s\n", weir_version());
      break;
    case Action::list_options:
      print_options();
      break;
  }
  return EX_OK;
}

}  // namespace
}  // namespace weir::command

int main(int argc, char** argv) {
  return weir::command::run_program({"weir", "weir_options"}, argc, argv, weir::command::run);
}
