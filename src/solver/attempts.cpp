#include "solver/attempts.h"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "subproblem/row_generation.h"

namespace weir {
namespace {

// The namespace keeps the short names of the table's entries from all other code.
namespace policy {

using enum Attempt::Method;
using enum Attempt::From;
using enum Attempt::Steps;
using enum Attempt::Units;
using enum StallRule;
using enum Attempt::Remedy;

constexpr std::optional<StallRule> as_before;
constexpr Endings any_failure = {Ending::stalled,   Ending::evaluation_failed, Ending::infeasible,
                                 Ending::reducible, Ending::violation_saddle,  Ending::undercut,
                                 Ending::ran_away};
constexpr Endings no_verdict = {Ending::stalled,   Ending::evaluation_failed,
                                Ending::reducible, Ending::violation_saddle,
                                Ending::undercut,  Ending::ran_away};
constexpr Endings failed_evaluation = {Ending::evaluation_failed};
constexpr Endings less_violated = {Ending::reducible, Ending::violation_saddle};
constexpr Endings minimum_of_violation = {Ending::infeasible, Ending::violation_saddle};
constexpr Endings no_equations = {Ending::has_objective, Ending::linear_rows};
constexpr Endings dead_end = {Ending::stalled, Ending::infeasible, Ending::violation_saddle};
constexpr Endings converged = {Ending::optimal, Ending::noise_limited};
constexpr Endings stuck = {Ending::stalled, Ending::convex_conflict, Ending::infeasible,
                           Ending::reducible};
constexpr Endings breakdown = {Ending::stalled, Ending::evaluation_failed};

// After each run, the first row that applies is taken. The solve ends when none does, or when a
// run has come to a halt at an acceptable point.
// clang-format off
constexpr Attempt table[] = {
  // after                  method              from           steps     units         stall_rule     times, remedy

  {{Ending::not_minimal},   latest,             lower_point,   normal,   kept,         slow_progress, 20},
  // A point also passes for optimal where the constraints are degenerate, and on a plateau.
  {{Ending::optimal},       first,              near_optimum,  normal,   kept,         slow_progress, 1},
  {converged,               latest,             off_plateau,   cautious, original,     slow_progress, 1},

  // Each of these endings has a specific cure.
  {{Ending::too_far},       first,              last_iterate,  normal,   kept,         slow_progress, 1},
  {{Ending::misscaled},     latest,             last_iterate,  normal,   refitted,     as_before,     30},
  {{Ending::slow},          latest,             last_iterate,  normal,   kept,         slow_progress, 1, difference_hessian},
  {failed_evaluation,       latest,             best,          normal,   kept,         as_before,     1, replace_hessian},
  {{Ending::noise_limited}, latest,             best,          normal,   kept,         as_before,     4, measure_noise},
  // Noise can look like any failure.
  {stuck,                   latest,             best,          normal,   kept,         as_before,     4, measure_noise},
  {less_violated,           feasibility,        lower_point,   normal,   refitted,     slow_progress, 3},
  {{Ending::ran_away},      feasibility,        start,         normal,   original,     slow_progress, 1},
  {{Ending::feasible},      first,              best,          normal,   kept,         slow_progress, 3},
  {no_equations,            postponed,          start,         normal,   original,     slow_progress, 1},
  {{Ending::undercut},      latest,             best,          cautious, kept,         slow_progress, 2},

  // Long steps save evaluations, but can land where the violation has a local minimum or the
  // functions are flat. Another family, shorter steps or other units take another path.
  {any_failure,             postponed,          start,         normal,   original,     slow_progress, 1},
  {any_failure,             interior_point,     start,         normal,   original,     slow_progress, 1},
  {no_verdict,              first,              start,         cautious, original,     slow_progress, 1},
  // The Hessian shows nothing of a kink, while a quasi-Newton model learns it as a large curvature.
  {{Ending::stalled},       first,              start,         normal,   original,     slow_progress, 1, ignore_hessian},
  // Newton's method is slow along a curved valley, but quick to return to it after extrapolation.
  {{Ending::stalled},       first,              ahead,         normal,   original,     slow_progress, 20},
  {breakdown,               first,              best,          normal,   different,    slow_progress, 1},
  {no_verdict,              line_search_filter, start,         normal,   original,     slow_progress, 1},
  {no_verdict,              first,              start,         normal,   equilibrated, slow_progress, 1},

  // No method has got to the end of the violation, so minimize that alone.
  {{Ending::stalled},       feasibility,        best,          normal,   kept,         slow_progress, 3},

  // The place itself may be at fault, as a poor local minimum of the violation is. Start elsewhere.
  {dead_end,                first,              near_best,     cautious, original,     no_progress,   1},
  {minimum_of_violation,    feasibility,        around_start,  normal,   equilibrated, slow_progress, 8},
  {{Ending::stalled},       first,              around_start,  normal,   equilibrated, slow_progress, 4},
};
// clang-format on

}  // namespace policy

// The dense methods that `auto` falls back on may together take this many times all other work.
constexpr double fallback_budget_factor = 10;
// The least budget of dense methods, about a tenth of a second's work.
constexpr double least_dense_budget = 3e8;
// A later run of a dense method is started only if the budget is enough for this many iterations.
constexpr double fewest_iterations = 5;
// The work, fallbacks aside, beyond which no random start is tried.
constexpr double last_resort_budget = 3e9;
// No random start is tried after this many iterations, which is half the default of max_iter. The
// option itself must not count, or a low limit would turn an unfinished search into a verdict.
constexpr int most_iterations_before_random = 1500;
// Where there is a verdict already, and the problem is more than equations, they end after this
// many.
constexpr int most_iterations_before_extra = 100;
// The dense method that `auto` picks first may take this many times dense_iteration_work() in each
// iteration.
constexpr double allowance_factor = 5;
// Its budget starts with the allowance of this many iterations.
constexpr double first_allowances = 10;
// Where a dense iteration costs more than this, no dense method could take over, so a slow run is
// not given up.
constexpr double most_fallback_iteration_work = 4e9;

// The work of a pass over all rows and bounds.
double search_work(const ScaledProblem& problem) {
  constexpr double work_per_index = 10;
  return 2.0 * problem.structure().jacobian.pattern.nonzeros() + work_per_index * problem.size();
}

// An active-set iteration decomposes dense matrices. Its QP and LP search all rows for each change
// of the active set, and may make one for every row; or, where rows are generated, for each round.
double dense_iteration_work(const ScaledProblem& problem) {
  constexpr double work_per_cube = 10;
  constexpr int generation_rounds = 50;
  const int searches =
      RowGeneration::pays(problem.n(), problem.m()) ? generation_rounds : problem.size();
  const double fit_work =
      work_per_cube * problem.n() * problem.structure().residual_jacobian.pattern.nonzeros();
  return fit_work + work_per_cube * std::pow(problem.n(), 3) + search_work(problem) * searches;
}

}  // namespace

Attempts::Attempts(const ScaledProblem& problem, const Record& record)
    : problem_(problem), record_(record), automatic_(problem.options().method == "auto") {
  static_assert(std::size(policy::table) <= most_table_rows);
  const bool small = problem.n() <= most_variables_for_dense_sqp;
  const bool is_plain_fit = problem.stated().is_fit() && problem.m() == 0;
  first_ = !automatic_ ? &named_method(problem.options(), problem.n())
                       : &find_method(!small         ? "interior-point"
                                      : is_plain_fit ? "levenberg-marquardt"
                                                     : "filter-sqp");
  has_two_families_ = automatic_ && dense_iteration_work(problem) <= most_fallback_iteration_work;
}

const MethodEntry& Attempts::open(Opening opening) {
  opener_ = opening == Opening::equations                ? &find_method("feasibility")
            : opening == Opening::interior               ? &find_method("interior-point")
            : opening == Opening::warm && !first_->dense ? &find_method("filter-sqp", false)
                                                         : first_;
  return *opener_;
}

bool Attempts::is_offered(const Attempt& attempt, const MethodEntry& method) const {
  using enum Attempt::Method;
  if (attempt.method == postponed) return opener_ != first_;
  const bool is_other_family =
      attempt.method == interior_point || attempt.method == line_search_filter;
  return !is_other_family || (automatic_ && &method != first_ && &method != opener_);
}

const MethodEntry& Attempts::method_of(const Attempt& attempt,
                                       const MethodEntry& latest_method) const {
  using enum Attempt::Method;
  switch (attempt.method) {
    case first:
    case postponed:
      return *first_;
    case latest:
      return latest_method;
    case interior_point:
      return find_method("interior-point");
    case line_search_filter:
      return find_method("line-search-filter");
    case feasibility:
      return find_method("feasibility");
  }
  return *first_;
}

bool Attempts::is_dense_fallback(const MethodEntry& method) const {
  return automatic_ && method.dense && &method != first_;
}

// Degenerate subproblems can make SQP far more expensive than the estimate that it was chosen by,
// so even the first method has a budget.
double Attempts::allowance(const MethodEntry& method) const {
  const bool was_chosen = automatic_ && method.dense && &method == first_;
  return was_chosen ? allowance_factor * dense_iteration_work(problem_) : 0;
}

double Attempts::budget(const MethodEntry& method) const {
  if (allowance(method) > 0)
    return std::max(least_dense_budget, first_allowances * allowance(method));
  if (!is_dense_fallback(method)) return infinity;
  const double other_work = problem_.limits().work() - fallback_work_;
  return std::max(fallback_budget_factor * other_work, least_dense_budget) - fallback_work_;
}

void Attempts::charge(const MethodEntry& method, double work) {
  if (is_dense_fallback(method)) fallback_work_ += work;
}

bool Attempts::is_affordable(const Attempt& attempt, const MethodEntry& method,
                             Ending ending) const {
  if (method.dense && fewest_iterations * dense_iteration_work(problem_) > budget(method))
    return false;
  const bool is_nearby = attempt.from == Attempt::From::near_best;
  if (is_nearby ? ending != Ending::infeasible : attempt.from != Attempt::From::around_start)
    return true;
  const bool is_extra = method.seeks_feasibility && !opener_->seeks_feasibility;
  return problem_.limits().work() - fallback_work_ <= last_resort_budget &&
         record_.iterations <=
             (is_extra ? most_iterations_before_extra : most_iterations_before_random);
}

const Attempt* Attempts::next(Ending ending, const MethodEntry& latest_method,
                              bool is_feasibility_open) {
  for (size_t row = 0; row < std::size(policy::table); ++row) {
    const Attempt& attempt = policy::table[row];
    if (!attempt.after.contains(ending) || made_.at(row) == attempt.times) continue;
    const MethodEntry& method = method_of(attempt, latest_method);
    const bool is_needless = attempt.method == Attempt::Method::feasibility &&
                             ending == Ending::stalled &&
                             (!is_feasibility_open || latest_method.seeks_feasibility);
    if (is_needless || !is_offered(attempt, method)) continue;
    if (!is_affordable(attempt, method, ending)) continue;
    ++made_.at(row);
    return &attempt;
  }
  return nullptr;
}

int Attempts::earlier_tries(const Attempt& attempt) const {
  return made_.at(&attempt - policy::table) - 1;
}

bool Attempts::follows(Ending ending) const {
  for (size_t row = 0; row < std::size(policy::table); ++row) {
    if (policy::table[row].after.contains(ending) && made_.at(row) < policy::table[row].times)
      return true;
  }
  return false;
}

void Attempts::retire(const Attempt& attempt) {
  made_.at(&attempt - policy::table) = attempt.times;
}

void Attempts::renew(Ending ending) {
  for (size_t row = 0; row < std::size(policy::table); ++row) {
    if (policy::table[row].after.contains(ending)) made_.at(row) = 0;
  }
}

}  // namespace weir
