#include "support/tally.h"

namespace weir::test {

testing::AssertionResult is_within(double tolerance, double actual, double expected,
                                   const std::string& what) {
  if (std::abs(actual - expected) <= tolerance) return testing::AssertionSuccess();
  return testing::AssertionFailure()
         << what << " is " << actual << ", not within " << tolerance << " of " << expected;
}

void Tally::solve(Client& client, const std::string& name, weir_status truth, const Check& check) {
  client.recording = false;
  const weir_status status = client.solve();
  const std::string outcome = name + ": " + weir_status_text(status);
  if (status >= 0 && !is_verdict(status)) {
    ++without_verdict_;
    names_without_verdict_ += "\n  " + outcome;
    return;
  }
  testing::AssertionResult is_right = testing::AssertionSuccess();
  if ((claims_success(status) ? WEIR_OK : status) != truth) {
    is_right = testing::AssertionFailure() << "the truth is " << weir_status_text(truth);
  } else if (truth == WEIR_OK) {
    is_right = check(status);
  }
  ++(is_right ? right_ : wrong_);
  if (is_right) return;
  ADD_FAILURE() << outcome << ", but " << is_right.message()
                << "\n  x = " << testing::PrintToString(client.x) << "\n  " << client.error();
}

void Tally::finish(double share_without_verdict) const {
  testing::Test::RecordProperty("right", right_);
  testing::Test::RecordProperty("wrong", wrong_);
  testing::Test::RecordProperty("no_verdict", without_verdict_);
  EXPECT_LE(without_verdict_, share_without_verdict * (right_ + wrong_ + without_verdict_))
      << "too many solves gave no verdict:" << names_without_verdict_;
}

}  // namespace weir::test
