// Setting and listing options.
#include "handle.h"

using weir::capi::guarded_change;
using weir::capi::require;

weir_status weir_set_option_int(weir_problem* problem, const char* name, int value) {
  return weir_set_option_double(problem, name, value);
}

weir_status weir_set_option_double(weir_problem* problem, const char* name, double value) {
  return guarded_change(problem, [&] {
    require(name, "the option's name");
    const weir::Host host;
    weir::set_option(problem->study.problem.options, name, value);
  });
}

weir_status weir_set_option_string(weir_problem* problem, const char* name, const char* value) {
  return guarded_change(problem, [&] {
    require(name, "the option's name");
    if (value == nullptr) {
      throw weir::Error(weir::Status::invalid_argument,
                        weir::concat("the value of option ", weir::Quoted{name}, " is NULL"));
    }
    const weir::Host host;
    weir::set_option(problem->study.problem.options, name, value);
  });
}

const char* weir_option_name(int index) {
  const auto table = weir::option_table();
  return index >= 0 && index < weir::length(table) ? table[index].name : nullptr;
}

const char* weir_option_info(const char* name, const char* field) {
  const weir::OptionSpec* spec = name == nullptr ? nullptr : weir::find_option(name);
  if (spec == nullptr || field == nullptr) return nullptr;
  const auto is = [&](std::string_view known) { return weir::equal_ignoring_case(field, known); };
  if (is("type")) return spec->type();
  if (is("default")) return spec->default_value;
  if (is("values")) return spec->values;
  if (is("description")) return spec->description;
  return nullptr;
}
