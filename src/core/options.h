// The options. Each one's name, default, range and text stand once, in the table in options.cpp.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <variant>

namespace weir {

// An option that takes a word is a view of the table's own text, so it is in lower case and never
// dangles.
struct Options {
  std::string_view method;
  std::string_view storage;
  double tol;
  double acceptable_tol;
  double constr_viol_tol;
  double dual_inf_tol;
  double compl_inf_tol;
  double diverging_iterates_tol;
  int max_iter;
  int max_evaluations;
  double max_wall_time;
  double max_cpu_time;
  int starts;
  int seed;
  int threads;
  int print_level;
  bool maximize;
  int index_base;
  std::string_view dense_order;
  std::string_view hessian_approximation;
  std::string_view gradient_approximation;
  std::string_view jacobian_approximation;
  double function_precision;
  bool hessian_constant;
  bool presolve;
  std::string_view nlp_scaling_method;
  int limited_memory_max_history;
  int max_fails;
  std::string_view filter_measure;
  bool blocking_pairs;
  std::string_view predictor_matrix;
  std::string_view sqp_step;
  std::string_view penalty_update;
  std::string_view mu_strategy;
  double mu_init;
  std::string_view derivative_test;
  double derivative_test_tol;
  int batch_size;
  int leading_dimension;
  std::string evaluation_file;
  bool warm_start_init_point;
  double warm_start_bound_push;
};

struct OptionSpec {
  const char* name;
  std::variant<int Options::*, double Options::*, bool Options::*, std::string_view Options::*,
               std::string Options::*>
      member;
  const char* default_value;
  const char* values;  // an interval, or words between bars
  const char* description;

  const char* type() const;
};

std::span<const OptionSpec> option_table();
const OptionSpec* find_option(std::string_view name);
const Options& default_options();

// These throw Error, and change nothing, on an unknown name or a bad value.
void set_option(Options& options, std::string_view name, double value);
void set_option(Options& options, std::string_view name, std::string_view text);

}  // namespace weir
