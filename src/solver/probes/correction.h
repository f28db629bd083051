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
  struct Effort {
    // A row counts as met within the first share of its terms, plus the second share of what they
    // would be if each variable had its size.
    double share_of_terms;
    double share_of_sizes;
    int most_steps;
    int most_poor_steps;  // that do not cut the error to a third
  };
  // The probe has been evaluated, and is differentiated too on success.
  bool correct(Point& probe, View sizes, const Effort& effort, const Kept* kept = nullptr);

  // Made when it is first needed.
  Projection& projection() { return projection_ ? *projection_ : projection_.emplace(oracles_); }

 private:
  double find_changes(const Point& probe, View sizes, const Effort& effort, const Kept* kept);
  bool find_step(const Point& probe, View sizes);

  Oracles oracles_;
  std::optional<Projection> projection_;
  std::vector<bool> is_held_;
  Vector changes_;  // stacked: those that the held rows need
  Vector step_;
};

}  // namespace weir
