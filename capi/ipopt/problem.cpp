// Creating, setting up and freeing a problem.
#include "problem.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <memory>
#include <utility>

#include "callbacks.h"
#include "options.h"

namespace {

struct Bounds {
  const double* lower;
  const double* upper;

  bool cover(int count) const { return count == 0 || (lower != nullptr && upper != nullptr); }
};

// The variables' entries, then the constraints'. An absent array is all ones.
std::vector<double> stack(const IpoptProblemInfo& problem, const double* variables,
                          const double* rows) {
  std::vector<double> stacked(problem.n + problem.m, 1);
  if (variables != nullptr) std::copy_n(variables, problem.n, stacked.begin());
  if (rows != nullptr) std::copy_n(rows, problem.m, stacked.begin() + problem.n);
  return stacked;
}

}  // namespace

IpoptProblem CreateIpoptProblem(Index n, const Number* x_lower, const Number* x_upper, Index m,
                                const Number* g_lower, const Number* g_upper,
                                Index jacobian_nonzeros, Index hessian_nonzeros, Index index_base,
                                Eval_F_CB objective, Eval_G_CB constraints, Eval_Grad_F_CB gradient,
                                Eval_Jac_G_CB jacobian, Eval_H_CB hessian) try {
  const Bounds x_bounds{x_lower, x_upper};
  const Bounds g_bounds{g_lower, g_upper};
  if (!x_bounds.cover(n) || !g_bounds.cover(m) || jacobian_nonzeros < 0 || hessian_nonzeros < 0 ||
      (m == 0 && jacobian_nonzeros > 0) || gradient == nullptr || (m > 0 && jacobian == nullptr)) {
    return nullptr;
  }
  std::unique_ptr<IpoptProblemInfo, decltype(&FreeIpoptProblem)> problem(
      std::make_unique<IpoptProblemInfo>().release(), FreeIpoptProblem);
  problem->handle = weir_create(n, m);
  problem->n = n;
  problem->m = m;
  problem->objective = objective;
  problem->gradient = gradient;
  problem->constraints = constraints;
  problem->jacobian = jacobian;
  problem->hessian = hessian;
  if (weir_set_option_int(problem->handle, "index_base", index_base) != WEIR_OK ||
      !weir::ipopt::connect_functions(*problem, jacobian_nonzeros, hessian_nonzeros)) {
    return nullptr;
  }
  problem->take_absolute_tolerances();
  problem->iterate.resize(n);
  problem->lower = stack(*problem, x_lower, g_lower);
  problem->upper = stack(*problem, x_upper, g_upper);
  return problem.release();
} catch (const std::bad_alloc&) {
  return nullptr;
}

void FreeIpoptProblem(IpoptProblem problem) {
  if (problem != nullptr && weir_free(problem->handle) == WEIR_OK) {
    std::default_delete<IpoptProblemInfo>()(problem);
  }
}

Bool SetIpoptProblemScaling(IpoptProblem problem, Number objective, const Number* variables,
                            const Number* constraints) {
  return weir::ipopt::change(problem, [&](IpoptProblemInfo& p) {
    std::vector<double> factors = stack(p, variables, constraints);
    const auto usable = [](double factor) { return std::isfinite(factor) && factor > 0; };
    if (!usable(std::abs(objective)) || !std::ranges::all_of(factors, usable)) {
      throw weir::ipopt::Refusal{
          "a scaling factor is zero, not finite, or negative other than the objective's"};
    }
    p.user_objective_factor = objective;
    p.user_factors = std::move(factors);
  });
}

Bool AddIpoptStrOption(IpoptProblem problem, const char* name, const char* value) {
  return weir::ipopt::change(problem, [&](IpoptProblemInfo& p) {
    if (name == nullptr || value == nullptr)
      throw weir::ipopt::Refusal{"an option's name or value is NULL"};
    weir::ipopt::set_option(p, name, value);
  });
}

// Passing the number as text loses nothing, since to_chars writes what reads back exactly.
Bool AddIpoptNumOption(IpoptProblem problem, const char* name, Number value) {
  constexpr size_t longest_number = 32;
  std::array<char, longest_number> text{};
  std::to_chars(text.data(), &text.back(), value);
  return AddIpoptStrOption(problem, name, text.data());
}

Bool AddIpoptIntOption(IpoptProblem problem, const char* name, Int value) {
  return AddIpoptNumOption(problem, name, value);
}

Bool OpenIpoptOutputFile(IpoptProblem problem, const char* path, Int print_level) {
  return weir::ipopt::change(problem, [&](IpoptProblemInfo& p) {
    if (path == nullptr) throw weir::ipopt::Refusal{"the output file's name is NULL"};
    p.output.open(path);
    p.output.file_level = print_level;
  });
}

void GetIpoptVersion(int* major, int* minor, int* release) {
  if (major != nullptr) *major = IPOPT_VERSION_MAJOR;
  if (minor != nullptr) *minor = IPOPT_VERSION_MINOR;
  if (release != nullptr) *release = IPOPT_VERSION_RELEASE;
}
