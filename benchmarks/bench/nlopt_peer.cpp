// One of NLopt's methods behind the part of Ipopt's C interface that weir-bench uses.
//
// NLopt asks for equalities and inequalities apart, and for values again with their derivatives.
// Each function is evaluated once at a point, so that those requests do not count against the
// method.
#include "bench/nlopt_peer.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "IpStdCInterface.h"
#include "bench/judge.h"

// Its presence tells weir-bench to judge this solver by its objective.
extern "C" void weir_bench_no_multipliers() {}

struct IpoptProblemInfo {
  // A constraint as NLopt takes it: sign * (g[constraint] - bound) = 0, or <= 0.
  struct Row {
    int constraint;
    double sign;
    double bound;
  };

  int variables;
  int constraints;
  int nonzeros;
  int index_base;
  Eval_F_CB objective;
  Eval_G_CB constraint_values;
  Eval_Grad_F_CB gradient;
  Eval_Jac_G_CB jacobian;
  std::vector<double> lower{};
  std::vector<double> upper{};
  std::vector<Row> equalities{};
  std::vector<Row> inequalities{};
  weir::bench::PeerMethod method = weir::bench::peer_method();
};

namespace {

using weir::bench::is_finite_bound;
using Row = IpoptProblemInfo::Row;

// The functions at the latest point. Where one is undefined it is infinite, which shortens the
// step.
class Evaluator {
 public:
  Evaluator(const IpoptProblemInfo& problem, void* user_data)
      : problem_(problem),
        user_data_(user_data),
        point_(problem.variables, weir::bench::not_known),
        rows_(problem.nonzeros),
        columns_(problem.nonzeros),
        entries_(problem.nonzeros),
        gradient_(problem.variables),
        constraints_(problem.constraints),
        jacobian_(constraints_.size() * point_.size()) {
    if (problem.constraints == 0) return;
    problem.jacobian(problem.variables, nullptr, false, problem.constraints, problem.nonzeros,
                     rows_.data(), columns_.data(), nullptr, user_data);
  }

  static double objective(unsigned, const double* x, double* gradient, void* data) {
    auto& self = *static_cast<Evaluator*>(data);
    self.move_to(x, gradient != nullptr);
    if (gradient != nullptr) std::ranges::copy(self.gradient_, gradient);
    return self.objective_;
  }

  template <std::vector<Row> IpoptProblemInfo::*Rows>
  static void rows(unsigned, double* values, unsigned n, const double* x, double* gradients,
                   void* data) {
    auto& self = *static_cast<Evaluator*>(data);
    self.move_to(x, gradients != nullptr);
    for (const Row& row : self.problem_.*Rows) {
      const double value = self.constraints_[row.constraint];
      *values++ = std::isfinite(value) ? row.sign * (value - row.bound) : HUGE_VAL;
      if (gradients == nullptr) continue;
      const std::size_t first = static_cast<std::size_t>(row.constraint) * n;
      for (unsigned j = 0; j < n; ++j) *gradients++ = row.sign * self.jacobian_[first + j];
    }
  }

 private:
  void move_to(const double* x, bool with_derivatives) {
    if (!std::ranges::equal(point_, std::span(x, point_.size()))) {
      std::copy_n(x, point_.size(), point_.begin());
      evaluate_values();
      has_derivatives_ = false;
    }
    if (with_derivatives && !has_derivatives_) {
      evaluate_derivatives();
      has_derivatives_ = true;
    }
  }

  void evaluate_values() {
    const int n = problem_.variables;
    const int m = problem_.constraints;
    if (!problem_.objective(n, point_.data(), true, &objective_, user_data_)) objective_ = HUGE_VAL;
    if (m > 0 &&
        !problem_.constraint_values(n, point_.data(), false, m, constraints_.data(), user_data_)) {
      std::ranges::fill(constraints_, HUGE_VAL);
    }
  }

  void evaluate_derivatives() {
    const int n = problem_.variables;
    const int m = problem_.constraints;
    if (!problem_.gradient(n, point_.data(), false, gradient_.data(), user_data_)) {
      std::ranges::fill(gradient_, weir::bench::not_known);
    }
    if (m > 0 && !problem_.jacobian(n, point_.data(), false, m, problem_.nonzeros, nullptr, nullptr,
                                    entries_.data(), user_data_)) {
      std::ranges::fill(entries_, weir::bench::not_known);
    }
    std::ranges::fill(jacobian_, 0);
    for (int k = 0; k < problem_.nonzeros; ++k) {
      const std::size_t row = rows_[k] - problem_.index_base;
      jacobian_[row * n + columns_[k] - problem_.index_base] += entries_[k];
    }
  }

