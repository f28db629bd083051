#include "bench/library.h"

#include <dlfcn.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "nl/text.h"

namespace weir::bench {
namespace {

// Ipopt's return codes of these names.
constexpr int invalid_problem_definition = -11;
constexpr int invalid_option = -12;

template <typename Function>
void find(void* library, const char* name, Function& function) {
  function = reinterpret_cast<Function>(dlsym(library, name));
  if (function == nullptr) {
    throw nl::InputError(std::string("the library lacks Ipopt's function ") + name);
  }
}

}  // namespace

Library::Library(const Solver& solver, const Callbacks& callbacks) {
  void* library = dlopen(solver.library.c_str(), RTLD_LAZY | RTLD_LOCAL);
  if (library == nullptr) throw nl::InputError(dlerror());
  find(library, "CreateIpoptProblem", create_);
  find(library, "FreeIpoptProblem", free_);
  find(library, "AddIpoptStrOption", set_text_);
  find(library, "AddIpoptNumOption", set_real_);
  find(library, "AddIpoptIntOption", set_integer_);
  find(library, "SetIntermediateCallback", set_iteration_callback_);
  find(library, "IpoptSolve", solve_);
  returns_multipliers_ = dlsym(library, "weir_bench_no_multipliers") == nullptr;

  // Ipopt has a setter for each type of option. The right ones are found here by trial, on a dummy
  // problem, so that the failed trials are no part of a timed solve.
  nl::Shape shape;
  shape.variables = 1;
  shape.variable_bounds = {{0}, {1}};
  void* problem = create(shape, callbacks);
  if (problem == nullptr) throw nl::InputError("the library refuses a problem of one variable");
  adopt(problem, {"print_level", "0"});
  adopt(problem, {"sb", "yes"});
  const auto refused = std::ranges::find_if_not(
      solver.options, [&](const Option& option) { return adopt(problem, option); });
  free_(problem);
  if (refused != solver.options.end()) {
    throw nl::InputError("the library refuses the option " + refused->name + "=" + refused->value);
  }
}

int Library::solve(const nl::Shape& shape, const Callbacks& callbacks, const SolveArrays& arrays,
                   void* user_data) const {
  void* problem = create(shape, callbacks);
  if (problem == nullptr) return invalid_problem_definition;
  if (callbacks.iteration != nullptr) set_iteration_callback_(problem, callbacks.iteration);
  int status = invalid_option;
  if (std::ranges::all_of(settings_, [&](const Setting& one) { return apply(problem, one); })) {
    double objective = 0;
    // Ipopt 3.11 fails a warm start with a null y, even where there are no constraints.
    double no_multiplier = 0;
    double* y = arrays.y != nullptr ? arrays.y : &no_multiplier;
    status = solve_(problem, arrays.x, arrays.constraints, &objective, y, arrays.z_lower,
                    arrays.z_upper, user_data);
  }
  free_(problem);
  return status;
}

void* Library::create(const nl::Shape& shape, const Callbacks& callbacks) const {
  return create_(shape.variables, shape.variable_bounds.lower.data(),
                 shape.variable_bounds.upper.data(), shape.constraints,
                 shape.constraint_bounds.lower.data(), shape.constraint_bounds.upper.data(),
                 shape.jacobian.size(), shape.hessian.size(), 0, callbacks.objective,
                 callbacks.constraints, callbacks.gradient, callbacks.jacobian, callbacks.hessian);
}

bool Library::apply(void* problem, const Setting& setting) const {
  const char* name = setting.text.name.c_str();
  if (setting.integer) return set_integer_(problem, name, *setting.integer) != 0;
  if (setting.real) return set_real_(problem, name, *setting.real) != 0;
  return set_text_(problem, name, setting.text.value.c_str()) != 0;
}

// Tries the setter that fits the value's spelling, then the others that can carry it.
bool Library::adopt(void* problem, const Option& option) {
  std::vector<Setting> candidates;
  if (const std::optional<double> real = nl::parse_real(option.value)) {
    candidates.push_back({option, {}, real});
    if (*real == std::trunc(*real) && std::abs(*real) <= std::numeric_limits<int>::max()) {
      candidates.insert(nl::parse_integer(option.value) ? candidates.begin() : candidates.end(),
                        {option, static_cast<int>(*real), {}});
    }
  }
  candidates.push_back({option, {}, {}});
  const auto accepted =
      std::ranges::find_if(candidates, [&](const Setting& one) { return apply(problem, one); });
  if (accepted == candidates.end()) return false;
  settings_.push_back(*accepted);
  return true;
}

}  // namespace weir::bench
