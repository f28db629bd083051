// Setting options. The few names that only Ipopt has are handled here, and the rest pass to Weir.
#include <algorithm>
#include <charconv>
#include <cmath>
#include <string_view>

#include "problem.h"

namespace {

// Not strcasecmp, which follows the locale.
bool is(const char* text, std::string_view lower_case) {
  const auto fold = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
  return text != nullptr && std::ranges::equal(std::string_view(text), lower_case, {}, fold);
}

Bool refuse(const IpoptProblemInfo& problem, const char* cause) {
  problem.complain(cause);
  return FALSE;
}

Bool accepted(const IpoptProblemInfo& problem, weir_status status) {
  return status == WEIR_OK ? TRUE : refuse(problem, weir_last_error(problem.handle));
}

// Only the sign matters, since Weir chooses its own scaling.
Bool set_objective_scaling(const IpoptProblemInfo& problem, double factor) {
  if (!std::isfinite(factor) || factor == 0) {
    return refuse(problem, "option \"obj_scaling_factor\" takes a finite number other than 0");
  }
  return accepted(problem,
                  weir_set_option_string(problem.handle, "maximize", factor < 0 ? "yes" : "no"));
}

}  // namespace

Bool AddIpoptNumOption(IpoptProblem problem, const char* name, Number value) {
  if (problem == nullptr) return FALSE;
  if (is(name, "obj_scaling_factor")) return set_objective_scaling(*problem, value);
  if (!accepted(*problem, weir_set_option_double(problem->handle, name, value))) return FALSE;
  if (is(name, "max_wall_time")) problem->wall_time_limit = value;
  if (is(name, "print_level")) problem->silent = value == 0;
  return TRUE;
}

Bool AddIpoptIntOption(IpoptProblem problem, const char* name, Int value) {
  return AddIpoptNumOption(problem, name, value);
}

Bool AddIpoptStrOption(IpoptProblem problem, const char* name, const char* value) {
  if (problem == nullptr) return FALSE;
  if (is(name, "sb")) {
    if (is(value, "yes") || is(value, "no")) return TRUE;
    return refuse(*problem, "option \"sb\" takes one of yes|no");
  }
  if (value != nullptr) {
    const std::string_view text = value;
    double number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error == std::errc() && *end == '\0') return AddIpoptNumOption(problem, name, number);
  }
  return accepted(*problem, weir_set_option_string(problem->handle, name, value));
}
