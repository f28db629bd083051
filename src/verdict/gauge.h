// Measures points for the judge: their residuals and next steps, against the sizes that the
// iterates have shown. It evaluates nothing.
#pragma once

#include "verdict/evidence.h"
#include "verdict/next_step.h"

namespace weir {

// Beyond this Gauge::multiplier_ratio(), the rows' terms all but cancel one another: the
// constraints are degenerate, or in conflict.
inline constexpr double huge_multiplier_ratio = 1e5;

class Gauge {
 public:
  explicit Gauge(const ScaledProblem& problem);
  Gauge(const Gauge&) = delete;
  Gauge& operator=(const Gauge&) = delete;

  // Measures an iterate, and adds it to the sizes.
  KktError record(const Iterate& iterate, View multipliers, const Precision& precision);
  // Measures a point that is no iterate, or an iterate with other multipliers.
  KktError measure(const Iterate& point, View multipliers);
  // Where the objective's gradient is zero, as in a system of equations, any feasible point is a
  // KKT point with zero multipliers. This gives those there, and elsewhere the given ones.
  View usable_multipliers(const Iterate& point, View multipliers);

  // ---- Of the point and the multipliers that were measured last.

  // KktError::step. The step may be empty.
  double step_error(const Iterate& point, View step, View multipliers);
  // PointEvidence::curvature_share.
  double curvature_share(const Iterate& point, View step);
  // NoiseEvidence::multiplier_ratio.
  double multiplier_ratio(const Point& point) const;
  // ViolationEvidence::slope_share.
  double violation_slope_share(const Point& point, View multipliers) const;
  // The largest |g_j| max(1, |x_j|) or (|H| peaks)_j.
  double gradient_size(const Iterate& point);
  // By how much a point must be lower to be clearly lower, in the caller's units, if the point's
  // own KKT error is this.
  double clear_margin(const Point& point, double error) const;
  // The same for two points to be equally low.
  double equal_margin(const Point& point) const { return margin(point, problem_.options().tol); }
  // The least decrease of the Lagrangian that a probe can tell from rounding and noise.
  double resolution(const Point& point, View multipliers) const;

  const Terms& terms() const { return terms_; }
  const ResidualMeter& meter() const { return meter_; }
  const Sizes& sizes() const { return sizes_; }
  Sizes& sizes() { return sizes_; }

 private:
  double margin(const Point& point, double share) const;

  const ScaledProblem& problem_;
  Precision precision_;
  Terms terms_;
  Sizes sizes_;
  ResidualMeter meter_;
  NextStep next_step_;
  Vector no_multipliers_;
};

}  // namespace weir
