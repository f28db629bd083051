#include "core/options.h"

#include <algorithm>
#include <cmath>

#include "core/status.h"
#include "core/text.h"

namespace weir {
namespace {

// Sets of values that several options share; see OptionSpec::values.
constexpr const char* yes_no = "yes|no";
constexpr const char* exact_or_differences = "exact|finite-difference-values";
constexpr const char* positive = "(0, inf)";
constexpr const char* positive_or_none = "(0, inf]";
constexpr const char* any_count = "[0, 2147483647]";

constexpr OptionSpec option_specs[] = {
    {"method", &Options::method, "auto",
     "auto|filter-sqp|interior-point|line-search-filter|penalty-sqp|l1-trust-region|"
     "trust-region-filter|composite-step",
     "The algorithm."},
    {"storage", &Options::storage, "auto", "auto|dense|sparse",
     "The matrices of the methods filter-sqp and penalty-sqp, where one is named. auto takes dense "
     "ones up to 100 variables."},
    {"tol", &Options::tol, "1e-8", positive,
     "A point is optimal when its feasibility, stationarity and complementarity residuals are at "
     "most this."},
    {"acceptable_tol", &Options::acceptable_tol, "1e-6", positive,
     "When progress has stalled, a point is acceptable if its residuals are at most this."},
    {"constr_viol_tol", &Options::constr_viol_tol, "inf", positive_or_none,
     "An optimal point also violates no constraint by more than this, in the caller's units."},
    {"dual_inf_tol", &Options::dual_inf_tol, "inf", positive_or_none,
     "An optimal point also has no entry of the Lagrangian's gradient above this, in the caller's "
     "units."},
    {"compl_inf_tol", &Options::compl_inf_tol, "inf", positive_or_none,
     "An optimal point also has no product of a multiplier and the distance to its bound above "
     "this, in the caller's units."},
    {"diverging_iterates_tol", &Options::diverging_iterates_tol, "1e20", positive_or_none,
     "A problem is unbounded if a variable passes this while the objective keeps falling over "
     "feasible points, with no bound ahead."},
    {"max_iter", &Options::max_iter, "3000", any_count, "Limit on the number of iterations."},
    {"max_evaluations", &Options::max_evaluations, "2147483647", any_count,
     "Limit on the calls of the objective callback in a solve, and on those of the constraints "
     "callback. Finite differences count."},
    {"max_wall_time", &Options::max_wall_time, "1e20", positive_or_none,
     "Limit on the elapsed time of a solve, in seconds."},
    {"max_cpu_time", &Options::max_cpu_time, "1e20", positive_or_none,
     "Limit on the processor time that the process spends during a solve, in seconds."},
    {"starts", &Options::starts, "1", "[1, 1000000]",
     "Solve from the given point and from further ones, this many in all, and return the best "
     "result. The limits cover all of them."},
    {"seed", &Options::seed, "0", any_count, "Chooses the further starts."},
    {"threads", &Options::threads, "1", "[0, 1024]",
     "The threads that may share a large sparse factorization and its solves; 0 means one for each "
     "processor. The result is the same for any count, and callbacks stay on the caller's thread."},
    {"print_level", &Options::print_level, "0", "[0, 12]",
     "0 is silent; 1 or more prints a table of iterations and a summary."},
    {"maximize", &Options::maximize, "no", yes_no, "Maximize the objective."},
    {"index_base", &Options::index_base, "0", "[0, 1]",
     "Number of the first row and column, in sparsity patterns and in messages."},
    {"dense_order", &Options::dense_order, "row-major", "row-major|column-major",
     "Layout of a dense Jacobian or Hessian."},
    {"hessian_approximation", &Options::hessian_approximation, "exact",
     "exact|limited-memory|finite-difference-values",
     "limited-memory does without the Hessian callback, and lets Weir choose an approximation. "
     "finite-difference-values takes differences of the given first derivatives."},
    {"limited_memory_max_history", &Options::limited_memory_max_history, "10", "[1, 1000]",
     "The number of steps that limited-memory BFGS remembers."},
    {"gradient_approximation", &Options::gradient_approximation, "exact", exact_or_differences,
     "finite-difference-values uses differences even if there is a gradient callback. It asks the "
     "Jacobian callback of a fit's residuals for its pattern only."},
    {"jacobian_approximation", &Options::jacobian_approximation, "exact", exact_or_differences,
     "finite-difference-values asks the Jacobian callback for its pattern only, and uses "
     "differences, in which variables that share no constraint are probed together."},
    {"function_precision", &Options::function_precision, "0", "[0, 0.1]",
     "The relative error of the values of the objective and the constraints, such as 1e-7 for "
     "single precision. With 0, Weir measures it where that is needed."},
    {"hessian_constant", &Options::hessian_constant, "no", yes_no,
     "The problem is a quadratic program, so ask for the Hessian only once in a solve. If the "
     "first derivatives say otherwise, Weir notes that in the log and asks as usual."},
    {"presolve", &Options::presolve, "yes", yes_no,
     "Remove singleton, forcing, duplicate and redundant rows among those declared linear, and the "
     "variables that they fix."},
    {"nlp_scaling_method", &Options::nlp_scaling_method, "gradient-based", "gradient-based|none",
     "How to scale what the caller has given no factor for."},
    {"max_fails", &Options::max_fails, "2", "[0, 100]",
     "The watchdog returns to the last accepted point once more than this many full steps in a "
     "row have failed. 0 makes the method monotone."},
    {"filter_measure", &Options::filter_measure, "objective", "objective|lagrangian",
     "What line-search-filter and trust-region-filter weigh against the violation."},
    {"blocking_pairs", &Options::blocking_pairs, "yes", yes_no,
     "Whether filter-sqp turns to its penalty function when the filter blocks a step."},
    {"predictor_matrix", &Options::predictor_matrix, "limited-memory", "limited-memory|diagonal",
     "The positive definite matrix of l1-trust-region's predictor."},
    {"sqp_step", &Options::sqp_step, "siqp-e", "siqp-e|seqp",
     "The second-derivative step of l1-trust-region: a QP with inequalities, or with the "
     "predictor's active set as equalities."},
    {"penalty_update", &Options::penalty_update, "steering", "steering|critical-point",
     "When l1-trust-region raises its penalty: in any iteration, or at a critical point of the "
     "penalty function."},
    {"mu_strategy", &Options::mu_strategy, "adaptive", "adaptive|monotone",
     "How interior-point updates its barrier parameter."},
    {"mu_init", &Options::mu_init, "0.1", positive,
     "The first barrier parameter. A start with multipliers takes 1e-6 to 3e-4, by its residuals, "
     "but never more than this."},
    {"derivative_test", &Options::derivative_test, "none",
     "none|first-order|second-order|only-second-order",
     "Check these derivatives at the start, write the findings to the log, and then solve."},
    {"derivative_test_tol", &Options::derivative_test_tol, "1e-4", positive,
     "The relative error beyond which a derivative is reported."},
    {"batch_size", &Options::batch_size, "1", "[1, 1000000]",
     "The most points in one request to the routine of weir_set_functions."},
    {"leading_dimension", &Options::leading_dimension, "0", any_count,
     "The distance between the columns of a dense Jacobian from that routine, or between its rows "
     "if row-major. 0 is no gap."},
    {"evaluation_file", &Options::evaluation_file, "", "any path",
     "A file that keeps every answer of the functions, so that a later solve can resume without "
     "asking again. Empty is none."},
    {"warm_start_init_point", &Options::warm_start_init_point, "no", yes_no,
     "Start from the last solve's multipliers, active set, quasi-Newton model and scaling."},
    {"warm_start_bound_push", &Options::warm_start_bound_push, "1e-6", "(0, 0.5]",
     "The least that interior-point moves a warm start inside its bounds, as a share of "
     "the bound, or of 1 if that is more."},
};

const OptionSpec& known_option(std::string_view name) {
  if (const OptionSpec* spec = find_option(name)) return *spec;
  NearestName nearest(trim(name));
  for (const OptionSpec& spec : option_specs) nearest.consider(spec.name);
  throw Error(Status::unknown_name,
              concat("unknown option ", Quoted{name}, "; the nearest is ", Quoted{nearest.best()}));
}

bool takes_text(const OptionSpec& spec) {
  return std::holds_alternative<std::string Options::*>(spec.member);
}

bool takes_words(const OptionSpec& spec) {
  return std::holds_alternative<bool Options::*>(spec.member) ||
         std::holds_alternative<std::string_view Options::*>(spec.member);
}

[[noreturn]] void refuse(const OptionSpec& spec, const auto& value, std::string_view hint = "") {
  const bool integer = std::holds_alternative<int Options::*>(spec.member);
  const char* kind = takes_text(spec)    ? ""
                     : takes_words(spec) ? "one of "
                     : integer           ? "an integer in "
                                         : "a number in ";
  throw Error(Status::invalid_option, concat("option ", Quoted{spec.name}, " takes ", kind,
                                             spec.values, ", not ", value, hint));
}

bool in_interval(std::string_view interval, double value) {
  const size_t comma = interval.find(',');
  const double low = parse_number(interval.substr(1, comma - 1)).value();
  const double high = parse_number(interval.substr(comma + 1, interval.size() - comma - 2)).value();
  return !std::isnan(value) && (interval.front() == '[' ? value >= low : value > low) &&
         (interval.back() == ']' ? value <= high : value < high);
}

void set_number(Options& options, const OptionSpec& spec, double value) {
  if (takes_text(spec) || takes_words(spec) || !in_interval(spec.values, value))
    refuse(spec, value);
  if (const auto* integer = std::get_if<int Options::*>(&spec.member)) {
    if (value != std::floor(value)) refuse(spec, value);
    options.*(*integer) = static_cast<int>(value);
  } else {
    options.*std::get<double Options::*>(spec.member) = value;
  }
}

std::string_view listed_word(const OptionSpec& spec, std::string_view text) {
  for (std::string_view rest = spec.values; !rest.empty();) {
    const std::string_view word = rest.substr(0, rest.find('|'));
    if (equal_ignoring_case(word, trim(text))) return word;
    rest.remove_prefix(std::min(rest.size(), word.size() + 1));
  }
  refuse(spec, Quoted{text});
}

void set_text(Options& options, const OptionSpec& spec, std::string_view text) {
  if (const auto* flag = std::get_if<bool Options::*>(&spec.member)) {
    options.*(*flag) = listed_word(spec, text) == "yes";
  } else if (const auto* word = std::get_if<std::string_view Options::*>(&spec.member)) {
    options.*(*word) = listed_word(spec, text);
  } else if (const auto* path = std::get_if<std::string Options::*>(&spec.member)) {
    options.*(*path) = text;
  } else if (const auto number = parse_number(text)) {
    set_number(options, spec, *number);
  } else {
    const bool comma = text.find(',') != std::string_view::npos;
    refuse(spec, Quoted{text}, comma ? "; write a decimal point, and no comma" : "");
  }
}

}  // namespace

const char* OptionSpec::type() const {
  if (takes_text(*this)) return "text";
  if (takes_words(*this)) return "word";
  return std::holds_alternative<int Options::*>(member) ? "integer" : "real";
}

std::span<const OptionSpec> option_table() { return option_specs; }

const OptionSpec* find_option(std::string_view name) {
  name = trim(name);
  for (const OptionSpec& spec : option_specs) {
    if (equal_ignoring_case(spec.name, name)) return &spec;
  }
  return nullptr;
}

const Options& default_options() {
  static const Options defaults = [] {
    Options options{};
    for (const OptionSpec& spec : option_specs) set_text(options, spec, spec.default_value);
    return options;
  }();
  return defaults;
}

void set_option(Options& options, std::string_view name, double value) {
  set_number(options, known_option(name), value);
}

void set_option(Options& options, std::string_view name, std::string_view text) {
  set_text(options, known_option(name), text);
}

}  // namespace weir
