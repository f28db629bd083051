// A caller of weir.h: a handle that holds one test problem, and what it returned.
#pragma once

#include <memory>

#include "support/answer.h"
#include "support/functions.h"
#include "weir.h"

namespace weir::test {

using Handle = std::unique_ptr<weir_problem, decltype(&weir_free)>;

inline Handle create(int n, int m) { return {weir_create(n, m), weir_free}; }

// Stands for that method with sparse storage, wherever a test names a method.
inline constexpr const char* sparse_filter_sqp = "sparse-filter-sqp";

class Client : public Functions {
 public:
  // An empty method leaves the default.
  explicit Client(Problem formulas, const Layout& chosen = {}, const std::string& method = "");

  weir_problem* handle() const { return handle_.get(); }
  // These three fail the test if the call is refused.
  void set(const char* option, const std::string& value);
  double value(const char* name) const;
  Answer answer() const;
  std::string error() const { return weir_last_error(handle()); }

  // Sends the bounds in `problem` to the handle again.
  void update_bounds();
  // Says which rows are linear.
  void declare_linear(const std::vector<int>& flags);
  // Runs at each iterate, and returns whether to go on.
  void on_iteration(std::function<bool()> callback);
  // Turns printing on, into `log`.
  void capture_log();

  // Solves from the problem's start, into x.
  weir_status solve();
  // Solves, and checks for WEIR_OK at a KKT point with the problem's optimum, if it states one.
  testing::AssertionResult solves();
  // Whether the getters describe x truly, or else there is no result and x is still the start.
  testing::AssertionResult ended_early_in_good_order() const;
  // Whether a call returned this status, and left a message with each of these words.
  testing::AssertionResult said(weir_status actual, weir_status expected,
                                std::initializer_list<const char*> words) const;

  Numbers x;
  std::string log;

 private:
  Handle handle_;
  std::function<bool()> iteration_;
};

}  // namespace weir::test
