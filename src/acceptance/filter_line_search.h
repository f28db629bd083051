// Steps 4 to 6 of Algorithm I in Waechter and Biegler, "Line search filter methods for nonlinear
// programming: motivation and global convergence", SIAM J. Optim. 16 (2005), with second-order
// corrections. The constants are those of their implementation paper (2006), as are these
// departures: the switching condition (9) applies only at a small violation; and a step whose
// effect is lost in rounding is taken untested.
#pragma once

#include <optional>

#include "acceptance/filter.h"
#include "acceptance/step_kind.h"

namespace weir {

// What a method does for the search. The measures are infinite where an evaluation fails.
class Trials {
 public:
  virtual Measures try_size(double size) = 0;
  // Corrects the latest trial for the constraints' curvature, if that can be done.
  virtual std::optional<Measures> try_correction(int round) = 0;
  // Completes the latest trial as the next iterate. Returns false if its derivatives fail.
  virtual bool take_trial() = 0;

 protected:
  ~Trials() = default;
};

// The model m(alpha) = alpha slope + alpha (1 - alpha) bend: (10), or (56) for the Lagrangian.
struct SearchLine {
  Measures origin;
  double slope = 0;
  double bend = 0;
  double first_size = 1;
  double step_length = 1;  // of the full step, relative to x
  double least_size = 0;
  double allowance = 0;  // by which noise may raise a trial's objective
};

struct SearchResult {
  bool accepted = false;
  double size = 0;
  int trials = 0;
  StepKind kind = StepKind::none;
};

class FilterLineSearch {
 public:
  void reset(double start_violation, double limit_factor);
  // Forgets the filter's entries, when the objective that they measure has changed.
  void clear() { filter_.reset(violation_limit_); }

  // If no step is accepted, the method goes to restoration.
  SearchResult search(const SearchLine& line, Trials& trials);

  // Step 8: adds the point that restoration starts from to the filter, and tests those it finds.
  void add_to_filter(const Measures& point);
  bool accepts(const Measures& point) const { return filter_.accepts(point); }

 private:
  bool meets_switching_condition(const SearchLine& line, double size) const;
  double minimal_size(const SearchLine& line) const;
  bool passes(const SearchLine& line, double size, Measures trial) const;
  bool correct(const SearchLine& line, Measures trial, Trials& trials, SearchResult& result);
  void conclude(const SearchLine& line, bool corrected, SearchResult& result);

  Filter filter_;
  double violation_limit_ = 0;  // theta_max
  double small_violation_ = 0;
};

}  // namespace weir
