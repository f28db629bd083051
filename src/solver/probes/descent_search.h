// Looks for a lower point beside one that meets the first-order conditions: along negative or zero
// curvature, as from a saddle; and further along the last steps, as beyond an inflection.
//
// Curvature only suggests a direction. The proof is a probe whose value is lower, after it has been
// corrected onto the constraints.
#pragma once

#include <optional>

#include "solver/probes/correction.h"
#include "solver/probes/curvature_probes.h"
#include "solver/probes/path.h"
#include "subproblem/negative_curvature.h"
#include "subproblem/sparse_curvature.h"
#include "verdict/gauge.h"

namespace weir {

// Up to this size the search for negative curvature is dense, and so cheap that it is always made.
inline constexpr int largest_dense_search = 100;

// The point to be tested. The gauge has measured it last.
struct StationaryPoint {
  const Iterate& iterate;
  View multipliers;
  double objective_weight = 1;   // 0 where the violation is what is stationary
  bool has_own_hessian = false;  // whether the iterate's Hessian is that of this Lagrangian
  bool is_known_convex = false;  // see StepReport::is_convex
};

// It is valid for as long as the plan for the Hessian stays.
class DescentSearch {
 public:
  DescentSearch(const Oracles& oracles, const Gauge& gauge, const Path& path);

  // These return whether they have found a lower point.
  bool falls_along_curvature(const StationaryPoint& at);
  bool falls_further_along(const StationaryPoint& at, View next_step);

  // That point, with its derivatives.
  const Point& lower() const { return probe_; }
  // Whether the Lagrangian was lower at a probe that could not be corrected. That happens where the
  // multipliers are not unique, and proves nothing either way.
  bool is_in_doubt() const { return is_in_doubt_; }

 private:
  enum class Probe { higher, level, uncorrected, lower };

  CriticalDirection find_direction(const StationaryPoint& at);
  CriticalDirection find_by_hessian(const StationaryPoint& at);
  CriticalDirection find_by_gradients(const StationaryPoint& at);
  bool is_unmoved(const Point& point, int j) const;
  bool has_unmoved_variable(const Point& point) const;
  NegativeCurvature::Sought flatness_to_probe(const Iterate& point) const;
  bool has_twin_variables(const Point& point);
  double room(const Point& point, double size, View direction) const;
  bool leaves_bounds(const Point& point, double size, View direction) const;
  Probe probe(const StationaryPoint& at, double size, View direction);
  void lengthen(const StationaryPoint& at, double size, View direction);
  bool is_lower_by(const StationaryPoint& at, double gain) const;

  Oracles oracles_;
  const ScaledProblem& problem_;
  const Gauge& gauge_;
  const Path& path_;
  CriticalCone cone_;
  std::optional<NegativeCurvature> dense_;
  std::optional<SparseCurvature> sparse_;
  std::optional<CurvatureProbes> by_gradients_;
  Correction correction_;
  Iterate probe_;
  double rise_ = 0;  // of the Lagrangian at the latest probe
  Vector work_;
  std::vector<bool> is_kept_;
  bool is_in_doubt_ = false;
};

}  // namespace weir
