#include "command/solve.h"

#include <cstdio>
#include <memory>
#include <new>
#include <string_view>

#include "command/interrupt.h"

namespace weir::command {
namespace {

nl::Model& model_of(void* user_data) { return *static_cast<nl::Model*>(user_data); }

int objective(int, const double* x, int, double* value, void* data) {
  return model_of(data).objective(x, value);
}

int gradient(int, const double* x, int, double* values, void* data) {
  return model_of(data).gradient(x, values);
}

// Where some rows are undefined, the others are still given, so that the linear ones can be read.
int constraints(int, const double* x, int, int, double* values, void* data) {
  if (!model_of(data).constraints(x, values)) model_of(data).constraints_where_defined(x, values);
  return 1;
}

int jacobian(int, const double* x, int, int, int, int* rows, int* columns, double* values,
             void* data) {
  if (x == nullptr) return model_of(data).shape().jacobian.copy_to(rows, columns);
  if (!model_of(data).jacobian(x, values)) model_of(data).jacobian_where_defined(x, values);
  return 1;
}

int hessian(int, const double* x, int, double factor, int, const double* y, int, int, int* rows,
            int* columns, double* values, void* data) {
  if (x == nullptr) return model_of(data).shape().hessian.copy_to(rows, columns);
  return model_of(data).hessian(x, factor, y, values);
}

// A derivative check writes to the log even when there is to be no summary.
void print_line(const char* line, void* summarized) {
  if (std::string_view(line).starts_with("status ")) *static_cast<bool*>(summarized) = true;
  std::puts(line);
  std::fflush(stdout);
}

void set_options(weir_problem* problem, const nl::Shape& shape,
                 const std::vector<Option>& options) {
  weir_set_option_int(problem, "print_level", 1);
  weir_set_option_string(problem, "maximize", shape.maximize ? "yes" : "no");
  for (const Option& option : options) {
    if (weir_set_option_string(problem, option.name.c_str(), option.value.c_str()) != WEIR_OK) {
      reject(option, weir_last_error(problem));
    }
  }
}

// Returns the status of the first call that is refused.
weir_status set_up(weir_problem* problem, const nl::Model& model) {
  const nl::Shape& shape = model.shape();
  weir_status status = WEIR_OK;
  const auto call = [&](auto function, auto... arguments) {
    if (status == WEIR_OK) status = function(problem, arguments...);
  };
  call(pass_names, &model);
  call(weir_set_variable_bounds, shape.variable_bounds.lower.data(),
       shape.variable_bounds.upper.data());
  call(weir_set_constraint_bounds, shape.constraint_bounds.lower.data(),
       shape.constraint_bounds.upper.data());
  call(weir_set_objective, objective, gradient);
  call(weir_set_constraints, constraints, jacobian, shape.jacobian.size());
  call(weir_set_linear_constraints, shape.linear.data());
  call(weir_set_hessian, hessian, shape.hessian.size());
  call(pass_scaling, &model);
  call(pass_multipliers, &model);
  return status;
}

std::optional<Point> read_point(const weir_problem* problem, const nl::Shape& shape) {
  const std::vector<double> per_variable(shape.variables);
  const std::vector<double> per_constraint(shape.constraints);
  Point point{weir_get_objective(problem),
              per_variable,
              per_constraint,
              {per_constraint, per_variable, per_variable}};
  if (weir_get_variables(problem, point.x.data()) != WEIR_OK) return std::nullopt;
  weir_get_constraints(problem, point.constraints.data());
  auto& [y, lower, upper] = point.multipliers;
  weir_get_multipliers(problem, y.data(), lower.data(), upper.data());
  return point;
}

}  // namespace

Result solve(nl::Model& model, const std::vector<Option>& options) {
  const nl::Shape& shape = model.shape();
  const std::unique_ptr<weir_problem, decltype(&weir_free)> problem(
      weir_create(shape.variables, shape.constraints), weir_free);
  if (!problem) throw std::bad_alloc();
  Result result;
  weir_set_log_callback(problem.get(), print_line, &result.summarized);
  set_options(problem.get(), shape, options);
  result.status = set_up(problem.get(), model);
  if (result.status == WEIR_OK) {
    const StopOnInterrupt guard(problem.get());
    std::vector<double> x = shape.start;
    result.status = weir_solve(problem.get(), x.data(), &model);
  }
  result.cause = weir_last_error(problem.get());
  if (result.status >= 0) result.point = read_point(problem.get(), shape);
  return result;
}

}  // namespace weir::command
