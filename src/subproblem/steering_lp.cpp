#include "subproblem/steering_lp.h"

#include <glpk.h>

#include <csetjmp>
#include <thread>

namespace weir {
namespace {

// GLPK's tolerances are absolute, so the LP is stated in units of the violation, within limits.
// Beyond this many units a bound is as good as none, and would only cost digits.
constexpr double farthest_bound = 1e15;
// Entries this far below their row's largest only make bases singular.
constexpr double negligible_entry = 1e-13;

double unit_of(const Linearization& model) {
  double violation = 0;
  double reach = 0;
  for (int k = model.n; k < model.size(); ++k)
    violation += excess(0, model.lower[k], model.upper[k]);
  for (int j = 0; j < model.n; ++j) reach = std::max(reach, model.upper[j] - model.lower[j]);
  return std::max(std::min({violation, reach, 1.0}), 1e-100);
}

// Bounds that are nearly equal are made equal, or GLPK may abort on them.
void set_bounds(void (*set)(glp_prob*, int, int, double, double), glp_prob* lp, int index,
                double lower, double upper) {
  const bool has_lower = lower > -farthest_bound;
  const bool has_upper = upper < farthest_bound;
  int type = has_lower ? GLP_LO : has_upper ? GLP_UP : GLP_FR;
  if (has_lower && has_upper)
    type = upper - lower > 1e-12 * (1 + std::abs(lower)) ? GLP_DB : GLP_FX;
  set(lp, index, type, has_lower ? lower : 0, has_upper ? upper : 0);
}

}  // namespace

bool SteeringLp::solve(const Linearization& model, Span step) {
  fill(step, 0);
  if (model.n == 0 || model.size() == model.n) return true;
  Outcome outcome = solve_on_this_thread(model, step);
  if (outcome == Outcome::environment_taken) {
    std::thread([&] { outcome = solve_on_this_thread(model, step); }).join();
  }
  if (outcome == Outcome::solved && all_finite(step)) return true;
  fill(step, 0);
  return false;
}

// The long jump passes no destructor: GLPK is C, and build_and_solve holds plain values only.
SteeringLp::Outcome SteeringLp::solve_on_this_thread(const Linearization& model, Span step) {
  const int initialized = glp_init_env();
  if (initialized != 0) return initialized == 1 ? Outcome::environment_taken : Outcome::failed;
  std::jmp_buf recovery;
  volatile bool solved = false;
  if (setjmp(recovery) == 0) {
    glp_term_hook([](void*, const char*) { return 1; }, nullptr);
    glp_error_hook([](void* jump) { std::longjmp(*static_cast<std::jmp_buf*>(jump), 1); },
                   &recovery);
    solved = build_and_solve(model, step);
  }
  glp_free_env();
  return solved ? Outcome::solved : Outcome::failed;
}

// Each s_j is a rise less a fall, so that the simplex method starts from s = 0 and leaves alone
// what it does not need. A row has one elastic column for each finite bound. The starting basis
// holds those of the violated rows, and so is feasible.
bool SteeringLp::build_and_solve(const Linearization& model, Span step) {
  const int n = model.n;
  const double unit = unit_of(model);
  glp_prob* lp = glp_create_prob();
  glp_add_rows(lp, model.size() - n);
  glp_add_cols(lp, 2 * n);
  for (int j = 0; j < n; ++j) {
    set_bounds(glp_set_col_bnds, lp, 2 * j + 1, 0, model.upper[j] / unit);
    set_bounds(glp_set_col_bnds, lp, 2 * j + 2, 0, -model.lower[j] / unit);
  }
  for (int k = n; k < model.size(); ++k) {
    const int row = k - n + 1;
    int count = 0;
    const auto add_entry = [&](int column, double value) {
      indices_[++count] = column;
      entries_[count] = value;
    };
    const SparseRow normal = model.normal(k);
    for (int e = 0; e < normal.size(); ++e) {
      if (std::abs(normal.values[e]) <= negligible_entry * model.slopes[k]) continue;
      add_entry(2 * normal.columns[e] + 1, normal.values[e]);
      add_entry(2 * normal.columns[e] + 2, -normal.values[e]);
    }
    const double lower = std::min(model.lower[k] / unit, farthest_bound / 2);
    const double upper = std::max(model.upper[k] / unit, -farthest_bound / 2);
    set_bounds(glp_set_row_bnds, lp, row, lower, upper);
    for (const bool lifts : {true, false}) {
      if (std::isinf(lifts ? lower : upper)) continue;
      const int column = glp_add_cols(lp, 1);
      glp_set_col_bnds(lp, column, GLP_LO, 0, 0);
      glp_set_obj_coef(lp, column, 1);
      add_entry(column, lifts ? 1 : -1);
      if (lifts ? lower > 0 : upper < 0) {
        glp_set_col_stat(lp, column, GLP_BS);
        glp_set_row_stat(lp, row, lifts ? GLP_NL : GLP_NU);
      }
    }
    glp_set_mat_row(lp, row, count, indices_.data(), entries_.data());
  }

  glp_smcp parameters;
  glp_init_smcp(&parameters);
  parameters.msg_lev = GLP_MSG_OFF;
  parameters.tol_bnd = 1e-9;
  parameters.tol_dj = 1e-10;
  parameters.it_lim = 100 + 20 * model.size();
  if (glp_simplex(lp, &parameters) != 0 || glp_get_status(lp) != GLP_OPT) return false;
  for (int j = 0; j < n; ++j) {
    const double value = glp_get_col_prim(lp, 2 * j + 1) - glp_get_col_prim(lp, 2 * j + 2);
    step[j] = std::clamp(unit * value, model.lower[j], model.upper[j]);
  }
  return true;
}

}  // namespace weir
