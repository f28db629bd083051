#include "subproblem/steering_lp.h"

#include <glpk.h>

namespace weir {
namespace {

// GLPK's tolerances are absolute, so the LP is scaled by unit_of(), which is at least this.
constexpr double least_unit = 1e-100;
// A scaled bound beyond this is dropped, since it would only cost digits.
constexpr double farthest_bound = 1e15;
// Entries this far below their row's largest only make bases singular.
constexpr double negligible_entry = 1e-13;
// Loading the LP and factoring its first basis take as long as this many searches of the rows.
constexpr double setup_searches = 100;
// And an iteration of the simplex method takes as long as this many.
constexpr double iteration_searches = 2;
// An LP whose rows take more work than this to search may run for milliseconds. GLPK is told to
// print its progress on such an LP, every so many milliseconds, so that it can be interrupted.
constexpr double least_watched_search = 2000;
constexpr int progress_interval = 10;
// Bounds that differ by no more than this * (1 + |lower|) count as equal.
constexpr double least_bound_gap = 1e-12;
// GLPK's primal and dual feasibility tolerances, tighter than its defaults of 1e-7.
constexpr double simplex_primal_tolerance = 1e-9;
constexpr double simplex_dual_tolerance = 1e-10;
// Against cycling, the iterations are limited to base_pivots + pivots_per_index * (n + m).
constexpr double base_pivots = 100;
constexpr double pivots_per_index = 20;

// The least of the violation, the box's largest width, and 1.
double unit_of(const Linearization& model) {
  double reach = 0;
  for (int j = 0; j < model.n; ++j) reach = std::max(reach, model.upper[j] - model.lower[j]);
  return std::max(std::min({model.violation(), reach, 1.0}), least_unit);
}

// Bounds that are nearly equal are made equal, or GLPK may abort on them.
void set_bounds(void (*set)(glp_prob*, int, int, double, double), glp_prob* lp, int index,
                double lower, double upper) {
  const bool has_lower = lower > -farthest_bound;
  const bool has_upper = upper < farthest_bound;
  int type = has_lower ? GLP_LO : has_upper ? GLP_UP : GLP_FR;
  if (has_lower && has_upper)
    type = upper - lower > least_bound_gap * (1 + std::abs(lower)) ? GLP_DB : GLP_FX;
  set(lp, index, type, has_lower ? lower : 0, has_upper ? upper : 0);
}

void save_basis(glp_prob* lp, std::vector<int>& basis) {
  basis.clear();
  for (int i = 1; i <= glp_get_num_rows(lp); ++i) basis.push_back(glp_get_row_stat(lp, i));
  for (int j = 1; j <= glp_get_num_cols(lp); ++j) basis.push_back(glp_get_col_stat(lp, j));
}

// Swaps the LP's basis with this one, unless that has another size or is singular by now.
void load_basis(glp_prob* lp, std::vector<int>& basis) {
  const int rows = glp_get_num_rows(lp);
  if (length(basis) != rows + glp_get_num_cols(lp)) return;
  const auto swap = [&] {
    for (int k = 0; k < length(basis); ++k) {
      const int index = k < rows ? k + 1 : k - rows + 1;
      const int status = (k < rows ? glp_get_row_stat : glp_get_col_stat)(lp, index);
      (k < rows ? glp_set_row_stat : glp_set_col_stat)(lp, index, std::exchange(basis[k], status));
    }
  };
  swap();
  if (glp_factorize(lp) != 0) swap();
}

// The simplex method runs in one piece, since a restart would lose its pricing weights and change
// its path. So the work is counted afterwards, and the budget becomes a limit on iterations.
bool run_simplex(glp_prob* lp, const Linearization& model, Limits& limits) {
  const double iteration_work = iteration_searches * model.search_work();
  glp_smcp parameters;
  glp_init_smcp(&parameters);
  parameters.msg_lev = model.search_work() > least_watched_search ? GLP_MSG_ON : GLP_MSG_OFF;
  parameters.out_frq = progress_interval;
  parameters.tol_bnd = simplex_primal_tolerance;
  parameters.tol_dj = simplex_dual_tolerance;
  parameters.it_lim = static_cast<int>(std::min(base_pivots + pivots_per_index * model.size(),
                                                2 + limits.work_left() / iteration_work));
  const int failure = glp_simplex(lp, &parameters);
  limits.checkpoint(iteration_work * glp_get_it_cnt(lp));
  return failure == 0 && glp_get_status(lp) == GLP_OPT;
}

}  // namespace

bool SteeringLp::solve(const Linearization& model, Span step, Span multipliers) {
  const int n = model.n;
  fill(step, 0);
  if (!RowGeneration::pays(n, model.size() - n)) return solve_whole(model, step, multipliers);
  if (!generation_) generation_.emplace(n, limits_);
  if (!generated_) generated_.emplace(n, model.size() - n);
  QpSolution& solution = *generated_;
  fill(solution.step, 0);
  const bool solved =
      generation_->solve(model, true, solution, [&](const Linearization& rows, QpSolution& part) {
        std::ranges::fill(part.places, Place::inside);
        // The start must meet the hard rows, and only the zero step is known to.
        if (std::find(rows.hard.begin() + n, rows.hard.end(), true) != rows.hard.end())
          fill(part.step, 0);
        return solve_whole(rows, part.step, Span(part.multipliers).subspan(n));
      });
  copy(solution.step, step);
  if (!multipliers.empty()) copy(View(solution.multipliers).subspan(n), multipliers);
  return solved;
}

// Starts from the step that is given.
bool SteeringLp::solve_whole(const Linearization& model, Span step, Span multipliers) {
  if (model.size() == model.n) return true;
  model_ = &model;
  step_ = step;
  multipliers_ = multipliers;
  if (run_in_own_environment(*this, limits_) && all_finite(step)) return true;
  fill(step, 0);
  return false;
}

// The change of s_j from the given step is the difference of two nonnegative columns, so that the
// simplex method starts at that step and leaves alone what it does not need. A row that is not hard
// has one elastic column for each finite bound. The starting basis holds those of the violated
// rows, and so is feasible.
bool SteeringLp::run() {
  const Linearization& model = *model_;
  const int n = model.n;
  const double unit = unit_of(model);
  glp_prob* lp = glp_create_prob();
  glp_add_rows(lp, model.size() - n);
  if (n > 0) glp_add_cols(lp, 2 * n);
  for (int j = 0; j < n; ++j) {
    set_bounds(glp_set_col_bnds, lp, 2 * j + 1, 0, (model.upper[j] - step_[j]) / unit);
    set_bounds(glp_set_col_bnds, lp, 2 * j + 2, 0, (step_[j] - model.lower[j]) / unit);
  }
  const double row_work = setup_searches * model.search_work() / (model.size() - n);
  for (int k = n; k < model.size(); ++k) {
    limits_.checkpoint(row_work);
    const int row = k - n + 1;
    int count = 0;
    const auto add_entry = [&](int column, double entry) {
      indices_[++count] = column;
      entries_[count] = entry;
    };
    const SparseRow normal = model.normal(k);
    for (int e = 0; e < normal.size(); ++e) {
      if (std::abs(normal.values[e]) <= negligible_entry * model.slopes[k]) continue;
      add_entry(2 * normal.columns[e] + 1, normal.values[e]);
      add_entry(2 * normal.columns[e] + 2, -normal.values[e]);
    }
    const double value = normal.dot(step_);
    // A hard row holds already, but for rounding.
    const double farthest = model.is_hard(k) ? 0 : farthest_bound / 2;
    const double lower = std::min((model.lower[k] - value) / unit, farthest);
    const double upper = std::max((model.upper[k] - value) / unit, -farthest);
    set_bounds(glp_set_row_bnds, lp, row, lower, upper);
    for (const bool for_lower : {true, false}) {
      if (std::isinf(for_lower ? lower : upper) || model.is_hard(k)) continue;
      const int column = glp_add_cols(lp, 1);
      glp_set_col_bnds(lp, column, GLP_LO, 0, 0);
      glp_set_obj_coef(lp, column, 1);
      add_entry(column, for_lower ? 1 : -1);
      if (for_lower ? lower > 0 : upper < 0) {
        glp_set_col_stat(lp, column, GLP_BS);
        glp_set_row_stat(lp, row, for_lower ? GLP_NL : GLP_NU);
      }
    }
    glp_set_mat_row(lp, row, count, indices_.data(), entries_.data());
  }

  if (keeps_bases_ && !generation_) load_basis(lp, basis_);
  if (!run_simplex(lp, model, limits_)) {
    basis_.clear();
    return false;
  }
  if (keeps_bases_) save_basis(lp, basis_);
  for (int j = 0; j < n; ++j) {
    const double value = glp_get_col_prim(lp, 2 * j + 1) - glp_get_col_prim(lp, 2 * j + 2);
    step_[j] = std::clamp(step_[j] + unit * value, model.lower[j], model.upper[j]);
  }
  for (int i = 0; i < length(multipliers_); ++i) multipliers_[i] = -glp_get_row_dual(lp, i + 1);
  return true;
}

}  // namespace weir
