#include "acceptance/filter_line_search.h"

#include "acceptance/armijo.h"

namespace weir {
namespace {

constexpr double violation_margin = 1e-5;    // gamma_theta
constexpr double objective_margin = 1e-8;    // gamma_f
constexpr double violation_exponent = 1.1;   // s_theta; delta is 1
constexpr double objective_exponent = 2.3;   // s_f
constexpr double armijo_share = 1e-8;        // eta_f
constexpr double minimal_size_share = 0.05;  // gamma_alpha

// theta_min, over max(1, the first violation): the switching condition applies only below it.
constexpr double small_violation_share = 1e-4;

constexpr int most_corrections = 2;
// A further second-order correction is tried only if the last cut the violation to this share.
constexpr double correction_gain = 0.99;
// A violation below this is rounding error, which no correction can remove.
constexpr double least_corrected_violation = 1e-12;

// A step is lost in rounding if the violation is below nearly_feasible, and the step is either
// shorter than vanishing_step, or shorter than short_step with a slope that is only noise.
constexpr double nearly_feasible = 1e-6;
constexpr double vanishing_step = 1e-14;
constexpr double short_step = 1e-4;
// The error that cancellation inside the caller's objective can leave, as a share of its value.
constexpr double cancellation_error = 1e-11;

// (14)
Measures corner_of(const Measures& point) {
  return {(1 - violation_margin) * point.violation,
          point.objective - objective_margin * point.violation};
}

double predicted_change(const SearchLine& line, double size) {
  return size * (line.slope + (1 - size) * line.bend);
}

double noise_in(const Measures& point) { return cancellation_error * std::abs(point.objective); }

// Such a step cannot be judged by the measures, but still improves the gradient and multipliers.
bool is_lost_in_rounding(const SearchLine& line) {
  return line.origin.violation < nearly_feasible &&
         (line.step_length < vanishing_step ||
          (line.step_length < short_step && std::abs(line.slope) < noise_in(line.origin)));
}

}  // namespace

void FilterLineSearch::reset(double start_violation, double limit_factor) {
  violation_limit_ = limit_factor * std::max(1.0, start_violation);
  small_violation_ = small_violation_share * std::max(1.0, start_violation);
  clear();
}

void FilterLineSearch::add_to_filter(const Measures& point) {
  if (point.violation > 0) filter_.add(corner_of(point));
}

// (9): whether a step of this size is to be judged by the objective alone.
bool FilterLineSearch::meets_switching_condition(const SearchLine& line, double size) const {
  const double change = predicted_change(line, size);
  if (line.origin.violation == 0) return true;
  return change < 0 && line.origin.violation <= small_violation_ &&
         size * std::pow(-change / size, objective_exponent) >
             std::pow(line.origin.violation, violation_exponent);
}

// (18)
double FilterLineSearch::minimal_size(const SearchLine& line) const {
  const double violation = line.origin.violation;
  const double descent = -(line.slope + line.bend);
  double size = violation_margin;
  if (descent > 0) {
    size = std::min(size, objective_margin * violation / descent);
    if (violation <= small_violation_) {
      size = std::min(
          size, std::pow(violation, violation_exponent) / std::pow(descent, objective_exponent));
    }
  }
  return std::max({minimal_size_share * size, line.least_size, epsilon / line.step_length});
}

// Steps 4.3 and 4.4.
bool FilterLineSearch::passes(const SearchLine& line, double size, Measures trial) const {
  if (!(trial.objective < infinity)) return false;
  trial.objective -= line.allowance;
  const Measures& origin = line.origin;
  const bool decreases = meets_switching_condition(line, size)
                             ? decreases_enough(origin.objective, trial.objective,
                                                -armijo_share * predicted_change(line, size))
                             : trial.violation <= corner_of(origin).violation ||
                                   decreases_enough(origin.objective, trial.objective,
                                                    objective_margin * origin.violation);
  return decreases && filter_.accepts(trial);
}

bool FilterLineSearch::correct(const SearchLine& line, Measures trial, Trials& trials,
                               SearchResult& result) {
  for (int round = 0; round < most_corrections; ++round) {
    const std::optional<Measures> corrected = trials.try_correction(round);
    if (!corrected) return false;
    ++result.trials;
    if (passes(line, line.first_size, *corrected)) return trials.take_trial();
    if (!(corrected->violation < correction_gain * trial.violation)) return false;
    trial = *corrected;
  }
  return false;
}

SearchResult FilterLineSearch::search(const SearchLine& line, Trials& trials) {
  const double least = minimal_size(line);
  SearchResult result{.size = line.first_size};
  do {
    const Measures trial = trials.try_size(result.size);
    ++result.trials;
    const bool is_no_worse = trial.objective <= line.origin.objective + noise_in(line.origin) ||
                             line.step_length < vanishing_step;
    if (result.trials == 1 && is_lost_in_rounding(line) && is_no_worse &&
        trial.violation < nearly_feasible && trials.take_trial()) {
      return {true, result.size, 1, StepKind::tiny};
    }
    const bool passed = passes(line, result.size, trial) && trials.take_trial();
    const bool needs_correction = result.trials == 1 && trial.violation >= line.origin.violation &&
                                  trial.violation > least_corrected_violation &&
                                  trial.violation < infinity;
    if (passed || (needs_correction && correct(line, trial, trials, result))) {
      conclude(line, !passed, result);
      break;
    }
    const double interpolated = meets_switching_condition(line, result.size)
                                    ? backtrack(result.size, line.slope + line.bend,
                                                trial.objective - line.origin.objective)
                                    : backtrack(result.size, -line.origin.violation,
                                                trial.violation - line.origin.violation);
    // Interpolation shortens too much where the function rises faster than a parabola, so take the
    // geometric mean of it and of plain halving.
    result.size = std::sqrt(interpolated * result.size / 2);
  } while (result.size >= least);
  return result;
}

// Step 6.
void FilterLineSearch::conclude(const SearchLine& line, bool corrected, SearchResult& result) {
  const bool for_objective = meets_switching_condition(line, result.size);
  result.accepted = true;
  result.kind = for_objective ? (corrected ? StepKind::corrected_objective : StepKind::objective)
                              : (corrected ? StepKind::corrected_violation : StepKind::violation);
  if (!for_objective) add_to_filter(line.origin);
}

}  // namespace weir
