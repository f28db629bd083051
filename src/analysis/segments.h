// Ever shorter line segments through a point, with the functions evaluated at their ends. What
// changes smoothly shrinks with the segment; a kink or a wrong derivative does not.
//
// The functions are numbered as in Point: the rows, a fit's residuals, and last the objective.
#pragma once

#include <optional>
#include <vector>

#include "evaluation/evaluator.h"

namespace weir {

struct Segment {
  Point from;
  Point to;
  double reach;  // each variable moves up to this share of max(1, |x_j|) to either side
};

// If callbacks give all first derivatives, the ends have them, and are cut to the bounds. If not,
// they lie symmetrically about the centre, and variables near a bound stay. There is no segment if
// an end cannot be evaluated.
std::optional<Segment> segment_through(Evaluator& evaluator, const Point& centre, double reach);
// Short segments of one direction, each a tenth as long as the one before.
std::vector<Segment> segments_through(Evaluator& evaluator, const Point& centre);

// Whether a quantity that was measured on two segments is the same on both, and not zero.
bool persists(double on_longer, double on_shorter);

// A fit's objective is left out, since its residuals stand for it.
int function_count(const Point& point);
double function_value(const Point& point, int function);
Line function_label(const ScaledProblem& problem, int function);

// Calls visit(j, entry at `from`, entry at `to`) for each entry of the function's gradient.
void for_each_slope(const Point& from, const Point& to, int function, auto visit) {
  if (function == from.objective_function()) {
    for (int j = 0; j < from.n(); ++j) visit(j, from.gradient[j], to.gradient[j]);
    return;
  }
  const SparseRow first = from.slopes(function);
  const SparseRow second = to.slopes(function);
  for (int e = 0; e < first.size(); ++e) visit(first.columns[e], first.values[e], second.values[e]);
}

}  // namespace weir