  const IpoptProblemInfo& problem_;
  void* user_data_;
  std::vector<double> point_;
  std::vector<int> rows_;
  std::vector<int> columns_;
  std::vector<double> entries_;
  double objective_ = 0;
  std::vector<double> gradient_;
  std::vector<double> constraints_;
  std::vector<double> jacobian_;  // Dense, by rows.
  bool has_derivatives_ = false;
};

bool pose(nlopt_opt solver, const IpoptProblemInfo& problem, Evaluator& evaluator) {
  const std::vector<double> tolerances(problem.equalities.size() + problem.inequalities.size(),
                                       problem.method.constraint_tol);
  return std::min(
             {nlopt_set_min_objective(solver, Evaluator::objective, &evaluator),
              nlopt_set_lower_bounds(solver, problem.lower.data()),
              nlopt_set_upper_bounds(solver, problem.upper.data()),
              nlopt_add_equality_mconstraint(solver, problem.equalities.size(),
                                             Evaluator::rows<&IpoptProblemInfo::equalities>,
                                             &evaluator, tolerances.data()),
              nlopt_add_inequality_mconstraint(solver, problem.inequalities.size(),
                                               Evaluator::rows<&IpoptProblemInfo::inequalities>,
                                               &evaluator, tolerances.data()),
              nlopt_set_ftol_rel(solver, problem.method.ftol_rel),
              nlopt_set_ftol_abs(solver, problem.method.ftol_abs),
              nlopt_set_xtol_rel(solver, problem.method.xtol_rel),
              nlopt_set_maxeval(solver, problem.method.maxeval)}) == NLOPT_SUCCESS;
}

ApplicationReturnStatus status_of(nlopt_result result) {
  switch (result) {
    case NLOPT_SUCCESS:
    case NLOPT_FTOL_REACHED:
    case NLOPT_XTOL_REACHED:
      return Solve_Succeeded;
    case NLOPT_MAXEVAL_REACHED:
      return Maximum_Iterations_Exceeded;
    case NLOPT_ROUNDOFF_LIMITED:
      return Search_Direction_Becomes_Too_Small;
    case NLOPT_INVALID_ARGS:
      return Invalid_Problem_Definition;
    case NLOPT_OUT_OF_MEMORY:
      return Insufficient_Memory;
    default:
      return Error_In_Step_Computation;
  }
}

}  // namespace

IpoptProblem CreateIpoptProblem(Index n, const Number* x_lower, const Number* x_upper, Index m,
                                const Number* g_lower, const Number* g_upper,
                                Index jacobian_nonzeros, Index, Index index_base,
                                Eval_F_CB objective, Eval_G_CB constraints, Eval_Grad_F_CB gradient,
                                Eval_Jac_G_CB jacobian, Eval_H_CB) {
  auto problem = std::make_unique<IpoptProblemInfo>(IpoptProblemInfo{
      n, m, jacobian_nonzeros, index_base, objective, constraints, gradient, jacobian});
  for (int j = 0; j < n; ++j) {
    problem->lower.push_back(is_finite_bound(x_lower[j]) ? x_lower[j] : -HUGE_VAL);
    problem->upper.push_back(is_finite_bound(x_upper[j]) ? x_upper[j] : HUGE_VAL);
  }
  for (int i = 0; i < m; ++i) {
    if (g_lower[i] == g_upper[i]) {
      problem->equalities.push_back({i, 1, g_lower[i]});
      continue;
    }
    if (is_finite_bound(g_lower[i])) problem->inequalities.push_back({i, -1, g_lower[i]});
    if (is_finite_bound(g_upper[i])) problem->inequalities.push_back({i, 1, g_upper[i]});
  }
  return problem.release();
}

void FreeIpoptProblem(IpoptProblem problem) { std::default_delete<IpoptProblemInfo>()(problem); }

// Takes the options that say a derivative is not given, if the method can do without it.
Bool AddIpoptStrOption(IpoptProblem problem, const char* name, const char* value) {
  const std::string option = std::string(name) + "=" + value;
  if (option == "hessian_approximation=limited-memory") return true;
  return !problem->method.needs_derivatives &&
         (option == "gradient_approximation=finite-difference-values" ||
          option == "jacobian_approximation=finite-difference-values");
}

Bool AddIpoptNumOption(IpoptProblem problem, const char* name, Number value) {
  weir::bench::PeerMethod& method = problem->method;
  const std::map<std::string, double*> tolerances{{"ftol_rel", &method.ftol_rel},
                                                  {"ftol_abs", &method.ftol_abs},
                                                  {"xtol_rel", &method.xtol_rel},
                                                  {"constraint_tol", &method.constraint_tol}};
  if (!tolerances.contains(name) || value < 0) return false;
  *tolerances.at(name) = value;
  return true;
}

Bool AddIpoptIntOption(IpoptProblem problem, const char* name, Int value) {
  if (name != std::string("maxeval") || value < 1) return false;
  problem->method.maxeval = value;
  return true;
}

// NLopt does not report iterations.
Bool SetIntermediateCallback(IpoptProblem, Intermediate_CB) { return false; }

ApplicationReturnStatus IpoptSolve(IpoptProblem problem, Number* x, Number*, Number* objective,
                                   Number*, Number*, Number*, UserDataPtr user_data) {
  const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> solver(
      nlopt_create(problem->method.algorithm, problem->variables), nlopt_destroy);
  Evaluator evaluator(*problem, user_data);
  if (!solver || !pose(solver.get(), *problem, evaluator)) return Invalid_Problem_Definition;
  // NLopt refuses a start outside the bounds.
  for (int j = 0; j < problem->variables; ++j) {
    x[j] = std::min(std::max(x[j], problem->lower[j]), problem->upper[j]);
  }
  return status_of(nlopt_optimize(solver.get(), x, objective));
}
