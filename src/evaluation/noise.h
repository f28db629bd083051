// What is known of the noise in the caller's functions, and what that means for the scaled problem.
//
// The noise of an output (see noise_meter.h) is a standard deviation, modelled as max(epsilon
// |value|, share |value|, floor). The relative part fits a simulator that prints a fixed number of
// digits. The floor is set where measurements show more than that part explains. Until there is
// evidence of noise, only the rounding term counts.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "evaluation/noise_meter.h"
#include "evaluation/point.h"
#include "problem/scaling.h"
#include "problem/structure.h"

namespace weir {

class Noise {
 public:
  Noise(const Problem& problem, Callbacks& callbacks, const Structure& structure,
        const Scaling& scaling);

  void begin_solve();
  // Whether differences and tests of acceptance are to allow for more than rounding.
  bool is_significant() const { return is_significant_; }

  // Tests for noise before the first differences are taken, which costs two evaluations if there is
  // none. It tests again once the values have grown far larger, as they do from a start at zero.
  // Here and below, x is the evaluated point in the caller's variables.
  void check(View x, const Point& point);
  // Measures the noise in full. The point must hold the derivatives that callbacks give. Returns
  // whether the noise is significant and very different from what was assumed.
  bool measure(View x, const Point& point);
  // Moves the point that was just measured a short way off, beyond the measurement's samples.
  void move_aside(Point& point) const;
  // Whether the measured noise shows at that moved point too, which must hold its values and
  // derivatives. Noise is everywhere, but a kink or a pole looks rough only next to it.
  bool recurs_at(View x, const Point& point);
  // Whether measurements or function_precision support the noise assumed at the latest iterate.
  bool is_confirmed() const;

  // Weights each function's noise by its multiplier at this iterate. `multipliers` may be empty.
  void weigh(const Point& point, View multipliers);

  // ---- In the caller's units.

  // The standard deviation of an output that has this value.
  double of(int output, double value) const {
    const double rounding = epsilon * std::abs(value);
    if (!is_significant_) return rounding;
    const Level& level = levels_[output];
    return std::max({rounding, level.share * std::abs(value), level.floor});
  }
  // The change in the scaled Lagrangian per unit change of an output.
  double weight(int output) const { return weights_[output]; }

  // ---- In the scaled units, at the latest iterate.

  // The standard deviations of the objective's value and of the Lagrangian's.
  double in_objective() const { return in_objective_; }
  double in_lagrangian() const { return in_lagrangian_; }
  // The error of the Lagrangian's given gradient, for a move of each variable by its size.
  double derivative_error() const { return derivative_error_; }
  // By how much a trial's objective may seem worse than it is.
  double allowance() const { return is_significant_ ? deviations * in_lagrangian_ : 0; }
  // The violation of stacked row k at this value, less the part that noise could explain.
  double less_noise(int k, double value, double violation) const {
    if (!is_significant_) return violation;
    const double factor = scaling_.factors[k];
    return std::max(violation - deviations * factor * of(output_of(k), value / factor), 0.0);
  }

 private:
  // A difference of two values is put down to noise up to this many standard deviations.
  static constexpr double deviations = 5;

  struct Level {
    double share = 0;
    double floor = 0;
    double slope_error = 0;  // the largest found in a given directional derivative
    // The latest reading.
    double deviation = 0;
    double magnitude = 0;
  };

  bool has_derivatives() const { return problem_.uses_gradient() && problem_.uses_jacobian(); }
  int output_of(int k) const {
    return problem_.objective_outputs() + structure_.rows[k - length(structure_.free)];
  }
  bool take_readings(View x, const Point& point, NoiseMeter::Effort effort);
  void take_outputs(const Point& point);
  void choose_direction(View x, const Point& point);
  bool adopt_readings(double least_share);
  bool compare_slopes(const Point& point, std::vector<Level>& levels) const;
  void sum_weighted_noise(const Point& point);

  const Problem& problem_;
  const Structure& structure_;
  const Scaling& scaling_;
  NoiseMeter meter_;
  std::vector<Level> levels_;
  Vector outputs_;  // at the point that was last weighed or measured
  Vector weights_;
  Vector direction_;
  Vector scaled_direction_;
  bool is_significant_ = false;
  double checked_objective_ = -1;  // the largest values that check() has seen
  double checked_rows_ = -1;
  bool is_measured_ = false;
  bool has_noisy_values_ = false;  // by the latest measurement in full
  double in_objective_ = 0;
  double in_lagrangian_ = 0;
  double derivative_error_ = 0;
};

}  // namespace weir
