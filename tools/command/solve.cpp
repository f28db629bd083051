#include "command/solve.h"

#include <cmath>
#include <new>

#include "command/interrupt.h"
#include "ipopt/options.h"
#include "nl/text.h"

namespace weir::command {
namespace {

struct Caller {
  nl::Model& model;
  const std::function<void()>& on_iteration;
};

nl::Model& model_of(void* data) { return static_cast<Caller*>(data)->model; }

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

int iteration(weir_problem*, void* data) {
  static_cast<Caller*>(data)->on_iteration();
  return StopOnInterrupt::was_requested() ? 0 : 1;
}

std::vector<double> stacked(std::vector<double> first, const std::vector<double>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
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

Job::Job(nl::Model& model) : model_(model), maximizes_(model.shape().maximize) {
  settings.handle = weir_create(model.shape().variables, model.shape().constraints);
  if (settings.handle == nullptr) throw std::bad_alloc();
}

// halt_on_ampl_error is how Ipopt is asked to name a failed operation, which always happens here.
void Job::set_ipopt_option(const std::string& name, const std::string& value) {
  const std::string folded = nl::lower_case(name);
  if (folded == "halt_on_ampl_error") return;
  if (folded != "maximize") return ipopt::set_option(settings, name, value);
  settings.check(weir_set_option_string(settings.handle, "maximize", value.c_str()));
  maximizes_ = nl::lower_case(nl::trim(value, " ")) == "yes";
}

void Job::set_up(const Hints& hints) {
  const nl::Shape& shape = model_.shape();
  weir_problem* handle = settings.handle;
  settings.check(pass_names(handle, model_));
  settings.send_bounds(shape.variables,
                       stacked(shape.variable_bounds.lower, shape.constraint_bounds.lower),
                       stacked(shape.variable_bounds.upper, shape.constraint_bounds.upper));
  // The library refuses a problem that has bounds alone, so that one gets the model's f = 0.
  if (shape.has_objective || shape.constraints == 0)
    settings.check(weir_set_objective(handle, objective, gradient));
  settings.check(weir_set_constraints(handle, constraints, jacobian, shape.jacobian.size()));
  settings.check(weir_set_linear_constraints(handle, shape.linear.data()));
  settings.check(weir_set_hessian(handle, hessian, shape.hessian.size()));
  settings.check(weir_set_iteration_callback(handle, iteration));
  if (hints.multipliers) settings.check(pass_multipliers(handle, model_));
  send_scaling(hints.scaling);
}

// A negative scaling factor on the objective swaps minimizing and maximizing. On a variable or a
// constraint only its magnitude matters.
void Job::send_scaling(Hints::Scaling scaling) {
  ScalingFactors factors =
      scaling == Hints::Scaling::ignored ? ScalingFactors() : scaling_factors(model_);
  bool maximizes = maximizes_ != (settings.objective_factor < 0);
  if (scaling == Hints::Scaling::of_any_sign) {
    maximizes = maximizes != (factors.objective < 0);
    factors.objective = std::abs(factors.objective);
    for (std::vector<double>* each : {&factors.variables, &factors.constraints}) {
      for (double& factor : *each) factor = std::abs(factor);
    }
  }
  if (const double size = std::abs(settings.objective_factor); size != 1)
    factors.objective = size * (factors.objective != 0 ? factors.objective : 1);
  const auto or_null = [](const std::vector<double>& each) {
    return each.empty() ? nullptr : each.data();
  };
  settings.check(weir_set_option_string(settings.handle, "maximize", maximizes ? "yes" : "no"));
  settings.check(weir_set_scaling(settings.handle, factors.objective, or_null(factors.variables),
                                  or_null(factors.constraints)));
}

Result Job::solve(const Hints& hints, const std::function<void()>& on_iteration) {
  try {
    set_up(hints);
  } catch (const ipopt::Refusal& refusal) {
    return {WEIR_INVALID_ARGUMENT, refusal.cause};
  }
  const StopOnInterrupt guard(settings.handle);
  std::vector<double> x = model_.shape().start;
  Caller caller{model_, on_iteration};
  const weir_status status = weir_solve(settings.handle, x.data(), &caller);
  Result result{status, weir_last_error(settings.handle)};
  if (status >= 0) result.point = read_point(settings.handle, model_.shape());
  if (status == WEIR_EVALUATION_FAILED || status == WEIR_STALLED)
    result.failed_operation = model_.last_failure();
  return result;
}

weir_status Job::find_sensitivity(const std::vector<double>& constraint_changes, Point& change) {
  const std::function<void()> nothing;
  Caller caller{model_, nothing};
  auto& [y, lower, upper] = change.multipliers;
  return weir_get_sensitivity(settings.handle, nullptr, constraint_changes.data(), change.x.data(),
                              y.data(), lower.data(), upper.data(), &caller);
}

}  // namespace weir::command
