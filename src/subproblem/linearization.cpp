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
  for (int k = 0; k < size(); ++k) {
    const double value = point.values[k];
    lower[k] = problem.lower()[k] - value;
    upper[k] = problem.upper()[k] - value;
    hard[k] = problem.is_hard(k);
    slopes[k] = max_norm(normal(k).values);
    noise[k] = roundings * (std::abs(value) + normal(k).absolute_dot(point.x()));
  }
  for (int j = 0; j < n; ++j) {
    room_below[j] = lower[j];
    room_above[j] = upper[j];
    weights[j] = std::max(1.0, std::abs(point.values[j]));
  }
}

void Linearization::move_to(const Evaluator& evaluator, const Point& point) {
  move_to(evaluator.problem(), point);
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
    lower[j] = std::max(room_below[j], -radius * weights[j]);
    upper[j] = std::min(room_above[j], radius * weights[j]);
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
  double largest = 0;
  for (int j = 0; j < n; ++j) largest = std::max(largest, std::abs(step[j]) / weights[j]);
  return largest;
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
