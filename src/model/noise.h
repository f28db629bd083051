// What is known of the noise in the caller's functions, and what that means for the scaled problem.
//
// The noise of an output (see noise_meter.h) is a standard deviation. It is taken to be a share of
// the value, as where a simulator prints so many digits. A later measurement that finds more than
// that gives it a floor. Until there is evidence of more, it is the rounding of a double.
#pragma once

#include "model/noise_meter.h"
#include "model/point.h"
#include "model/structure.h"
#include "model/units.h"

namespace weir {

class Noise {
 public:
  Noise(const Problem& problem, Callbacks& callbacks, const Structure& structure,
        const Scaling& scaling);

  void begin_solve();
  // Whether differences and tests of acceptance are to allow for more than rounding.
  bool is_significant() const { return is_significant_; }

  // Looks for noise before the first differences are taken, at the cost of two evaluations; and
  // again once the values have grown far beyond those, as they do from zero. Here and below, x is
  // the caller's at the evaluated point.
  void check(View x, const Point& point);
  // Measures at a point, which is differentiated unless that takes differences. Returns whether
  // the noise is very different from what was believed.
  bool measure(View x, const Point& point);
  // Whether measurements or function_precision bear out the noise at the latest iterate.
  bool is_confirmed() const;

  // Takes an iterate, by whose multipliers the functions' noise is weighed.
  void weigh(const Point& point, View multipliers);

  // ---- In the caller's units.

  double of(int output, double value) const {
    const double rounding = epsilon * std::abs(value);
    if (!is_significant_) return rounding;
    const Level& level = levels_[output];
    return std::max({rounding, level.share * std::abs(value), level.floor});
  }
  // What a unit of an output is worth in the scaled Lagrangian.
  double weight(int output) const { return weights_[output]; }
  double of_objective() const { return in_objective_ / std::abs(scaling_.objective); }

  // ---- In the scaled units, at the latest iterate.

  double in_lagrangian() const { return in_lagrangian_; }
  // The error of the Lagrangian's given gradient, for a move of each variable by its size.
  double in_slopes() const { return in_slopes_; }
  // By how much a trial's objective may seem worse than it is.
  double allowance() const { return is_significant_ ? deviations * in_lagrangian_ : 0; }
  // What is left of a miss in the stacked row k, at this value, once noise is excused.
  double less_noise(int k, double value, double miss) const {
    if (!is_significant_) return miss;
    const double factor = scaling_.factors[k];
    return std::max(miss - deviations * factor * of(output_of(k), value / factor), 0.0);
  }

 private:
  // A difference of two values is put down to noise up to this many standard deviations.
  static constexpr double deviations = 5;

  struct Level {
    double share = 0;
    double floor = 0;
    double slope_error = 0;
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
  bool compare_slopes(const Point& point);
  void add_up(const Point& point);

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
  double in_objective_ = 0;
  double in_lagrangian_ = 0;
  double in_slopes_ = 0;
};

}  // namespace weir
