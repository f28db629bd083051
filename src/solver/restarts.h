// Finds the point that an attempt starts from, for each entry of the table's column `from`.
#pragma once

#include "solver/attempts.h"
#include "solver/examiner.h"

namespace weir {

class Restarts {
 public:
  Restarts(const Oracles& oracles, const Examiner& examiner, const Record& record);

  // Takes the start of the first run. If it came with multipliers, it is trusted, and the optimum
  // is not checked for vanishing products.
  void set_start(const Point& start, bool has_multipliers);

  // Leaves the point evaluated and differentiated. Returns false if the attempt has no start.
  bool move_to(Attempt::From from, int earlier_tries, Point& point);

 private:
  void move_away(double share, int seed, Point& point) const;
  bool move_ahead(int earlier_tries, Point& point);
  bool move_near_optimum(Point& point);
  bool has_vanishing_product(Point& point);
  bool move_off_plateau(Point& point);

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  const Examiner& examiner_;
  const Record& record_;
  Vector start_;  // in the caller's units
  // From::ahead starts at last_best_ + extrapolation_ * last_move_, in the caller's units.
  Vector last_best_;  // the best point at the last such attempt
  Vector last_move_;  // from the best point before that
  double extrapolation_ = 0;
  bool has_multipliers_ = false;
};

}  // namespace weir
