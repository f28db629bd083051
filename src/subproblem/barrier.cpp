#include "subproblem/barrier.h"

#include <utility>

namespace weir {
namespace {

// The barrier gains damping * gap for a one-sided bound. Without that, it is unbounded below along
// a variable that the objective does not depend on.
constexpr double one_sided_damping = 1e-4;
// The share by which the slack of a hard row is pushed inside its bounds.
constexpr double hard_row_push = 1e-9;
// A slack's bound is relaxed by this share of the tolerance, relative to the bound's size.
constexpr double relaxation_share = 0.1;
// A looser tolerance than this does not widen the relaxation.
constexpr double loosest_relaxation_tolerance = 1e-8;
// Each product gap * dual stays in [mu / this, mu * this]. It is the paper's m_Sigma.
constexpr double product_band = 1e10;
// A gap below this share of |bound| loses too many digits in value - bound, and is updated instead.
constexpr double least_measurable_gap = 1e-10;
// Keeps an updated gap positive, and dual / gap finite.
constexpr double least_gap = 1e-100;

// The least dual regularization, over mu.
constexpr double dual_proximal_weight = 1e-10;
// Beyond that, it lets a row's residual change its multiplier by this many times the
// size of the multipliers.
constexpr double multiplier_growth = 100;
// The floor on that size.
constexpr double least_multiplier_size = 1e-3;
// The cap on regularization * size, which would otherwise distort steps far from a solution.
constexpr double largest_conflict = 1e-6;

}  // namespace

Barrier::Barrier(const Oracles& oracles, KktSystem& kkt_system)
    : system(kkt_system),
      problem_(oracles.problem),
      evaluator_(oracles.evaluator),
      diagonal_(oracles.problem.size()),
      gradient_(oracles.problem.size()) {
  sigmas_.reserve(most_bounds());
}

BarrierPoint Barrier::make_point() const {
  BarrierPoint point;
  point.values.reserve(problem_.size());
  point.multipliers.reserve(problem_.size());
  point.gaps.reserve(most_bounds());
  point.duals.reserve(most_bounds());
  return point;
}

BarrierResiduals Barrier::make_residuals() const {
  BarrierResiduals residuals;
  residuals.rows.reserve(problem_.m());
  residuals.gradient.reserve(problem_.size());
  return residuals;
}

void Barrier::reset(bool warm) {
  system.reset(warm);
  sides_.clear();
  for (int k = 0; k < problem_.size(); ++k) {
    if (problem_.is_equality(k)) continue;
    const double lower = problem_.lower()[k];
    const double upper = problem_.upper()[k];
    const auto relaxation = [&](double bound) {
      const double unit = std::min(1.0, problem_.scaling().factors[k]);
      return k < problem_.n() ? 0
                              : relaxation_share *
                                    std::min(problem_.options().tol, loosest_relaxation_tolerance) *
                                    std::max(unit, std::abs(bound));
    };
    if (lower > -infinity) sides_.push_back({lower - relaxation(lower), k, 1, upper == infinity});
    if (upper < infinity) sides_.push_back({upper + relaxation(upper), k, -1, lower == -infinity});
  }
}

bool Barrier::shrink_relaxation(BarrierPoint& at, double kept_share) {
  bool has_moved = false;
  for (int b = 0; b < bounds(); ++b) {
    Side& side = sides_[b];
    const double own = (side.sign > 0 ? problem_.lower() : problem_.upper())[side.index];
    const double move = (1 - kept_share) * (own - side.bound);
    side.bound += move;
    has_moved = has_moved || move != 0;
    if (at.gaps[b] < 2 * std::abs(move)) {
      at.values[side.index] += move;
    } else {
      at.gaps[b] -= std::abs(move);
    }
  }
  return has_moved;
}

void Barrier::push_inside(Span stacked_values, int first, int end, double share) const {
  for (int k = first; k < end; ++k) {
    const double lower = problem_.lower()[k];
    const double upper = problem_.upper()[k];
    const double own_share = k >= problem_.n() && problem_.is_hard(k) ? hard_row_push : share;
    const auto margin = [&](double bound) {
      return own_share * std::min(std::max(1.0, std::abs(bound)), upper - lower);
    };
    double& value = stacked_values[k];
    if (lower > -infinity) value = std::max(value, lower + margin(lower));
    if (upper < infinity) value = std::min(value, upper - margin(upper));
  }
}

void Barrier::move_inside(Point& point, double share, Point& spare) const {
  spare.values = point.values;
  push_inside(spare.values, 0, problem_.n(), share);
  if (spare.values != point.values && evaluator_.evaluate_with_derivatives(spare))
    std::swap(point, spare);
}

void Barrier::keep_away(Span stacked_values, double distance) const {
  for (const Side& side : sides_) {
    const double box = problem_.upper()[side.index] - problem_.lower()[side.index];
    const double least = std::min(distance, box / 2);
    double& value = stacked_values[side.index];
    if (side.sign * (value - side.bound) < least) value = side.bound + side.sign * least;
  }
}

void Barrier::measure_gaps(BarrierPoint& at) const {
  for (int b = 0; b < bounds(); ++b)
    at.gaps[b] = sides_[b].sign * (at.values[sides_[b].index] - sides_[b].bound);
}

void Barrier::align_with_gaps(BarrierPoint& at) const {
  for (int b = 0; b < bounds(); ++b) {
    const Side& side = sides_[b];
    double& value = at.values[side.index];
    const double measured = side.sign * (value - side.bound);
    if (at.gaps[b] <= std::abs(value) || measured <= 0) {
      value = side.bound + side.sign * at.gaps[b];
    } else {
      at.gaps[b] = measured;
    }
  }
}

void Barrier::center(BarrierPoint& at, double mu) const {
  at.multipliers.resize(problem_.size());
  at.gaps.resize(bounds());
  at.duals.resize(bounds());
  for (int b = 0; b < bounds(); ++b) {
    const Side& side = sides_[b];
    const double least = epsilon * std::max(std::abs(side.bound), epsilon);
    at.gaps[b] = std::max(side.sign * (at.values[side.index] - side.bound), least);
    at.duals[b] = mu / at.gaps[b];
  }
}

void Barrier::adopt_multipliers(BarrierPoint& at, View multipliers) const {
  for (int b = 0; b < bounds(); ++b) {
    at.duals[b] = std::max(at.duals[b], -sides_[b].sign * multipliers[sides_[b].index]);
  }
}

void Barrier::update_bound_multipliers(BarrierPoint& at) const {
  fill(Span(at.multipliers).first(problem_.n()), 0);
  for (int b = 0; b < bounds() && sides_[b].index < problem_.n(); ++b) {
    at.multipliers[sides_[b].index] -= sides_[b].sign * at.duals[b];
  }
}

// The logarithm of a product is cheaper than a sum of logarithms, so gaps are taken in runs.
double Barrier::value(const BarrierPoint& at) const {
  // A run ends when its product leaves this range, well before underflow or overflow.
  constexpr double least_product = 1e-100;
  constexpr double largest_product = 1e100;
  double sum = 0;
  double product = 1;
  for (int b = 0; b < bounds(); ++b) {
    product *= at.gaps[b];
    if (sides_[b].one_sided) sum += one_sided_damping * at.gaps[b];
    if (product < least_product || product > largest_product) {
      sum -= std::log(product);
      product = 1;
    }
  }
  return sum - std::log(product);
}

double Barrier::slope(const BarrierPoint& at, const BarrierPoint& step) const {
  double sum = 0;
  for (int b = 0; b < bounds(); ++b)
    sum += step.gaps[b] * ((sides_[b].one_sided ? one_sided_damping : 0) - 1 / at.gaps[b]);
  return sum;
}

double Barrier::mean_product(const BarrierPoint& at) const {
  return dot(at.gaps, at.duals) / std::max(bounds(), 1);
}

void Barrier::row_residuals(const Point& point, const BarrierPoint& at, Vector& residuals) const {
  const int n = problem_.n();
  residuals.resize(problem_.m());
  for (int i = 0; i < length(residuals); ++i) residuals[i] = point.values[n + i] - at.values[n + i];
}

void Barrier::find_lagrangian_gradient(const Point& point, const BarrierPoint& at, View gradient,
                                       Vector& result) const {
  const int n = problem_.n();
  result.assign(gradient.begin(), gradient.end());
  result.resize(problem_.size());
  point.jacobian.add_transposed_product(View(at.multipliers).subspan(n), result);
  for (int k = n; k < length(result); ++k)
    result[k] = problem_.is_equality(k) ? 0 : -at.multipliers[k];
}

void Barrier::measure(const Point& point, const BarrierPoint& at, BarrierResiduals& residuals) {
  row_residuals(point, at, residuals.rows);
  find_lagrangian_gradient(point, at, point.gradient, residuals.gradient);
  gradient_ = residuals.gradient;
  for (int b = 0; b < bounds(); ++b) gradient_[sides_[b].index] -= sides_[b].sign * at.duals[b];
  residuals.primal = max_norm(residuals.rows);
  residuals.dual = max_norm(gradient_);
}

// The dual and complementarity errors are divided by max(1, mean multiplier / ordinary_multiplier),
// since their rounding errors grow with the multipliers.
double Barrier::error(const BarrierResiduals& residuals, const BarrierPoint& at, double mu) const {
  constexpr double ordinary_multiplier = 100;
  const double total = one_norm(View(at.multipliers).subspan(problem_.n())) + one_norm(at.duals);
  const double mean = total / std::max(problem_.m() + bounds(), 1);
  const auto off_center = [&](auto read) { return absolute(read(at.gaps) * read(at.duals) - mu); };
  const double dual = std::max(residuals.dual, fold(at.gaps.size(), off_center, larger_of));
  return std::max(residuals.primal, dual / std::max(1.0, mean / ordinary_multiplier));
}

bool Barrier::least_squares_multipliers(const Point& point, BarrierPoint& at) {
  Vector& unknowns = at.multipliers;
  for (int k = 0; k < problem_.size(); ++k) {
    diagonal_[k] = problem_.is_equality(k) ? infinity : 1;
    unknowns[k] = k < problem_.n() ? -point.gradient[k] : 0;
  }
  for (int b = 0; b < bounds(); ++b) unknowns[sides_[b].index] += sides_[b].sign * at.duals[b];
  system.load_without_hessian(point);
  if (!system.factor_unregularized(diagonal_)) return false;
  system.solve_unrefined(unknowns);
  fill(Span(unknowns).first(problem_.n()), 0);
  return all_finite(unknowns);
}

double Barrier::dual_regularization(const Point& point, const BarrierPoint& at, double mu,
                                    double residual, double relaxed_share) const {
  const double proximal = dual_proximal_weight * mu;
  if (bounds() == 0) return proximal;
  const double conflict = std::max(residual / multiplier_growth, epsilon * max_norm(at.values));
  const double size = std::max({max_norm(at.duals), max_norm(at.multipliers),
                                max_norm(point.gradient), least_multiplier_size});
  return proximal + (std::min(conflict, largest_conflict) + relaxed_share * residual) / size;
}

View Barrier::load_diagonal(const BarrierPoint& at) {
  for (int k = 0; k < problem_.size(); ++k) diagonal_[k] = problem_.is_equality(k) ? infinity : 0;
  sigmas_.resize(bounds());
  for (int b = 0; b < bounds(); ++b) sigmas_[b] = at.duals[b] / at.gaps[b];
  for (int b = 0; b < bounds(); ++b) diagonal_[sides_[b].index] += sigmas_[b];
  return diagonal_;
}

bool Barrier::factor(const BarrierPoint& at, double gamma) {
  return system.factor(load_diagonal(at), gamma);
}

bool Barrier::factor_convex(const BarrierPoint& at, double gamma) {
  return system.factor_convex(load_diagonal(at), gamma);
}

// With r the gradient of the barrier's Lagrangian, a slack's row is (D_s + delta) ds - dy = -r_s.
bool Barrier::newton_step(const Point& point, const BarrierPoint& at, const NewtonTarget& aim,
                          BarrierPoint& step) {
  const int n = problem_.n();
  const int size = problem_.size();
  const double removed_share = 1 - aim.kept_share;
  for (int k = 0; k < size; ++k) gradient_[k] = removed_share * aim.gradient[k];
  step.values.resize(size);
  step.multipliers.resize(size);
  step.gaps.resize(bounds());
  step.duals.resize(bounds());
  Vector& wanted_duals = step.duals;
  for (int b = 0; b < length(wanted_duals); ++b) wanted_duals[b] = aim.targets[b] / at.gaps[b];
  for (int b = 0; b < bounds(); ++b) {
    const Side& side = sides_[b];
    gradient_[side.index] += side.sign * ((side.one_sided ? one_sided_damping * aim.mu : 0) +
                                          aim.kept_share * at.duals[b] - wanted_duals[b]);
  }
  Vector& unknowns = step.multipliers;
  // Solving may raise delta, on which the right-hand side depends.
  for (double delta = -1; delta != system.regularization();) {
    delta = system.regularization();
    for (int j = 0; j < n; ++j) unknowns[j] = -gradient_[j];
    for (int k = n; k < size; ++k) {
      unknowns[k] = -removed_share * aim.row_residuals[k - n];
      if (gradient_[k] != 0) unknowns[k] -= gradient_[k] / KktSystem::floored(diagonal_[k] + delta);
    }
    if (!aim.accuracy) system.solve_unrefined(unknowns);
    if (aim.accuracy && !system.solve(unknowns, *aim.accuracy)) return false;
  }
  copy(View(unknowns).first(n), step.values);
  for (int k = n; k < size; ++k) {
    // ds follows from the slack's row, or from the linearized constraint where dividing by a small
    // D_s + delta would magnify the error of dy.
    const double slack_diagonal = diagonal_[k] + system.regularization();
    if (slack_diagonal == infinity) {
      step.values[k] = 0;
    } else if (slack_diagonal >= 1) {
      step.values[k] = (unknowns[k] - gradient_[k]) / slack_diagonal;
    } else {
      step.values[k] = point.jacobian.row(k - n).dot(step.values) +
                       removed_share * aim.row_residuals[k - n] -
                       system.dual_regularization(k) * unknowns[k];
    }
  }
  for (int b = 0; b < bounds(); ++b) {
    step.gaps[b] = sides_[b].sign * step.values[sides_[b].index];
    step.duals[b] = wanted_duals[b] - sigmas_[b] * step.gaps[b] - at.duals[b];
  }
  return true;
}

double Barrier::longest_size(View positives, View changes, double fraction) {
  double size = 1;
  for (int b = 0; b < length(positives); ++b) {
    if (size * changes[b] < -fraction * positives[b]) size = -fraction * positives[b] / changes[b];
  }
  return size;
}

bool Barrier::move(const BarrierPoint& from, double size, const BarrierPoint& step,
                   BarrierPoint& to, Point& point, Expansion* expansion) const {
  advance(from, size, step, to);
  copy(View(to.values).first(problem_.n()), point.values);
  if (expansion != nullptr) return expansion->evaluate(point);
  return evaluator_.admits(point) && evaluator_.evaluate(point);
}

void Barrier::advance(const BarrierPoint& from, double size, const BarrierPoint& step,
                      BarrierPoint& to) const {
  to.values.resize(problem_.size());
  for (int k = 0; k < problem_.size(); ++k) to.values[k] = from.values[k] + size * step.values[k];
  for (int j = 0; j < problem_.n(); ++j)
    to.values[j] = std::clamp(to.values[j], problem_.lower()[j], problem_.upper()[j]);
  to.gaps.resize(bounds());
  for (int b = 0; b < bounds(); ++b) {
    const Side& side = sides_[b];
    const double gap = side.sign * (to.values[side.index] - side.bound);
    to.gaps[b] = gap > least_measurable_gap * std::abs(side.bound)
                     ? gap
                     : std::max(from.gaps[b] + size * step.gaps[b], least_gap);
  }
}

void Barrier::move_duals(const BarrierPoint& from, DualSizes sizes, const BarrierPoint& step,
                         double mu, BarrierPoint& to) const {
  to.multipliers.resize(problem_.size());
  for (int k = problem_.n(); k < problem_.size(); ++k)
    to.multipliers[k] = from.multipliers[k] + sizes.rows * step.multipliers[k];
  to.duals.resize(bounds());
  for (int b = 0; b < bounds(); ++b) {
    const double central = mu / to.gaps[b];
    to.duals[b] = std::clamp(from.duals[b] + sizes.bounds * step.duals[b],
                             central * (1 / product_band), central * product_band);
  }
}

}  // namespace weir
