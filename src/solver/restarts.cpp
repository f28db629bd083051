#include "solver/restarts.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "problem/perturb.h"
#include "solver/start.h"

namespace weir {
namespace {

// How far a restart moves, as a share of each variable's size.
constexpr double near_share = 0.1;            // near_best, and downhill from huge multipliers
constexpr double around_share = 1;            // around_start, and off a vanishing product
constexpr double plateau_probe_share = 1e-2;  // to see whether the objective is flat
// Every second start around the first is this many times as far away.
constexpr double around_growth = 2;
// From::ahead extrapolates by this many times the best point's last move.
constexpr double first_extrapolation = 3;
// After a try that gains nothing, the factor is divided by this.
constexpr double extrapolation_cut = 3;
// Below this factor, extrapolation is given up.
constexpr double least_extrapolation = 0.2;
// A move or a Jacobian entry up to this, in the scaled units, is zero but for rounding.
constexpr double step_rounding = 1e-14;
// A change of the objective up to this share of it may be rounding.
constexpr double objective_rounding = 1e-14;

}  // namespace

Restarts::Restarts(const Oracles& oracles, const Examiner& examiner, const Record& record)
    : problem_(oracles.problem),
      evaluator_(oracles.evaluator),

      examiner_(examiner),
      record_(record),
      start_(oracles.problem.stated().n) {}

void Restarts::set_start(const Point& start, bool has_multipliers) {
  for (int j = 0; j < problem_.n(); ++j)
    start_[problem_.caller_index(j)] = start.values[j] / problem_.scaling().factors[j];
  has_multipliers_ = has_multipliers;
}

void Restarts::move_away(double share, int seed, Point& point) const {
  perturb(problem_.lower(), problem_.upper(), share, seed, point.x());
}

bool Restarts::move_to(Attempt::From from, int earlier_tries, Point& point) {
  using enum Attempt::From;
  const View best_values = examiner_.candidates().best().values;
  const int seed = first_mixed_seed + earlier_tries;
  switch (from) {
    case start:
      problem_.load(start_, point.x());
      return evaluator_.evaluate_with_derivatives(point);
    case around_start:
      problem_.load(start_, point.x());
      move_away(around_share * std::pow(around_growth, earlier_tries / 2), seed, point);
      break;
    case last_iterate:
      problem_.load(record_.solution.values, point.x());
      break;
    case best:
      problem_.load(best_values, point.x());
      break;
    case ahead:
      if (!move_ahead(earlier_tries, point)) return false;
      break;
    case near_best:
      problem_.load(best_values, point.x());
      move_away(near_share, 0, point);
      break;
    case lower_point:
      copy(examiner_.lower_point(), point.x());
      break;
    case off_plateau:
      return move_off_plateau(point);
    case near_optimum:
      if (!move_near_optimum(point)) return false;
      break;
  }
  evaluator_.refine_differences();
  return evaluator_.evaluate_with_derivatives(point);
}

// The first try has no move to extrapolate yet, and starts at the best point itself.
bool Restarts::move_ahead(int earlier_tries, Point& point) {
  if (!examiner_.candidates().has_been_feasible()) return false;
  const View best = View(examiner_.candidates().best().values).first(start_.size());
  if (earlier_tries > 0 && std::ranges::equal(best, last_best_)) {
    extrapolation_ /= extrapolation_cut;
    if (extrapolation_ < least_extrapolation || max_norm(last_move_) == 0) return false;
  } else {
    last_move_.assign(best.size(), 0);
    for (int j = 0; earlier_tries > 0 && j < length(best); ++j)
      last_move_[j] = best[j] - last_best_[j];
    last_best_.assign(best.begin(), best.end());
    extrapolation_ = first_extrapolation;
  }
  Vector ahead = last_best_;
  add_scaled(ahead, extrapolation_, last_move_);
  problem_.load(ahead, point.x());
  return true;
}

// Where active constraints are tangent, the multipliers grow without limit and can cancel any
// gradient, so a point passes for a KKT point although the objective falls beyond it.
bool Restarts::move_near_optimum(Point& point) {
  problem_.load(examiner_.candidates().optimal.solution.values, point.x());
  if (examiner_.optimum_has_huge_multipliers()) {
    if (!evaluator_.evaluate_with_derivatives(point)) return false;
    move_downhill(problem_, near_share, point);
    return true;
  }
  const bool is_degenerate = examiner_.optimum_has_doubtful_curvature() ||
                             (!has_multipliers_ && has_vanishing_product(point));
  if (!is_degenerate) return false;
  move_away(around_share, 0, point);
  return true;
}

// Products of variables vanish, with their derivatives, where a modeller leaves them all at zero.
// It shows in a variable that is still on the bound where it started, with no multiplier: either
// the start was itself a KKT point, or the variable has lost its slope in an active row.
bool Restarts::has_vanishing_product(Point& point) {
  const Problem& stated = problem_.stated();
  const Solution& optimum = examiner_.candidates().optimal.solution;
  const auto is_unmoved = [&](int j) {
    return std::abs(optimum.values[j] - start_[j]) * record_.scaling[j] <= step_rounding;
  };
  const auto is_left_on_bound = [&](int j) {
    return (start_[j] == stated.lower[j] || start_[j] == stated.upper[j]) && is_unmoved(j) &&
           optimum.multipliers[j] == 0;
  };
  if (std::ranges::none_of(problem_.structure().free, is_left_on_bound)) return false;
  if (std::ranges::all_of(problem_.structure().free, is_unmoved)) return true;
  if (!evaluator_.evaluate_with_derivatives(point)) return false;
  bool vanishes = false;
  point.jacobian.for_each([&](int i, int j, double value) {
    vanishes = vanishes || (std::abs(value) <= step_rounding &&
                            optimum.multipliers[problem_.caller_index(problem_.n() + i)] != 0 &&
                            is_left_on_bound(problem_.caller_index(j)));
  });
  return vanishes;
}

// Moves the variables whose slopes have faded. At a strict minimum the objective or the violation
// then rises. If the objective falls, the solve goes on from there. If it stays, a long step may
// have jumped over the minimum and onto a plateau, so the solve begins again.
bool Restarts::move_off_plateau(Point& point) {
  const FadedSlopes& slopes = examiner_.faded_slopes();
  if (has_multipliers_ || !slopes.has_any_faded()) return false;
  const Solution& best = examiner_.candidates().best();
  problem_.load(best.values, point.x());
  const Vector flat = point.values;
  move_away(plateau_probe_share, 0, point);
  for (int j = 0; j < problem_.n(); ++j) {
    if (!slopes.has_faded(j)) point.values[j] = flat[j];
  }
  if (!evaluator_.evaluate(point) ||
      point.violation > examiner_.candidates().violation_of(best) + problem_.options().tol)
    return false;
  const double before = best.cost() * std::abs(problem_.scaling().objective);
  const double uncertainty = objective_rounding * std::abs(before) + evaluator_.noise().allowance();
  if (point.objective > before + uncertainty) return false;
  if (point.objective >= before - uncertainty) problem_.load(start_, point.x());
  return evaluator_.evaluate_with_derivatives(point);
}

}  // namespace weir
