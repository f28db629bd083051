// Takes a probe back to the constraints, by least-norm Newton steps on those that it violates or is
// to stay on. A probe proves something only if it is feasible.
#pragma once

#include <optional>

#include "kkt/projection.h"

namespace weir {

class Correction {
 public:
  explicit Correction(const Oracles& oracles) : oracles_(oracles) {}

  // Rows that are to keep the values that they have at a point, and variables that are not to move.
  struct Kept {
    const Point& point;
    const std::vector<bool>& is_held;  // stacked
  };
  // The probe has been evaluated, and is differentiated too on success. A row counts as met within
  // `tolerance` of its terms, in which each variable counts as at least its size.
  bool correct(Point& probe, View sizes, double tolerance, const Kept* kept = nullptr);

  // Made when it is first needed.
  Projection& projection() { return projection_ ? *projection_ : projection_.emplace(oracles_); }

 private:
  double find_changes(const Point& probe, View sizes, const Kept* kept);
  bool find_step(const Point& probe, View sizes);

  Oracles oracles_;
  std::optional<Projection> projection_;
  std::vector<bool> is_held_;
  Vector changes_;  // stacked: those that the held rows need
  Vector step_;
};

}  // namespace weir
