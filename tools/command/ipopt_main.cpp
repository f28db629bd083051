// ipopt: Weir under the name, the options and the log of Ipopt's executable, for AMPL, Pyomo and
// JuMP scripts that call for that. It is installed as ipopt_sens too.
#include <sysexits.h>

#include <algorithm>
#include <cstdio>

#include "IpoptConfig.h"
#include "command/ipopt_log.h"
#include "command/program.h"
#include "command/sensitivities.h"
#include "command/solution_file.h"
#include "ipopt/option_file.h"
#include "ipopt/options.h"
#include "nl/text.h"

namespace weir::command {
namespace {

// What -= lists: the options that Ipopt takes on its command line. Any option works there in Weir,
// but Pyomo compares this list with its own.
constexpr const char* listed_options =
    "acceptable_compl_inf_tol acceptable_constr_viol_tol acceptable_dual_inf_tol acceptable_tol "
    "alpha_for_y bound_frac bound_mult_init_val bound_push bound_relax_factor compl_inf_tol "
    "constr_mult_init_max constr_viol_tol diverging_iterates_tol dual_inf_tol "
    "expect_infeasible_problem file_print_level halt_on_ampl_error hessian_approximation "
    "honor_original_bounds linear_scaling_on_demand linear_solver linear_system_scaling "
    "ma27_pivtol ma27_pivtolmax ma57_pivot_order ma57_pivtol ma57_pivtolmax max_cpu_time max_iter "
    "max_refinement_steps max_soc maxit min_refinement_steps mu_init mu_max mu_oracle mu_strategy "
    "nlp_scaling_max_gradient nlp_scaling_method obj_scaling_factor option_file_name outlev "
    "output_file pardiso_matching_strategy print_level print_options_documentation "
    "print_user_options required_infeasibility_reduction slack_bound_frac slack_bound_push tol "
    "wantsol warm_start_bound_push warm_start_init_point warm_start_mult_bound_push "
    "watchdog_shortened_iter_trigger";
// Clients ask which linear solvers there are by trying their names, so another word must fail.
constexpr const char* linear_solvers =
    "ma27|ma57|ma77|ma86|ma97|pardiso|pardisomkl|spral|wsmp|mumps|custom";

void list_options() {
  for (const std::string& name : nl::split(listed_options, ' ')) {
    const char* description = ipopt::option_info(unabbreviated(name), "description");
    if (name == "wantsol") description = "An odd value writes the .sol file.";
    if (name == "halt_on_ampl_error")
      description = "Is ignored; a failed operation is always named.";
    std::printf("%-33s%s\n", name.c_str(), description);
  }
}

void print_help() {
  std::fputs(R"(Usage: ipopt problem.nl [name=value ...] [-s]
       ipopt stub -AMPL [name=value ...]

This is Weir, standing in for Ipopt's executable. It solves the problem in an AMPL .nl file.

  name=value   sets an option of Ipopt or of Weir, such as tol=1e-6 or max_iter=200
  run_sens=yes estimates the solution at other parameters, by the suffixes of sIPOPT
  -s           also writes the result to problem.sol
  -AMPL        for AMPL, Pyomo and JuMP: writes stub.sol
  -=           lists the usual options
  --version    prints the version; also -v
  --help       prints this text; also -h and -?

Options are also read from the environment variable ipopt_options, and last from ipopt.opt.
The exit code is 0 whatever the outcome of a solve, and that of weir for an error.
)",
             stdout);
}

// The options of sIPOPT.
struct SensitivityRequest {
  // Returns false if the option is another.
  bool set(const std::string& name, const std::string& value) {
    const auto refuse = [&](const char* values) {
      throw ipopt::Refusal{"option \"" + name + "\" takes " + values + ", not \"" + value + '"'};
    };
    if (name == "run_sens") {
      if (value != "yes" && value != "no") refuse("one of yes|no");
      is_wanted = value == "yes";
    } else if (name == "n_sens_steps") {
      if (value.size() != 1 || value[0] < '0' || value[0] > '9') refuse("an integer in [0, 9]");
      steps = value[0] - '0';
    }
    return name == "run_sens" || name == "n_sens_steps";
  }

