// A fixture whose tests run once for each word of the option "method", so that a new method joins
// every such suite by itself.
#pragma once

#include <algorithm>
#include <sstream>

#include "support/client.h"

namespace weir::test {

inline std::vector<std::string> words_of(const char* option) {
  std::vector<std::string> words;
  std::istringstream list(weir_option_info(option, "values"));
  for (std::string word; std::getline(list, word, '|');) words.push_back(word);
  return words;
}

inline std::string as_test_name(std::string word) {
  std::ranges::replace(word, '-', '_');
  return word;
}

class MethodTest : public testing::TestWithParam<std::string> {
 protected:
  static Client client_for(Problem problem, const Layout& layout = {}) {
    return Client(std::move(problem), layout, GetParam());
  }
};

}  // namespace weir::test

#define WEIR_SUITE_FOR_EACH_METHOD(Suite)                                              \
  typedef weir::test::MethodTest Suite;                                                \
  INSTANTIATE_TEST_SUITE_P(, Suite, testing::ValuesIn(weir::test::words_of("method")), \
                           [](const auto& each) { return weir::test::as_test_name(each.param); })
