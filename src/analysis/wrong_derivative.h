// Tests given derivatives against the values. Along a segment from a to b,
//
//     error = F(b) - F(a) - (g(a) + g(b))'(b - a) / 2
//
// is of third order in the length if g is F's gradient, and of first order if it is not. Noise in F
// does not shrink at all, and a kink explains at most |g(b) - g(a)|'|b - a|. Once a function is
// found wrong, halving the set of variables that move leads to an entry in log2(n) evaluations.
#pragma once

#include "analysis/segments.h"

namespace weir {

// The number of segments that the test needs.
inline constexpr int derivative_test_segments = 3;

// Describes a wrong derivative, or is empty. The segments' ends must have derivatives.
Line find_wrong_derivative(Evaluator& evaluator, const std::vector<Segment>& segments);

}  // namespace weir
