// Finds a kink next to a point: a jump in a function's slope that stays the same when the segment
// across it is made shorter.
//
// With derivatives, the jump is g(b) - g(a), and its entries name the variables. Without, it is the
// difference of the one-sided slopes, (F(a) - 2 F(x) + F(b)) / length, and halving the set of
// variables that move leads to one of them.
#pragma once

#include "analysis/segments.h"

namespace weir {

// Describes a kink of the objective, a residual or a row that is at or beyond a bound, or is empty.
Line find_kink(Evaluator& evaluator, const Point& centre, const std::vector<Segment>& segments);

// The same for a kink a little further off, which steps from the centre keep running into. It takes
// the function whose gradient is least linear along one longer segment, and halves that segment
// towards the larger jump. The centre must have derivatives.
Line find_kink_nearby(Evaluator& evaluator, const Point& centre);

}  // namespace weir
