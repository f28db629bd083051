#include "support/readings.h"

namespace weir::test {

Readings read_all(const Client& client, int residual_count) {
  const int n = client.problem.n();
  const int m = client.problem.m();
  weir_problem* p = client.handle();
  Readings readings;
  const auto read = [&](const char* name, int length, const auto& getter) {
    Numbers values(length);
    const weir_status status = getter(values.data());
    readings[name] = {status, values};
  };
  const double f = weir_get_objective(p);
  if (!std::isnan(f)) readings["objective"] = {WEIR_OK, {f}};
  read("variables", n, [&](double* v) { return weir_get_variables(p, v); });
  read("constraints", m, [&](double* v) { return weir_get_constraints(p, v); });
  read("multipliers", m + 2 * n,
       [&](double* v) { return weir_get_multipliers(p, v, v + m, v + m + n); });
  for (const char* name : {"feasibility",
                           "stationarity",
                           "complementarity",
                           "constraint_violation",
                           "objective_noise",
                           "objective_scaling",
                           "step_norm",
                           "step_size",
                           "trials",
                           "penalty",
                           "regularization",
                           "iterations",
                           "seconds",
                           "objective_evaluations",
                           "gradient_evaluations",
                           "constraint_evaluations",
                           "jacobian_evaluations",
                           "hessian_evaluations",
                           "linear_programs",
                           "starts",
                           "minima"}) {
    read(name, 1, [&](double* v) { return weir_get_value(p, name, v); });
  }
  const int minima = static_cast<int>(client.value("minima"));
  const std::pair<const char*, int> arrays[] = {{"gradient", n},
                                                {"lagrangian_gradient", n},
                                                {"variable_scaling", n},
                                                {"constraint_scaling", m},
                                                {"minima_objectives", minima},
                                                {"minima_variables", minima * n},
                                                {"residuals", residual_count},
                                                {"residual_jacobian", residual_count * n},
                                                {"covariance", n * n},
                                                {"standard_errors", n}};
  for (const auto& array : arrays) {
    read(array.first, array.second,
         [&](double* v) { return weir_get_array(p, array.first, array.second, v); });
  }
  return readings;
}

}  // namespace weir::test
