#include "options.h"

#include "names.h"
#include "text.h"

namespace weir::ipopt {
namespace {

constexpr int highest_print_level = 12;
// The upper ends of Weir's ranges for two options whose ranges are wider in Ipopt.
constexpr double largest_bound_push = 0.5;
constexpr double longest_history = 1000;

struct Setting {
  const std::string& name;
  const std::string& text;

  [[noreturn]] void refuse(const char* expected) const {
    const bool comma = text.find(',') != std::string::npos;
    throw Refusal{"option " + quoted(name) + " takes " + expected + ", not " + quoted(text) +
                  (comma ? "; write a decimal point, and no comma" : "")};
  }

  double number() const {
    const std::optional<double> value = to_number(text);
    if (!value) refuse("a number");
    return *value;
  }

  double integer() const {
    const double value = number();
    if (value != std::floor(value)) refuse("an integer");
    return value;
  }

  int level() const {
    const double value = integer();
    if (value < 0 || value > highest_print_level) refuse("an integer in [0, 12]");
    return static_cast<int>(value);
  }

  bool flag() const {
    const std::string word = lower_case(text);
    if (word != "yes" && word != "no") refuse("one of yes|no");
    return word == "yes";
  }

  // Unlike flag(), refuses nothing: any other word means no.
  bool is_yes() const { return lower_case(text) == "yes"; }