  bool is_wanted = false;
  int steps = 1;
};

void set_option(Job& job, const std::string& name, const std::string& value) {
  const std::vector<std::string> known = nl::split(linear_solvers, '|');
  if (nl::lower_case(name) == "linear_solver" &&
      std::ranges::count(known, nl::lower_case(value)) == 0) {
    throw ipopt::Refusal{std::string("option \"linear_solver\" takes one of ") + linear_solvers +
                         ", not \"" + value + '"'};
  }
  job.set_ipopt_option(name, value);
}

// The option file comes last, and so overrides the command line, as in Ipopt. Clients detect a
// refused option by the wording of the OPTION_INVALID line.
SensitivityRequest set_options(Job& job, const std::vector<Option>& options) {
  SensitivityRequest request;
  job.settings.take_absolute_tolerances();
  const auto set = [&](const std::string& name, const std::string& value) {
    try {
      if (!request.set(nl::lower_case(name), nl::lower_case(value))) set_option(job, name, value);
    } catch (const ipopt::Refusal& refusal) {
      std::printf("OPTION_INVALID: Read Option: \"%s\". It is not a valid %s.\n",
                  nl::printable(name).c_str(),
                  refusal.unknown_option.empty() ? "setting" : "option");
      throw;
    }
  };
  for_each_option(options, set);
  ipopt::read_option_file(job.settings, set);
  job.settings.output.open_requested();
  return request;
}

// Ipopt reports a lower bound above its upper bound as infeasible, and not as an input error.
std::optional<Result> crossed_bounds(const nl::Model& model) {
  const auto first_crossed = [](const nl::Bounds& bounds) {
    return std::ranges::mismatch(bounds.lower, bounds.upper, std::less_equal()).in1 -
           bounds.lower.begin();
  };
  const auto result = [](const std::string& item) {
    return Result{.status = WEIR_INFEASIBLE,
                  .cause = "the lower bound of " + item + " is above its upper bound"};
  };
  const nl::Shape& shape = model.shape();
  const nl::Names& names = model.annotations().names;
  if (const auto j = first_crossed(shape.variable_bounds); j < shape.variables)
    return result("variable " + nl::label(names.variables, static_cast<int>(j)));
  if (const auto i = first_crossed(shape.constraint_bounds); i < shape.constraints)
    return result("constraint " + nl::label(names.constraints, static_cast<int>(i)));
  return std::nullopt;
}

int solve_file(const Arguments& arguments) {
  nl::Model model(arguments.file, nl::Integers::relaxed);
  Job job(model);
  const SensitivityRequest request = set_options(job, arguments.options);
  if (!model.warning().empty()) warn(model.warning());
  IpoptLog log(job.settings);
  log.write_opening(model.shape());
  std::optional<Result> result = crossed_bounds(model);
  if (!result) {
    using enum Hints::Scaling;
    result = job.solve({.scaling = job.settings.user_scaling ? of_any_sign : ignored,
                        .multipliers = job.settings.warm_start},
                       [&] { log.write_iteration(); });
  }
  if (result->status < 0) return refuse_problem(arguments, result->cause, result->status);
  const Answer answer = log.write_summary(*result);
  if (request.is_wanted && result->point)
    result->estimates = estimate_steps(job, model, *result->point, request.steps);
  if (arguments.ampl || arguments.wants_solution_file)
    write_solution(nl::companion(arguments.file, ".sol"), model, *result, answer);
  return EX_OK;
}

int run(const Arguments& arguments) {
  switch (arguments.action) {
    case Action::solve:
      return solve_file(arguments);
    case Action::help:
      print_help();
      break;
    case Action::version:
      std::printf("Ipopt %s (Weir %s in its place)\n", IPOPT_VERSION, weir_version());
      break;
    case Action::list_options:
      list_options();
      break;
  }
  return EX_OK;
}

}  // namespace
}  // namespace weir::command

int main(int argc, char** argv) {
  using weir::command::Dialect;
  const bool is_sens = argc > 0 && std::string_view(argv[0]).ends_with("ipopt_sens");
  return weir::command::run_program(
      is_sens ? Dialect{"ipopt_sens", "ipopt_sens_options"} : Dialect{"ipopt", "ipopt_options"},
      argc, argv, weir::command::run);
}
