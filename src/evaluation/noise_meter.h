// Measures the noise of the caller's functions, after More and Wild (2011): it samples them along a
// short line, and takes what a polynomial of low degree cannot explain.
//
// The samples are spaced irregularly, since rounding a smooth function on a regular grid can give a
// straight line. A function that does not change at all along the line is sampled along a longer
// one.
//
// An output is one of the caller's values: the objective or a fit's residuals, and then the
// constraints. Everything here is in the caller's units.
#pragma once

#include <vector>

#include "evaluation/callbacks.h"
#include "linalg/matrix.h"

namespace weir {

class NoiseMeter {
 public:
  // The lengths of the lines, as multiples of the direction.
  static constexpr double shortest_span = 1e-6;
  static constexpr double longest_span = 1e-1;

  // The line of was_line_too_long(), relative to shortest_span.
  static constexpr double shortening = 1e-3;

  struct Reading {
    double deviation = -1;              // the standard deviation; negative if there is no reading
    double magnitude = 0;               // of the samples
    double slope = 0;                   // along the direction
    double slope_deviation = infinity;  // the standard deviation of the slope
  };
  enum class Effort {
    if_suspect,  // Stops after two samples if they lie on a straight line with the origin.
    full,
  };

  NoiseMeter(const Problem& problem, Callbacks& callbacks)
      : problem_(problem), callbacks_(callbacks) {}

  // `outputs` are those at x. Returns false if there are no readings.
  bool measure(View x, View outputs, View direction, Effort effort);
  // Whether the measured deviations are really the curvature of smooth functions that vary fast, as
  // along a variable with a large offset. It takes two more samples, on a shorter line.
  bool was_line_too_long();
  const Reading& reading(int output) const { return readings_[output]; }

 private:
  void place_trial(double position, double span);
  int send_batch(int first, int end, double span);
  bool sample(int node, double span);
  double chord_error(int output) const;
  bool is_straight(int first_output, int end_output) const;
  bool awaits_reading(int output) const;
  void find_basis();
  void read(int output, double span, int degree);

  const Problem& problem_;
  Callbacks& callbacks_;
  View x_;
  View origin_;
  View direction_;
  Vector trial_;
  Vector positions_;  // of the nodes, from 0 to 1
  Matrix changes_;    // of each output since the origin, in a column for each output
  Matrix basis_;      // orthonormal polynomials at the nodes
  Vector basis_slopes_;
  std::vector<Reading> readings_;
};

}  // namespace weir
