#include "closed_loop/solvers.h"

#include <dlfcn.h>
#include <weir.h>

#include <algorithm>
#include <stdexcept>

#include "closed_loop/callbacks.h"

namespace weir::closed_loop {
namespace {

constexpr const char* tolerance = "1e-6";

// The outcome of a solve that began at the time `start` and has just ended.
Outcome outcome_since(double start, bool solved, const Callbacks& callbacks) {
  const double total = microseconds_now() - start;
  return {solved, callbacks.iterations, total, total - callbacks.microseconds};
}

class NativeSolver final : public Solver {
 public:
  NativeSolver(ShootingProblem& problem, const Arguments& arguments)
      : problem_(problem), handle_(weir_create(problem.variables(), problem.rows()), weir_free) {
    weir_problem* handle = handle_.get();
    if (handle == nullptr) throw std::bad_alloc();
    const Bounds &variables = problem.variable_bounds(), &rows = problem.row_bounds();
    weir_set_variable_bounds(handle, variables.lower.data(), variables.upper.data());
    weir_set_constraint_bounds(handle, rows.lower.data(), rows.upper.data());
    weir_set_objective(handle, Callbacks::objective, Callbacks::gradient);
    weir_set_constraints(handle, Callbacks::constraints, Callbacks::jacobian,
                         problem.jacobian_pattern().size());
    weir_set_hessian(handle, Callbacks::hessian, problem.hessian_pattern().size());
    set("tol", tolerance);
    set("warm_start_init_point", arguments.start == Start::warm ? "yes" : "no");
    for (const auto& [name, value] : arguments.options) set(name.c_str(), value.c_str());
  }

  Outcome solve(Iterate& iterate, bool warm) override {
    weir_problem* handle = handle_.get();
    auto& [x, y, z_lower, z_upper] = iterate;
    Callbacks callbacks{problem_};
    const double start = microseconds_now();
    if (warm) weir_set_multipliers(handle, y.data(), z_lower.data(), z_upper.data());
    const weir_status status = weir_solve(handle, x.data(), &callbacks);
    if (status < 0) throw std::runtime_error(weir_last_error(handle));
    weir_get_multipliers(handle, y.data(), z_lower.data(), z_upper.data());
    double iterations = 0;
    weir_get_value(handle, "iterations", &iterations);
    callbacks.iterations = static_cast<int>(iterations);
    return outcome_since(start, status == WEIR_OK, callbacks);
  }

 private:
  void set(const char* name, const char* value) {
    if (weir_set_option_string(handle_.get(), name, value) != WEIR_OK) {
      throw std::runtime_error(weir_last_error(handle_.get()));
    }
  }

  ShootingProblem& problem_;
  std::unique_ptr<weir_problem, decltype(&weir_free)> handle_;
};

// The library stays loaded until the process ends.
class LibrarySolver final : public Solver {
 public:
  LibrarySolver(ShootingProblem& problem, const Arguments& arguments)
      : problem_(problem),
        options_(arguments.options),
        library_(dlopen(arguments.solver.c_str(), RTLD_NOW)) {
    if (library_ == nullptr) throw std::runtime_error(dlerror());
    constexpr int index_base = 0;
    const Bounds &variables = problem.variable_bounds(), &rows = problem.row_bounds();
    handle_ = {call<void*>("CreateIpoptProblem", problem.variables(), variables.lower.data(),
                           variables.upper.data(), problem.rows(), rows.lower.data(),
                           rows.upper.data(), static_cast<int>(problem.jacobian_pattern().size()),
                           static_cast<int>(problem.hessian_pattern().size()), index_base,
                           Callbacks::objective, Callbacks::constraints, Callbacks::gradient,
                           Callbacks::jacobian, Callbacks::hessian),
               find<void, void*>("FreeIpoptProblem")};
    if (!handle_) throw std::runtime_error("the library refuses the problem");
    call<Flag>("SetIntermediateCallback", handle_.get(), Callbacks::note_iteration);
    set({{"print_level", "0"}, {"sb", "yes"}, {"tol", tolerance}});
  }

  Outcome solve(Iterate& iterate, bool warm) override {
    // The first solve is cold, and options that suit a warm one would harm it.
    if (++solves_ == 2) {
      if (warm) set_warm_start_options();
      set(options_);
    }
    auto& [x, y, z_lower, z_upper] = iterate;
    double* const unwanted = nullptr;
    Callbacks callbacks{problem_};
    const double start = microseconds_now();
    const int status =
        call<int>("IpoptSolve", handle_.get(), x.data(), unwanted, unwanted, y.data(),
                  z_lower.data(), z_upper.data(), static_cast<void*>(&callbacks));
    return outcome_since(start, status == 0, callbacks);
  }

 private:
  // Ipopt's Bool is int up to 3.13 and bool since, so only its low byte is read.
  using Flag = unsigned char;

  template <typename Result, typename... Parameters>
  auto find(const char* name) const -> Result (*)(Parameters...) {
    void* function = dlsym(library_, name);
    if (function == nullptr) {
      throw std::runtime_error(std::string("the library lacks Ipopt's function ") + name);
    }
    return reinterpret_cast<Result (*)(Parameters...)>(function);
  }

  template <typename Result, typename... Parameters>
  Result call(const char* name, Parameters... parameters) const {
    return find<Result, Parameters...>(name)(parameters...);
  }

  // Ipopt's defaults would push a warm start away from its bounds and restart the barrier at 0.1.
  void set_warm_start_options() {
    set({{"warm_start_init_point", "yes"},
         {"mu_init", "1e-6"},
         {"warm_start_bound_push", "1e-9"},
         {"warm_start_slack_bound_push", "1e-9"},
         {"warm_start_mult_bound_push", "1e-9"}});
  }

  void set(const Options& options) {
    const auto refused = std::ranges::find_if_not(
        options, [&](const auto& option) { return accepts(option.first.c_str(), option.second); });
    if (refused == options.end()) return;
    throw std::runtime_error("the library refuses the option " + refused->first + "=" +
                             refused->second);
  }

  // Each type of option has a setter of its own, which is chosen by the value's spelling.
  bool accepts(const char* name, const std::string& value) {
    if (const std::optional<int> integer = parse_number<int>(value)) {
      return call<Flag>("AddIpoptIntOption", handle_.get(), name, *integer) != 0;
    }
    if (const std::optional<double> real = parse_number<double>(value)) {
      return call<Flag>("AddIpoptNumOption", handle_.get(), name, *real) != 0;
    }
    return call<Flag>("AddIpoptStrOption", handle_.get(), name, value.c_str()) != 0;
  }

  ShootingProblem& problem_;
  Options options_;
  void* library_;
  std::unique_ptr<void, void (*)(void*)> handle_{nullptr, nullptr};
  int solves_ = 0;
};

}  // namespace

std::unique_ptr<Solver> make_solver(ShootingProblem& problem, const Arguments& arguments) {
  if (arguments.solver == "native") return std::make_unique<NativeSolver>(problem, arguments);
  return std::make_unique<LibrarySolver>(problem, arguments);
}

}  // namespace weir::closed_loop
