#include "solver/attempts.h"

#include "subproblem/row_generation.h"

namespace weir {
namespace {

using enum Attempt::Method;
using enum Attempt::From;
using enum Attempt::Steps;
using enum Attempt::Units;
using enum StallRule;
constexpr auto measure_noise = Attempt::Remedy::measure_noise;
constexpr auto difference_hessian = Attempt::Remedy::difference_hessian;

constexpr std::optional<StallRule> as_before;
constexpr Endings failure = {Ending::stalled, Ending::evaluation_failed, Ending::infeasible,
                             Ending::reducible, Ending::undercut};
constexpr Endings dead_end = {Ending::stalled, Ending::infeasible, Ending::reducible};
constexpr Endings breakdown = {Ending::stalled, Ending::evaluation_failed};

// After each run, the first row that applies is taken. The solve ends when none does, or when a
// run has come to a halt at an acceptable point.
// clang-format off
constexpr Attempt table[] = {
  // after               method              from           steps     units         stalls at      times, remedy

  // First-order conditions also hold at a saddle, and where the constraints are degenerate.
  {{Ending::optimal},    latest,             below_saddle,  bold,     kept,         slow_progress, 1},
  {{Ending::optimal},    latest,             near_optimum,  bold,     kept,         slow_progress, 2},

  // These endings show how to go on.
  {{Ending::misscaled},  latest,             last_iterate,  bold,     refitted,     as_before,     30},
  {{Ending::slow},       latest,             last_iterate,  bold,     kept,         slow_progress, 1, difference_hessian},
  {{Ending::noise_limited}, latest,          best,          bold,     kept,         as_before,     4, measure_noise},
  // Noise, or a poor approximation of the Hessian, can look like any failure.
  {dead_end,             latest,             best,          bold,     kept,         as_before,     4, measure_noise},
  {{Ending::stalled},    latest,             best,          bold,     kept,         slow_progress, 1, difference_hessian},
  {{Ending::reducible},  latest,             less_violated, bold,     refitted,     as_before,     5},
  {{Ending::undercut},   latest,             best,          cautious, kept,         slow_progress, 2},

  // Long steps save evaluations, but can land where the violation has a local minimum or the
  // functions are flat. Another family, shorter steps or other units take another path.
  {failure,              interior_point,     start,         bold,     original,     slow_progress, 1},
  {failure,              first,              start,         cautious, original,     slow_progress, 1},
  // Newton's method follows a curved valley slowly, but soon returns to it from further along.
  {{Ending::stalled},    first,              ahead,         bold,     original,     slow_progress, 20},
  {breakdown,            first,              best,          bold,     different,    slow_progress, 1},
  {failure,              filter_sqp,         best,          bold,     original,     slow_progress, 1},
  {failure,              line_search_filter, start,         bold,     original,     slow_progress, 1},
  {failure,              first,              start,         bold,     equilibrated, slow_progress, 1},
  {failure,              interior_point,     start,         bold,     equilibrated, slow_progress, 1},

  // No step reduces the violation at a saddle or a poor local minimum of it either.
  {{Ending::infeasible}, first,              near_best,     cautious, original,     no_progress,   1},
  {{Ending::infeasible}, first,              around_best,   cautious, original,     no_progress,   4},
  {{Ending::infeasible}, first,              around_start,  bold,     equilibrated, slow_progress, 8},

  // Nothing was faster, so slow progress is followed to its end.
  {breakdown,            first,              best,          bold,     original,     no_progress,   1},

  // There may be an easier way in from elsewhere.
  {{Ending::stalled},    first,              around_start,  bold,     equilibrated, slow_progress, 4},
};
// clang-format on

// Dense SQP needs fewer evaluations than the barrier method, but each iteration costs n^3.
constexpr int most_variables_for_sqp = 100;

// The dense methods that `auto` falls back on may together take this many times the other work so
// far, but at least the second amount, about a tenth of a second's. A later run of one is started
// only if what is left is enough for a few iterations.
constexpr double budget_factor = 10;
constexpr double least_budget = 3e8;
constexpr double fewest_iterations = 5;
// Random starts are tried only while the rest of the solve has taken less work than least_budget,
// or than the first of these where it would otherwise end with no verdict; and less than this share
// of max_iter.
constexpr double last_resort_budget = 3e9;
constexpr double random_start_share = 0.5;
// The dense method that `auto` picks first may take this many times the estimated work in each
// iteration. It starts with least_budget, or with that of so many iterations.
constexpr double allowance_factor = 5;
constexpr double first_allowances = 10;
// Where a dense iteration costs more than this, the barrier method does not wait for help.
constexpr double most_work_of_a_rescue = 4e9;

// The work of a pass over all rows and bounds.
double search_work(const Model& model) {
  constexpr double work_per_index = 10;
  return 2.0 * model.structure().jacobian.pattern.nonzeros() + work_per_index * model.size();
}

// An active-set iteration decomposes dense matrices. Its QP and LP search all rows for each change
// of the active set, and may make one for every row; or, where rows are generated, for each round.
double dense_iteration_work(const Model& model) {
  constexpr double work_per_cube = 10;
  constexpr int generation_rounds = 50;
  const int searches = RowGeneration::pays(model.n(), model.m()) ? generation_rounds : model.size();
  const double fit_work =
      work_per_cube * model.n() * model.structure().residual_jacobian.pattern.nonzeros();
  return fit_work + work_per_cube * std::pow(model.n(), 3) + search_work(model) * searches;
}

}  // namespace

Attempts::Attempts(const Model& model, const Record& record)
    : model_(model), record_(record), automatic_(model.options().method == "auto") {
  static_assert(std::size(table) <= most_rows);
  const bool small = model.n() <= most_variables_for_sqp;
  const bool is_plain_fit = model.problem().is_fit() && model.m() == 0;
  first_ = &find_method(!automatic_    ? model.options().method
                        : !small       ? "interior-point"
                        : is_plain_fit ? "levenberg-marquardt"
                                       : "filter-sqp");
  has_two_families_ = automatic_ && dense_iteration_work(model) <= most_work_of_a_rescue;
}

const MethodEntry& Attempts::method_of(const Attempt& attempt,
                                       const MethodEntry& latest_method) const {
  switch (attempt.method) {
    case first:
      return *first_;
    case latest:
      return latest_method;
    case filter_sqp:
      return find_method("filter-sqp");
    case interior_point:
      return find_method("interior-point");
    case line_search_filter:
      return find_method("line-search-filter");
  }
  return *first_;
}

bool Attempts::is_rationed(const MethodEntry& method) const {
  return automatic_ && method.dense && &method != first_;
}

// Degenerate subproblems can make SQP far dearer than the estimate that it was chosen by.
double Attempts::allowance(const MethodEntry& method) const {
  const bool was_chosen = automatic_ && method.dense && &method == first_;
  return was_chosen ? allowance_factor * dense_iteration_work(model_) : 0;
}

double Attempts::budget(const MethodEntry& method) const {
  if (allowance(method) > 0) return std::max(least_budget, first_allowances * allowance(method));
  if (!is_rationed(method)) return infinity;
  const double other_work = model_.limits().work() - rationed_work_;
  return std::max(budget_factor * other_work, least_budget) - rationed_work_;
}

void Attempts::charge(const MethodEntry& method, double work) {
  if (is_rationed(method)) rationed_work_ += work;
}

bool Attempts::is_affordable(const Attempt& attempt, const MethodEntry& method) const {
  if (method.dense && fewest_iterations * dense_iteration_work(model_) > budget(method))
    return false;
  const bool is_random = attempt.from == around_start ||
                         (attempt.from == around_best && made_.at(&attempt - table) > 0);
  const double most_work =
      attempt.after.contains(Ending::stalled) ? last_resort_budget : least_budget;
  return !is_random || (model_.limits().work() - rationed_work_ <= most_work &&
                        record_.iterations <= random_start_share * model_.options().max_iter);
}

const Attempt* Attempts::next(Ending ending, const MethodEntry& latest_method) {
  for (size_t row = 0; row < std::size(table); ++row) {
    const Attempt& attempt = table[row];
    if (!attempt.after.contains(ending) || made_.at(row) == attempt.times) continue;
    const MethodEntry& method = method_of(attempt, latest_method);
    const bool named = attempt.method != first && attempt.method != latest;
    if ((named && (!automatic_ || &method == first_)) || !is_affordable(attempt, method)) continue;
    ++made_.at(row);
    return &attempt;
  }
  return nullptr;
}

int Attempts::earlier_tries(const Attempt& attempt) const { return made_.at(&attempt - table) - 1; }

bool Attempts::follows(Ending ending) const {
  for (size_t row = 0; row < std::size(table); ++row) {
    if (table[row].after.contains(ending) && made_.at(row) < table[row].times) return true;
  }
  return false;
}

void Attempts::retire(const Attempt& attempt) { made_.at(&attempt - table) = attempt.times; }

void Attempts::renew(Ending ending) {
  for (size_t row = 0; row < std::size(table); ++row) {
    if (table[row].after.contains(ending)) made_.at(row) = 0;
  }
}

}  // namespace weir