  void pass_on(const Settings& settings) const {
    settings.check(weir_set_option_string(settings.handle, name.c_str(), text.c_str()));
  }
};

void set_scaling_method(Settings& settings, const Setting& setting) {
  const std::string word = lower_case(setting.text);
  const bool automatic = word == "gradient-based" || word == "equilibration-based";
  if (!automatic && word != "none" && word != "user-scaling") {
    setting.refuse("one of none|user-scaling|gradient-based|equilibration-based");
  }
  settings.check(weir_set_option_string(settings.handle, "nlp_scaling_method",
                                        automatic ? "gradient-based" : "none"));
  settings.user_scaling = word == "user-scaling";
}

void set_objective_factor(Settings& settings, const Setting& setting) {
  const double factor = setting.number();
  if (std::isinf(factor) || factor == 0) setting.refuse("a finite number other than 0");
  settings.objective_factor = factor;
}

// Clamps the value to Weir's range, so that a value which Ipopt accepts is not refused.
void set_at_most(const Settings& settings, const Setting& setting, double value, double most) {
  settings.check(
      weir_set_option_double(settings.handle, setting.name.c_str(), std::min(value, most)));
}

struct Handler {
  std::string_view name;
  void (*set)(Settings&, const Setting&);
};

constexpr Handler handlers[] = {
    {"print_level", [](auto& p, auto& s) { p.output.level = s.level(); }},
    {"file_print_level", [](auto& p, auto& s) { p.output.file_level = s.level(); }},
    {"output_file", [](auto& p, auto& s) { p.output.requested_file = s.text; }},
    {"file_append", [](auto& p, auto& s) { p.output.append = s.flag(); }},
    {"suppress_all_output", [](auto& p, auto& s) { p.output.suppressed = s.flag(); }},
    {"sb", [](auto&, auto& s) { s.flag(); }},  // There is no banner to suppress.
    {"option_file_name", [](auto& p, auto& s) { p.option_file = s.text; }},
    {"nlp_lower_bound_inf", [](auto& p, auto& s) { p.lower_infinity = s.number(); }},
    {"nlp_upper_bound_inf", [](auto& p, auto& s) { p.upper_infinity = s.number(); }},
    {"nlp_scaling_method", set_scaling_method},
    {"obj_scaling_factor", set_objective_factor},
    {"maximize",
     [](auto& p, auto& s) {
       p.objective_factor = std::copysign(p.objective_factor, s.flag() ? -1 : 1);
     }},
    {"jac_c_constant", [](auto& p, auto& s) { p.linear_equalities = s.is_yes(); }},
    {"jac_d_constant", [](auto& p, auto& s) { p.linear_inequalities = s.is_yes(); }},
    {"hessian_constant",
     [](auto& p, auto& s) {
       Setting{s.name, s.is_yes() ? "yes" : "no"}.pass_on(p);
     }},
    {"warm_start_init_point",
     [](auto& p, auto& s) {
       s.pass_on(p);
       p.warm_start = s.flag();
     }},
    {"warm_start_bound_push",
     [](auto& p, auto& s) { set_at_most(p, s, s.number(), largest_bound_push); }},
    {"limited_memory_max_history",
     [](auto& p, auto& s) {
       set_at_most(p, s, s.integer() == 0 ? 1 : s.integer(), longest_history);
     }},
    {"index_base", [](auto&, auto& s) { s.refuse("its value from CreateIpoptProblem"); }},
    {"diverging_iterates_tol",
     [](auto& p, auto& s) {
       s.pass_on(p);
       p.diverging_iterates_tol = s.number();
     }},
    {"max_wall_time",
     [](auto& p, auto& s) {
       s.pass_on(p);
       p.wall_time_limit = s.number();
     }},
};

// The default that option_info reports, for an option that Weir lacks or presets differently.
struct Default {
  std::string_view name;
  const char* value;
};

constexpr Default defaults[] = {{"print_level", "5"},
                                {"file_print_level", "5"},
                                {"file_append", "no"},
                                {"suppress_all_output", "no"},
                                {"sb", "no"},
                                {"option_file_name", "ipopt.opt"},
                                {"nlp_lower_bound_inf", "-1e19"},
                                {"nlp_upper_bound_inf", "1e19"},
                                {"obj_scaling_factor", "1"},
                                {"jac_c_constant", "no"},
                                {"jac_d_constant", "no"},
                                {"constr_viol_tol", "1e-4"},
                                {"dual_inf_tol", "1"},
                                {"compl_inf_tol", "1e-4"}};

void ignore(Settings& settings, const Setting& setting, OptionType type) {
  if (type == OptionType::integer) setting.integer();
  if (type == OptionType::real) setting.number();
  std::vector<std::string>& ignored = settings.ignored_options;
  if (std::ranges::find(ignored, setting.name) == ignored.end()) ignored.push_back(setting.name);
}

}  // namespace

void set_option(Settings& settings, const std::string& name, const std::string& value) {
  const std::string folded = lower_case(name);
  const Setting setting{folded, value};
  const auto* handler = std::ranges::find(handlers, folded, &Handler::name);
  if (handler != std::end(handlers)) return handler->set(settings, setting);
  const bool ours = weir_option_info(folded.c_str(), "type") != nullptr;
  const OptionType type = ours ? OptionType::unknown : ipopt_option_type(folded);
  if (type != OptionType::unknown) return ignore(settings, setting, type);
  if (weir_set_option_string(settings.handle, folded.c_str(), value.c_str()) != WEIR_OK)
    throw Refusal{weir_last_error(settings.handle), ours ? "" : name};
}

std::vector<std::string> option_names() {
  std::vector<std::string> names = ipopt_option_names();
  for (int index = 0; weir_option_name(index) != nullptr; ++index) {
    const std::string name = weir_option_name(index);
    const bool is_of_layout = name == "index_base" || name == "dense_order";
    if (!is_of_layout && ipopt_option_type(name) == OptionType::unknown) names.push_back(name);
  }
  std::ranges::sort(names);
  return names;
}

const char* option_info(const std::string& name, std::string_view field) {
  const std::string folded = lower_case(name);
  const auto* preset = std::ranges::find(defaults, folded, &Default::name);
  if (field == "default" && preset != std::end(defaults)) return preset->value;
  if (const char* ours = weir_option_info(folded.c_str(), std::string(field).c_str())) return ours;
  const OptionType type = ipopt_option_type(folded);
  if (type == OptionType::unknown) return nullptr;
  if (field == "type")
    return type == OptionType::integer ? "integer" : type == OptionType::real ? "real" : "word";
  if (field != "description") return "";
  const bool is_handled = std::ranges::find(handlers, folded, &Handler::name) != std::end(handlers);
  return is_handled ? "As in Ipopt." : "Has no meaning in Weir, and is ignored.";
}

}  // namespace weir::ipopt
