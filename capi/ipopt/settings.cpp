#include "settings.h"

#include <cmath>
#include <utility>

namespace weir::ipopt {

void Settings::take_absolute_tolerances() const {
  constexpr std::pair<const char*, double> tolerances[] = {
      {"constr_viol_tol", 1e-4}, {"dual_inf_tol", 1}, {"compl_inf_tol", 1e-4}};
  for (const auto& [name, limit] : tolerances) weir_set_option_double(handle, name, limit);
}

void Settings::begin_output() {
  output.open_requested();
  for (const std::string& name : ignored_options)
    output.write(("The option " + name + " has no meaning in Weir, and is ignored.").c_str());
}

void Settings::send_bounds(int n, std::vector<double> lower, std::vector<double> upper) const {
  for (size_t k = 0; k < lower.size(); ++k) {
    if (std::islessequal(lower[k], lower_infinity)) lower[k] = -HUGE_VAL;
    if (std::isgreaterequal(upper[k], upper_infinity)) upper[k] = HUGE_VAL;
  }
  check(weir_set_variable_bounds(handle, lower.data(), upper.data()));
  check(weir_set_constraint_bounds(handle, lower.data() + n, upper.data() + n));
}

void Settings::check(weir_status status) const {
  if (status != WEIR_OK) throw Refusal{weir_last_error(handle)};
}

double Settings::value(const char* name) const {
  double result = 0;
  weir_get_value(handle, name, &result);
  return result;
}

bool Settings::has_reached_wall_time() const { return value("seconds") >= wall_time_limit; }

}  // namespace weir::ipopt
