#include "subproblem/linearization.h"

#include <numeric>

namespace weir {

Linearization::Linearization(int variables, int constraints)
    : n(variables),
      lower(n + constraints),
      upper(n + constraints),
      slopes(n + constraints, 1),
      noise(n + constraints),
      room_below(n),
      room_above(n),
      weights(n, 1),
      hard(n + constraints),
      indices_(n) {
  std::iota(indices_.begin(), indices_.end(), 0);
  std::fill_n(hard.begin(), n, true);
}

void Linearization::move_to(const ScaledProblem& problem, const Point& point) {
  // The rounding error of a row, relative to the sizes of its value and its linear terms.
  constexpr double roundings = 16 * epsilon;
  gradient = point.gradient;
  jacobian = &point.jacobian;
  for (int k = 0; k < size(); ++k) lower[k] = problem.lower()[k] - point.values[k];
  for (int k = 0; k < size(); ++k) upper[k] = problem.upper()[k] - point.values[k];
  for (int j = 0; j < n; ++j) noise[j] = 2 * roundings * std::abs(point.values[j]);
  for (int j = 0; j < n; ++j) weights[j] = larger_of(1.0, std::abs(point.values[j]));
  copy(View(lower).first(n), room_below);
  copy(View(upper).first(n), room_above);
  std::fill(hard.begin() + n, hard.end(), false);
  for (int k = n; problem.keeps_linear_rows() && k < size(); ++k) hard[k] = problem.is_hard(k);
  for (int k = n; k < size(); ++k) {
    double terms = 0;
    if (measures_equalities || lower[k] < upper[k]) {
      const SparseRow row = jacobian->row(k - n);
      slopes[k] = max_norm(row.values);
      terms = row.absolute_dot(point.x());
    }
    noise[k] = roundings * (std::abs(point.values[k]) + terms);
  }
}

void Linearization::move_to(const Evaluator& evaluator, const Point& point) {
  move_to(evaluator.problem(), point);
  if (!evaluator.trial_region().has_singular_bounds()) return;
  for (int j = 0; j < n; ++j) {
    const double fraction = evaluator.trial_region().fraction_to_bounds(j);
    room_below[j] = lower[j] *= fraction;
    room_above[j] = upper[j] *= fraction;
  }
}

void Linearization::take_variables(const Linearization& other) {
  gradient = other.gradient;
  for (const auto member :
       {&Linearization::lower, &Linearization::upper, &Linearization::slopes, &Linearization::noise,
        &Linearization::room_below, &Linearization::room_above, &Linearization::weights})
    (this->*member).assign((other.*member).begin(), (other.*member).begin() + n);
  hard.resize(n);
}

void Linearization::set_radius(double radius) {
  for (int j = 0; j < n; ++j) {
    lower[j] = larger_of(room_below[j], -radius * weights[j]);
    upper[j] = -larger_of(-room_above[j], -radius * weights[j]);
  }
}

void Linearization::correct_rows(const ScaledProblem& problem, const Point& trial, View step) {
  for (int k = n; k < size(); ++k) {
    const double value = trial.values[k] - normal(k).dot(step);
    lower[k] = problem.lower()[k] - value;
    upper[k] = problem.upper()[k] - value;
  }
}

double Linearization::norm(View step) const {
  return fold(
      n, [&](auto read) { return absolute(read(step)) / read(weights); }, larger_of);
}

double Linearization::violation() const {
  double sum = 0;
  for (int k = n; k < size(); ++k) sum += excess(0, lower[k], upper[k]);
  return sum;
}

// Row by row, and without subtracting violations where a row stays on its side, so that a small
// decrease of a large violation is not lost to rounding.
double Linearization::violation_decrease(View step) const {
  double decrease = 0;
  for (int k = n; k < size(); ++k) {
    const double change = normal(k).dot(step);
    if (lower[k] > std::max(0.0, change)) {
      decrease += change;
    } else if (upper[k] < std::min(0.0, change)) {
      decrease -= change;
    } else {
      decrease += excess(0, lower[k], upper[k]) - excess(change, lower[k], upper[k]);
    }
  }
  return decrease;
}

}  // namespace weir
