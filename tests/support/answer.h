// What a solve returned, and a check of it that shares no code with the library.
#pragma once

#include <gtest/gtest.h>

#include "support/problem.h"

namespace weir::test {

struct Answer {
  explicit Answer(const Problem& problem)
      : x(problem.start), g(problem.m()), y(problem.m()), z_lower(x.size()), z_upper(x.size()) {}
  bool operator==(const Answer&) const = default;

  double objective = not_a_number;
  Numbers x;
  Numbers g;
  Numbers y;
  Numbers z_lower;
  Numbers z_upper;
};

// The three residuals as weir.h defines them, from fresh evaluations.
struct Residuals {
  double feasibility = 0;
  double stationarity = 0;
  double complementarity = 0;
};

Residuals residuals(const Problem& problem, const Answer& answer);

// Whether the objective and constraint values are those at x.
testing::AssertionResult is_consistent(const Problem& problem, const Answer& answer);

// Whether the answer is consistent, its bound multipliers have the right signs, and its residuals
// are within the tolerance.
testing::AssertionResult is_kkt_point(const Problem& problem, const Answer& answer,
                                      double tolerance = 1e-8);

}  // namespace weir::test
