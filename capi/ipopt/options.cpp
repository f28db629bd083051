#include "options.h"

#include <array>

#include "names.h"
#include "text.h"

namespace weir::ipopt {
namespace {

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
    if (value < 0 || value > 12) refuse("an integer in [0, 12]");
    return static_cast<int>(value);
  }

  bool flag() const {
    const std::string word = lower_case(text);
    if (word != "yes" && word != "no") refuse("one of yes|no");
    return word == "yes";
  }

  // For the options that have always taken any word.
  bool is_yes() const { return lower_case(text) == "yes"; }

  void pass_on(const IpoptProblemInfo& problem) const {
    check(problem, weir_set_option_string(problem.handle, name.c_str(), text.c_str()));
  }
};

void set_scaling_method(IpoptProblemInfo& problem, const Setting& setting) {
  const std::string word = lower_case(setting.text);
  const bool automatic = word == "gradient-based" || word == "equilibration-based";
  if (!automatic && word != "none" && word != "user-scaling") {
    setting.refuse("one of none|user-scaling|gradient-based|equilibration-based");
  }
  check(problem, weir_set_option_string(problem.handle, "nlp_scaling_method",
                                        automatic ? "gradient-based" : "none"));
  problem.user_scaling = word == "user-scaling";
}

void set_objective_factor(IpoptProblemInfo& problem, const Setting& setting) {
  const double factor = setting.number();
  if (std::isinf(factor) || factor == 0) setting.refuse("a finite number other than 0");
  problem.objective_factor = factor;
}

// For an option whose range is wider in Ipopt: the nearest value that means something here.
void set_at_most(const IpoptProblemInfo& problem, const Setting& setting, double value,
                 double most) {
  check(problem,
        weir_set_option_double(problem.handle, setting.name.c_str(), std::min(value, most)));
}

struct Handler {
  std::string_view name;
  void (*set)(IpoptProblemInfo&, const Setting&);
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
    {"warm_start_bound_push", [](auto& p, auto& s) { set_at_most(p, s, s.number(), 0.5); }},
    {"limited_memory_max_history",
     [](auto& p, auto& s) { set_at_most(p, s, s.integer() == 0 ? 1 : s.integer(), 1000); }},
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

void ignore(IpoptProblemInfo& problem, const Setting& setting, OptionType type) {
  if (type == OptionType::integer) setting.integer();
  if (type == OptionType::real) setting.number();
  std::vector<std::string>& ignored = problem.ignored_options;
  if (std::ranges::find(ignored, setting.name) == ignored.end()) ignored.push_back(setting.name);
}

}  // namespace

void set_option(IpoptProblemInfo& problem, const std::string& name, const std::string& value) {
  const std::string folded = lower_case(name);
  const Setting setting{folded, value};
  const auto* handler = std::ranges::find(handlers, folded, &Handler::name);
  if (handler != std::end(handlers)) return handler->set(problem, setting);
  const bool ours = weir_option_info(folded.c_str(), "type") != nullptr;
  const OptionType type = ours ? OptionType::unknown : ipopt_option_type(folded);
  type == OptionType::unknown ? setting.pass_on(problem) : ignore(problem, setting, type);
}

}  // namespace weir::ipopt

Bool AddIpoptStrOption(IpoptProblem problem, const char* name, const char* value) {
  return weir::ipopt::change(problem, [&](IpoptProblemInfo& p) {
    if (name == nullptr || value == nullptr)
      throw weir::ipopt::Refusal{"an option's name or value is NULL"};
    weir::ipopt::set_option(p, name, value);
  });
}

// The shortest spelling of a number reads back as the same number.
Bool AddIpoptNumOption(IpoptProblem problem, const char* name, Number value) {
  std::array<char, 32> text{};
  std::to_chars(text.data(), &text.back(), value);
  return AddIpoptStrOption(problem, name, text.data());
}

Bool AddIpoptIntOption(IpoptProblem problem, const char* name, Int value) {
  return AddIpoptNumOption(problem, name, value);
}
