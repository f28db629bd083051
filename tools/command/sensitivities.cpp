#include "command/sensitivities.h"

#include "command/program.h"

namespace weir::command {
namespace {

// The change of each marked row's bounds that moves its parameters to their new values.
std::vector<double> bound_changes(nl::Model& model, const Point& solution, int step) {
  const nl::Shape& shape = model.shape();
  const auto of_variables = [&](const std::string& name) {
    return suffix(model, nl::Items::variables, name + std::to_string(step), shape.variables);
  };
  const std::vector<double> is_parameter = of_variables("sens_state_");
  const std::vector<double> values = of_variables("sens_state_value_");
  const std::vector<double> is_marked =
      suffix(model, nl::Items::constraints, "sens_init_constr", shape.constraints);

  std::vector<double> slopes(shape.jacobian.size());
  model.jacobian(solution.x.data(), slopes.data());
  std::vector<double> changes(shape.constraints);
  bool has_parameter = false;
  for (int k = 0; k < shape.jacobian.size(); ++k) {
    const int i = shape.jacobian.rows[k];
    const int j = shape.jacobian.columns[k];
    if (is_marked[i] == 0 || is_parameter[j] == 0) continue;
    changes[i] += slopes[k] * (values[j] - solution.x[j]);
    has_parameter = true;
  }
  if (!has_parameter)
    warn("no constraint with sens_init_constr holds a variable with sens_state_" +
         std::to_string(step));
  return changes;
}

void add(std::vector<double>& sum, const std::vector<double>& terms) {
  for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += terms[k];
}

}  // namespace

std::vector<Point> estimate_steps(Job& job, nl::Model& model, const Point& solution, int steps) {
  std::vector<Point> estimates;
  for (int step = 1; step <= steps; ++step) {
    Point estimate = solution;
    const weir_status status = job.find_sensitivity(bound_changes(model, solution, step), estimate);
    if (status != WEIR_OK)
      warn("sensitivity step " + std::to_string(step) + ": " +
           weir_last_error(job.settings.handle));
    if (status != WEIR_OK && status != WEIR_ONE_SIDED && status != WEIR_NOT_UNIQUE) break;
    add(estimate.x, solution.x);
    add(estimate.multipliers.constraints, solution.multipliers.constraints);
    add(estimate.multipliers.lower, solution.multipliers.lower);
    add(estimate.multipliers.upper, solution.multipliers.upper);
    estimates.push_back(std::move(estimate));
  }
  return estimates;
}

}  // namespace weir::command
