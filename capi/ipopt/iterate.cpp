// The current iterate and its violations, for the intermediate callback.
#include <algorithm>
#include <cmath>

#include "problem.h"

namespace {

using Numbers = std::vector<double>;

// The current iterate, scaled or not. Index j is a variable's; index k runs over the variables and
// then the constraints.
class Iterate {
 public:
  Iterate(const IpoptProblemInfo& problem, bool scaled)
      : problem_(problem),
        values_(problem.n + problem.m),
        lower_multipliers_(problem.n),
        upper_multipliers_(problem.n),
        row_multipliers_(problem.m),
        gradient_(problem.n),
        factors_(values_.size(), 1) {
    const weir_problem* handle = problem.handle;
    const int n = problem.n;
    known = weir_get_variables(handle, values_.data()) == WEIR_OK;
    weir_get_constraints(handle, values_.data() + n);
    weir_get_multipliers(handle, row_multipliers_.data(), lower_multipliers_.data(),
                         upper_multipliers_.data());
    weir_get_array(handle, "lagrangian_gradient", n, gradient_.data());
    if (!scaled) return;
    weir_get_value(handle, "objective_scaling", &objective_factor_);
    weir_get_array(handle, "variable_scaling", n, factors_.data());
    weir_get_array(handle, "constraint_scaling", problem.m, factors_.data() + n);
  }

  double value(int k) const { return factors_[k] * values_[k]; }
  double lower_multiplier(int j) const { return dual(j, lower_multipliers_[j]); }
  double upper_multiplier(int j) const { return dual(j, upper_multipliers_[j]); }
  double row_multiplier(int k) const { return dual(k, row_multipliers_[k - problem_.n]); }
  double gradient(int j) const { return dual(j, gradient_[j]); }

  double lower_violation(int k) const { return std::max(0.0, -room_below(k)); }
  double upper_violation(int k) const { return std::max(0.0, -room_above(k)); }
  double violation(int k) const { return lower_violation(k) + upper_violation(k); }
  double lower_product(int j) const { return room_below(j) * lower_multiplier(j); }
  double upper_product(int j) const { return room_above(j) * upper_multiplier(j); }
  double row_product(int k) const {
    const bool at_upper = row_multipliers_[k - problem_.n] * problem_.total_objective_factor() > 0;
    return std::abs(row_multiplier(k)) * (at_upper ? room_above(k) : room_below(k));
  }

  bool known;  // whether the solve has an iterate yet

 private:
  double dual(int k, double value) const { return objective_factor_ * value / factors_[k]; }
  // The distances to the bounds. An absent bound gives 0: no violation, no complementarity product.
  double room_below(int k) const {
    return problem_.lower[k] <= problem_.lower_infinity
               ? 0
               : factors_[k] * (values_[k] - problem_.lower[k]);
  }
  double room_above(int k) const {
    return problem_.upper[k] >= problem_.upper_infinity
               ? 0
               : factors_[k] * (problem_.upper[k] - values_[k]);
  }

  const IpoptProblemInfo& problem_;
  Numbers values_, lower_multipliers_, upper_multipliers_, row_multipliers_, gradient_, factors_;
  double objective_factor_ = 1;
};

// An output array of the caller, which may be NULL, and the function that gives its entries.
struct Request {
  double* target;
  double (Iterate::*entry)(int) const;
};

struct Requests {
  int count;
  std::initializer_list<Request> list;

  bool fit(int size) const {
    return count == size ||
           std::ranges::none_of(list, [](Request r) { return r.target != nullptr; });
  }
  void serve(const Iterate& iterate, int first) const {
    for (const Request& request : list) {
      for (int k = 0; request.target != nullptr && k < count; ++k)
        request.target[k] = (iterate.*request.entry)(first + k);
    }
  }
};

Bool serve(IpoptProblem problem, Bool scaled, const Requests& variables, const Requests& rows) try {
  if (problem == nullptr || !problem->solving() || !variables.fit(problem->n) ||
      !rows.fit(problem->m))
    return FALSE;
  const Iterate iterate(*problem, weir::ipopt::low_byte(scaled) != 0);
  if (!iterate.known) return FALSE;
  variables.serve(iterate, 0);
  rows.serve(iterate, problem->n);
  return TRUE;
} catch (const std::bad_alloc&) {
  return FALSE;
}

}  // namespace

Bool GetIpoptCurrentIterate(IpoptProblem problem, Bool scaled, Index n, Number* x,
                            Number* lower_multipliers, Number* upper_multipliers, Index m,
                            Number* g, Number* g_multipliers) {
  return serve(problem, scaled,
               {n,
                {{x, &Iterate::value},
                 {lower_multipliers, &Iterate::lower_multiplier},
                 {upper_multipliers, &Iterate::upper_multiplier}}},
               {m, {{g, &Iterate::value}, {g_multipliers, &Iterate::row_multiplier}}});
}

Bool GetIpoptCurrentViolations(IpoptProblem problem, Bool scaled, Index n, Number* lower_violation,
                               Number* upper_violation, Number* lower_products,
                               Number* upper_products, Number* lagrangian_gradient, Index m,
                               Number* g_violation, Number* g_products) {
  return serve(problem, scaled,
               {n,
                {{lower_violation, &Iterate::lower_violation},
                 {upper_violation, &Iterate::upper_violation},
                 {lower_products, &Iterate::lower_product},
                 {upper_products, &Iterate::upper_product},
                 {lagrangian_gradient, &Iterate::gradient}}},
               {m, {{g_violation, &Iterate::violation}, {g_products, &Iterate::row_product}}});
}
