// Counts right, wrong and missing verdicts over many solves whose outcome is known.
#pragma once

#include "support/client.h"

namespace weir::test {

// A caller takes each of these to mean that x is a solution.
inline bool claims_success(weir_status status) {
  return status == WEIR_OK || status == WEIR_ACCEPTABLE || status == WEIR_NOISE_LIMITED;
}

inline bool is_verdict(weir_status status) {
  return claims_success(status) || status == WEIR_INFEASIBLE || status == WEIR_UNBOUNDED;
}

// The error in the objective that a claimed success may have, relative to max(1, |optimum|).
//
// On a convex problem the error is of first order in the residuals: it is at most the sum of each
// multiplier times its violation or slack, plus the stationarity residual times the distance to the
// solution. With a few dozen terms whose other factor is up to about 10, that is below 1000 times
// the residuals, which are 1e-8 by default, and 1e-6 at an acceptable point. The test problems have
// no noise but their rounding, so "noise-limited" is held to the same as "optimal".
inline double objective_tolerance(weir_status status) {
  constexpr double when_optimal = 1e-5;
  constexpr double when_acceptable = 1e-3;
  return status == WEIR_ACCEPTABLE ? when_acceptable : when_optimal;
}

testing::AssertionResult is_within(double tolerance, double actual, double expected,
                                   const std::string& what);

class Tally {
 public:
  // Says whether the returned point deserves this claim of success.
  using Check = std::function<testing::AssertionResult(weir_status)>;

  // Solves, and fails the test on a wrong verdict or an error. A `truth` of WEIR_OK stands for any
  // claim of success, and needs a check. The name is for messages.
  void solve(Client& client, const std::string& name, weir_status truth, const Check& check = {});

  // Records the counts as properties of the test. So that giving up is no way to pass, it fails the
  // test if more than this share of the solves ended without a verdict.
  void finish(double share_without_verdict) const;

 private:
  int right_ = 0;
  int wrong_ = 0;
  int without_verdict_ = 0;
  std::string names_without_verdict_;
};

}  // namespace weir::test
