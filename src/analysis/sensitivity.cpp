#include "analysis/sensitivity.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/derivative_accuracy.h"
#include "hessian/differenced.h"
#include "linalg/complementarity.h"

namespace weir {
namespace {

// A parameter's bounds are opened by this share of its size, as room for differences. The size is
// its absolute value, or 1 at zero.
constexpr double parameter_room = 1e-4;
// A size below 1 is raised by this factor until a move across that room changes some function
// clearly.
constexpr double size_growth = 10;
// A function changes clearly by more than this share of max(1, |value|).
constexpr double noticed_share = 3e-6;
// The most such tries over all parameters, since each takes an evaluation.
constexpr int most_size_tries = 1000;
// The most evaluations of given first derivatives for a differenced Hessian.
constexpr int most_probes = 4000;
// The most variables for a Hessian from differences of values alone.
constexpr int most_variables_from_values = 300;

// A bound is weakly active if its relative gap and multiplier (see find_active_set()) are both
// below this.
constexpr double weak_share = 1e-7;
// A barrier method leaves both near sqrt(mu), so they may be up to this if they are of like size.
constexpr double weak_barrier_share = 3e-4;
// They are of like size within this factor.
constexpr double weak_barrier_factor = 1e2;
// A step closes a gap if it covers this share of it.
constexpr double closed_share = 0.5;
// A step leaves or crosses a weak bound if it changes the gap by more than this share of its norm.
constexpr double moved_share = 1e-7;
// The LCP's tolerance, relative to its largest first residual.
constexpr double weak_tolerance = 1e-9;

// The Hessian's relative error is at least this many times the stationarity residual, since the
// point and the multipliers are inexact.
constexpr double stationarity_factor = 30;
// That residual leaves out what may be rounding, up to about this much.
constexpr double rounded_stationarity = 1e-11;

// Whether the objective or a constraint changes clearly when variable j of the solution moves so
// far.
bool is_noticed(Callbacks& callbacks, const Solution& solution, int n, int j, double move) {
  Vector x(solution.values.begin(), solution.values.begin() + n);
  x[j] += move;
  const auto differs = [](const Vector* after, View before) {
    for (int i = 0; after != nullptr && i < length(before); ++i) {
      if (!(std::abs((*after)[i] - before[i]) <=
            noticed_share * std::max(1.0, std::abs(before[i]))))
        return true;
    }
    return after == nullptr;
  };
  const View objective =
      solution.residuals.empty() ? View(&solution.objective, 1) : solution.residuals;
  return differs(callbacks.objective(x), objective) ||
         differs(callbacks.constraints(x), View(solution.values).subspan(n));
}

[[noreturn]] void refuse_sensitivity(Status status, const auto&... cause) {
  throw Error(status, concat("there is no sensitivity, since ", cause...));
}

}  // namespace

Sensitivity::Sensitivity(const Problem& solved, const Record& record, Limits& limits,
                         const Host& host, void* user_data)
    : problem_(solved), caller_(problem_, limits) {
  problem_.linear.clear();
  problem_.options.hessian_constant = false;
  Callbacks& callbacks = caller_.callbacks;
  callbacks.begin_solve(host, user_data);
  Scaling scaling{record.solution.objective_scaling, record.scaling};
  free_parameters(record.solution, scaling);
  Positions positions;
  callbacks.read_patterns(positions);
  caller_.linear.forget();
  caller_.presolve.undo();
  scaled_ =
      std::make_unique<ScaledProblem>(problem_, caller_.linear, caller_.presolve,
                                      Structure(problem_, caller_.presolve.reduction(), positions));
  evaluate(record.solution, scaling);
  find_active_set(solved);

  const double of_hessian = problem_.uses_hessian()       ? derivative_accuracy::given
                            : scaled_->uses_differences() ? derivative_accuracy::twice_differenced
                                                          : derivative_accuracy::differenced;
  const ActiveKkt::Accuracy accuracy{
      std::max(of_hessian, stationarity_factor * (record.solution.error.relative.stationarity +
                                                  rounded_stationarity)),
      problem_.uses_jacobian() ? derivative_accuracy::given : derivative_accuracy::differenced};
  kkt_ = std::make_unique<ActiveKkt>(*scaled_, point_, is_held_, accuracy);
  for (Vector* each : {&changes_, &step_, &multiplier_changes_}) each->resize(scaled_->size());
  if (!kkt_->defect()) add_bounds_that_a_barrier_keeps_off();
  overshoots_.resize(weak_.size());
  weak_multipliers_.resize(weak_.size());
}

// Opens each fixed variable's bounds a little, without letting it change sign, and scales it by its
// size.
void Sensitivity::free_parameters(const Solution& solution, Scaling& scaling) {
  int tries = problem_.uses_hessian() ? most_size_tries : 0;
  for (int j = 0; j < problem_.n; ++j) {
    const double value = problem_.lower[j];
    if (value < problem_.upper[j]) continue;
    double size = value == 0 ? 1 : std::abs(value);
    while (size * size_growth <= 1 && ++tries <= most_size_tries &&
           !is_noticed(caller_.callbacks, solution, problem_.n, j,
                       std::copysign(parameter_room * size, value)))
      size *= size_growth;
    const double room = parameter_room * size;
    problem_.lower[j] = value > 0 ? std::max(value - room, value / 2) : value - room;
    problem_.upper[j] = value < 0 ? std::min(value + room, value / 2) : value + room;
    scaling.factors[j] = std::ldexp(1.0, -std::ilogb(size));
  }
}

void Sensitivity::evaluate(const Solution& solution, const Scaling& scaling) {
  ScaledProblem& scaled = *scaled_;
  scaled.begin_solve();
  scaled.set_scaling(scaling);
  Evaluator evaluator(scaled, caller_);
  SecondDerivatives hessians(evaluator);
  const Oracles oracles{scaled, evaluator, hessians};
  evaluator.begin_solve();
  hessians.begin_solve(false);
  evaluator.refine_differences();
  point_ = hessians.make_iterate();
  multipliers_.resize(scaled.size());
  scaled.load(solution.values, point_.x());
  evaluator.load_multipliers(solution.multipliers, multipliers_);
  if (!evaluator.evaluate_with_derivatives(point_))
    refuse_sensitivity(Status::evaluation_failed, evaluator.last_failure());

  if (!hessians.is_exact() && scaled.n() > 0) {
    if (evaluator.noise().is_significant() &&
        evaluator.noise().in_lagrangian() > derivative_accuracy::given)
      refuse_sensitivity(Status::no_sensitivity,
                         "the functions are too noisy for second differences");
    std::unique_ptr<DifferencedHessian> source;
    if (!scaled.uses_differences()) {
      source = DifferencedHessian::find(oracles, point_, most_probes);
    } else if (scaled.n() <= most_variables_from_values) {
      source = std::make_unique<DifferencedHessian>(oracles, all_coupled(scaled.n()));
    }
    if (!source)
      refuse_sensitivity(Status::too_large,
                         "the Hessian would take too many differences; give more derivatives");
    DifferencedHessian::install(oracles, std::move(source));
    hessians.clear(point_.hessian);
  }
  if (scaled.n() > 0 && !hessians.evaluate(point_, multipliers_))
    refuse_sensitivity(Status::evaluation_failed, evaluator.last_failure());
  // The Hessian outlives the plan that its pattern belongs to.
  hessian_pattern_ = hessians.pattern();
  point_.hessian.lower.pattern = &hessian_pattern_;
}

// Compares each bound's relative gap with its strength: the largest share that its multiplier has
// in the terms of an entry of the Lagrangian's gradient. Those terms include |H| sizes, so both
// numbers measure a relative move of x.
void Sensitivity::find_active_set(const Problem& solved) {
  const ScaledProblem& scaled = *scaled_;
  const int n = scaled.n();
  Vector sizes(n);
  Vector terms(n);
  for (int j = 0; j < n; ++j) {
    sizes[j] = std::max(1.0, std::abs(point_.values[j]));
    terms[j] = std::abs(point_.gradient[j]);
  }
  point_.jacobian.for_each(
      [&](int i, int j, double value) { terms[j] += std::abs(value * multipliers_[n + i]); });
  point_.hessian.lower.for_each([&](int i, int j, double value) {
    terms[i] += std::abs(value) * sizes[j];
    if (i != j) terms[j] += std::abs(value) * sizes[i];
  });

  is_held_.resize(scaled.size());
  sides_.resize(scaled.size());
  const double one = 1;
  for (int k = 0; k < scaled.size(); ++k) {
    const double above = scaled.upper()[k] - point_.values[k];
    const double below = point_.values[k] - scaled.lower()[k];
    const bool is_equality = solved.lower[k] == solved.upper[k];
    sides_[k] = (is_equality ? !std::signbit(multipliers_[k]) : above < below) ? 1 : -1;
    const SparseRow normal = k < n ? SparseRow{{&k, 1}, {&one, 1}} : point_.jacobian.row(k - n);
    const double distance = std::min(above, below);
    const double gap = distance > 0 ? distance / normal.absolute_dot(sizes) : 0;
    double strength = 0;
    for (int e = 0; e < normal.size(); ++e) {
      const double own = sides_[k] * multipliers_[k] * std::abs(normal.values[e]);
      if (own > 0) strength = std::max(strength, own / std::max(own, terms[normal.columns[e]]));
    }
    const auto [least, most] = std::minmax(gap, strength);
    const bool is_weak =
        most <= weak_share || (most <= weak_barrier_share && most <= weak_barrier_factor * least);
    is_held_[k] = is_equality || (!is_weak && strength > gap);
    if (!is_equality && is_weak) weak_.push_back(k);
  }
}

// Where the Hessian is ill-conditioned, a barrier stays far from a weakly active bound. Such a
// bound shows in Newton's step to the point at which only the held indices have multipliers: the
// step closes its gap.
void Sensitivity::add_bounds_that_a_barrier_keeps_off() {
  const ScaledProblem& scaled = *scaled_;
  fill(step_, 0);
  for (int k = 0; k < scaled.size(); ++k) {
    if (!is_held_[k]) add_normal(k, multipliers_[k], step_);
  }
  if (max_norm(step_) == 0 || !kkt_->solve(step_)) return;
  const std::vector<int> known = weak_;
  for (int k = 0; k < scaled.size(); ++k) {
    const double gap =
        std::abs((sides_[k] > 0 ? scaled.upper() : scaled.lower())[k] - point_.values[k]);
    if (!is_held_[k] && sides_[k] * rate_of(k, step_) >= closed_share * gap && gap < infinity &&
        !std::ranges::binary_search(known, k))
      weak_.push_back(k);
  }
}

// The first-order change of variable or row k along the step.
double Sensitivity::rate_of(int k, View step) const {
  return k < scaled_->n() ? step[k] : point_.jacobian.row(k - scaled_->n()).dot(step);
}

void Sensitivity::add_normal(int k, double factor, Span stacked) const {
  if (k < scaled_->n()) return void(stacked[k] += factor);
  point_.jacobian.row(k - scaled_->n()).add_to(stacked, factor);
}

// Leaves in step_ the step of all variables, and the change of the held rows' multipliers. Returns
// false if there is none.
bool Sensitivity::find_step() {
  const int n = scaled_->n();
  Vector& held = multiplier_changes_;
  for (int j = 0; j < n; ++j) held[j] = is_held_[j] ? -changes_[j] : 0;
  fill(step_, 0);
  if (max_norm(View(held).first(n)) > 0) {
    point_.hessian.lower.multiply_symmetric(held, Span(step_).first(n));
    point_.jacobian.multiply(held, Span(step_).subspan(n));
  }
  add_scaled(Span(step_).subspan(n), 1, View(changes_).subspan(n));
  for (int w = 0; w < length(weak_); ++w) add_normal(weak_[w], -signed_multiplier(w), step_);
  const bool is_solved = kkt_->solve(step_);
  add_scaled(Span(step_).first(n), -1, held);
  return is_solved;
}

// Solves the LCP for the multipliers that keep the step from crossing any weak bound. If that
// fails, returns the index of a bound that is still crossed.
std::optional<int> Sensitivity::hold_weak_bounds() {
  Vector response(scaled_->size());
  // The change of the weak gaps that these multipliers cause.
  const auto multiply = [&](View multipliers, Span gaps) {
    fill(response, 0);
    for (int w = 0; w < length(weak_); ++w)
      add_normal(weak_[w], sides_[weak_[w]] * multipliers[w], response);
    kkt_->solve(response);
    for (int w = 0; w < length(weak_); ++w)
      gaps[w] = sides_[weak_[w]] * rate_of(weak_[w], response);
  };
  const std::optional<int> crossed = solve_complementarity(
      {multiply, overshoots_, derivative_accuracy::given * derivative_accuracy::given,
       weak_tolerance * max_norm(overshoots_)},
      weak_multipliers_);
  return crossed ? std::optional(weak_[*crossed]) : std::nullopt;
}

// The multipliers of the held variables balance what is left of the Lagrangian's gradient.
void Sensitivity::find_multiplier_changes() {
  const int n = scaled_->n();
  const Span rows = Span(multiplier_changes_).subspan(n);
  const Span variables = Span(multiplier_changes_).first(n);
  copy(View(step_).subspan(n), rows);
  for (int w = 0; w < length(weak_); ++w) {
    if (weak_[w] >= n) rows[weak_[w] - n] = signed_multiplier(w);
  }
  point_.hessian.lower.multiply_symmetric(step_, variables);
  point_.jacobian.add_transposed_product(rows, variables);
  for (int j = 0; j < n; ++j) variables[j] = is_held_[j] ? -variables[j] : 0;
  for (int w = 0; w < length(weak_); ++w) {
    if (weak_[w] < n) variables[weak_[w]] = signed_multiplier(w);
  }
}

void Sensitivity::describe(const ActiveKkt::Defect& defect, Line& message) const {
  const Line item = problem_.label(defect.index);
  switch (defect.kind) {
    case ActiveKkt::Defect::Kind::dependent_rows:
      message << item.view()
              << " depends on the other active constraints and bounds, so the multipliers are not "
                 "unique";
      break;
    case ActiveKkt::Defect::Kind::zero_curvature:
      message << "the reduced Hessian is singular: the solution is not unique, most of all in "
              << item.view();
      break;
    case ActiveKkt::Defect::Kind::not_a_minimum:
      message << "the reduced Hessian is indefinite: the point is a saddle, and no strict minimum";
      break;
  }
}

Status Sensitivity::answer(View changes, Line& message) {
  message.clear();
  const std::optional<ActiveKkt::Defect>& defect = kkt_->defect();
  if (defect) describe(*defect, message);
  if (defect && defect->kind == ActiveKkt::Defect::Kind::not_a_minimum)
    return Status::no_sensitivity;
  const Scaling& scaling = scaled_->scaling();
  for (int k = 0; k < scaled_->size(); ++k) changes_[k] = scaling.factors[k] * changes[k];
  fill(weak_multipliers_, 0);
  if (!find_step()) {
    message << "; this change has no first-order answer";
    return Status::no_sensitivity;
  }

  const double least_move = moved_share * max_norm(variables());
  for (int w = 0; w < length(weak_); ++w) {
    const int k = weak_[w];
    const double slope =
        k < scaled_->n() ? 1 : max_norm(point_.jacobian.row(k - scaled_->n()).values);
    overshoots_[w] = sides_[k] * (rate_of(k, step_) - changes_[k]);
    if (std::abs(overshoots_[w]) <= least_move * slope) overshoots_[w] = 0;
  }
  const auto moved = std::ranges::max_element(overshoots_, {}, absolute);
  const bool is_one_sided = moved != overshoots_.end() && *moved != 0;
  if (is_one_sided) {
    if (defect) message << "; ";
    const Line item = problem_.label(weak_[moved - overshoots_.begin()]);
    if (const std::optional<int> crossed = hold_weak_bounds()) {
      message << problem_.label(*crossed).view()
              << " is weakly active, and no first-order step keeps its bound";
      return Status::no_sensitivity;
    }
    find_step();
    message << item.view()
            << " is on its bound with a zero multiplier, so the answer holds only in the direction "
               "given";
  }

  find_multiplier_changes();
  for (int k = 0; k < scaled_->size(); ++k) {
    step_[k] /= scaling.factors[k];
    multiplier_changes_[k] *= scaling.factors[k] / scaling.objective;
  }
  return defect ? Status::not_unique : is_one_sided ? Status::one_sided : Status::optimal;
}

}  // namespace weir
