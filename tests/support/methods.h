// A fixture whose tests run once for each word of the option "method", so that a new method joins
// every such suite by itself.
#pragma once

#include <algorithm>
#include <sstream>

#include "problems/library.h"
#include "support/client.h"

namespace weir::test {

inline std::vector<std::string> words_of(const char* option) {
  std::vector<std::string> words;
  std::istringstream list(weir_option_info(option, "values"));
  for (std::string word; std::getline(list, word, '|');) words.push_back(word);
  return words;
}

inline std::vector<std::string> all_methods() {
  std::vector<std::string> methods = words_of("method");
  methods.emplace_back(sparse_filter_sqp);
  return methods;
}

inline std::string as_test_name(std::string word) {
  std::ranges::replace(word, '-', '_');
  return word;
}

inline bool takes(const std::string& method, const Problem& problem) {
  bool equalities_only =
      std::ranges::all_of(problem.rows, [](const Row& row) { return row.lower == row.upper; });
  for (int j = 0; j < problem.n(); ++j) {
    const double lower = problem.lower_bound(j);
    const double upper = problem.upper_bound(j);
    equalities_only =
        equalities_only && (lower == upper || (std::isinf(lower) && std::isinf(upper)));
  }
  return equalities_only || method != "composite-step";
}

class MethodTest : public testing::TestWithParam<std::string> {
 protected:
  static Client client_for(Problem problem, const Layout& layout = {}) {
    if (!takes(GetParam(), problem)) {
      [] { GTEST_SKIP() << "the method takes only equalities"; }();
      // GoogleTest ends a test quietly on this exception.
      throw testing::AssertionException({testing::TestPartResult::kSkip, __FILE__, __LINE__, ""});
    }
    return Client(std::move(problem), layout, GetParam());
  }

  // A nonlinear constrained problem, with bounds and an inequality if the method takes them.
  static const Problem& typical() {
    return classic(takes(GetParam(), classic("hs071")) ? "hs071" : "hs040");
  }
};

}  // namespace weir::test

#define WEIR_SUITE_FOR_EACH_METHOD(Suite)                                         \
  typedef weir::test::MethodTest Suite;                                           \
  INSTANTIATE_TEST_SUITE_P(, Suite, testing::ValuesIn(weir::test::all_methods()), \
                           [](const auto& each) { return weir::test::as_test_name(each.param); })
