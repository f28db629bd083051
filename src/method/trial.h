// A method's trial point. It remembers whether its latest evaluation failed, since a method that
// then finds no step must blame the caller's functions, and not report a stall.
#pragma once

#include "acceptance/filter.h"
#include "evaluation/evaluator.h"
#include "verdict/ending.h"

namespace weir {

class Trial {
 public:
  explicit Trial(Evaluator& evaluator)
      : point(make_point(evaluator.problem())), evaluator_(evaluator) {}

  void reset() { has_failed_ = false; }

  // Evaluates the functions at origin + size * step. Returns false if that fails.
  bool evaluate(const Point& origin, double size, View step) {
    return note_evaluation(evaluator_.evaluate(origin, size, step, point));
  }
  // Takes, and returns, the outcome of an evaluation of `point` that was made elsewhere.
  bool note_evaluation(bool succeeded) {
    has_failed_ = !succeeded;
    return succeeded;
  }

  // Differentiates the trial, and swaps it with the iterate. Returns false, and leaves the iterate,
  // if its values or its derivatives have failed.
  bool replace(Point& iterate) {
    if (has_failed_ || !note_evaluation(evaluator_.differentiate(point))) return false;
    std::swap(iterate, point);
    return true;
  }

  bool has_failed() const { return has_failed_; }
  // The measures of a trial whose evaluation has failed. No filter accepts them.
  static constexpr Measures failed = {infinity, infinity};

  // How a run ends if this was its last trial, and no step was accepted.
  Ending ending() const { return has_failed_ ? Ending::evaluation_failed : Ending::stalled; }

  Point point;

 private:
  Evaluator& evaluator_;
  bool has_failed_ = false;
};

}  // namespace weir
