// Listing and setting options, and the library's static texts.
#include <set>

#include "problems/library.h"
#include "support/methods.h"

namespace weir::test {
namespace {

TEST(Texts, EachStatusHasItsOwn) {
  std::set<std::string> texts;
  for (int status = WEIR_INTERNAL_ERROR; status <= WEIR_NO_SENSITIVITY; ++status) {
    EXPECT_TRUE(texts.insert(weir_status_text(status)).second) << status;
  }
  EXPECT_STREQ(weir_status_text(WEIR_OK), "optimal");
  EXPECT_FALSE(texts.contains(weir_status_text(12345)));
}

TEST(Texts, TheVersionIsTheProjects) { EXPECT_STREQ(weir_version(), PROJECT_VERSION); }

TEST(OptionList, DescribesEachOptionAndEachTakesItsDefault) {
  Client client(classic("hs071"));
  ASSERT_TRUE(client.solves());
  const std::vector<Call> by_default = client.calls;
  std::set<std::string> names;
  for (int k = 0; const char* name = weir_option_name(k); ++k) {
    SCOPED_TRACE(name);
    EXPECT_TRUE(names.insert(name).second);
    for (const char* field : {"type", "default", "values", "description"}) {
      ASSERT_NE(weir_option_info(name, field), nullptr) << field;
    }
    const std::string type = weir_option_info(name, "type");
    EXPECT_TRUE(type == "integer" || type == "real" || type == "word" || type == "text");
    if (type == "word") {
      for (const std::string& word : words_of(name)) client.set(name, word);
    }
    client.set(name, weir_option_info(name, "default"));
  }
  EXPECT_TRUE(names.contains("tol"));
  ASSERT_TRUE(client.solves());
  EXPECT_TRUE(client.calls == by_default);
}

TEST(OptionList, HasTheDefaultsThatTheHeaderStates) {
  for (const auto& [name, value] : {std::pair{"tol", "1e-8"},
                                    {"max_iter", "3000"},
                                    {"max_wall_time", "1e20"},
                                    {"print_level", "0"},
                                    {"maximize", "no"},
                                    {"index_base", "0"}}) {
    EXPECT_STREQ(weir_option_info(name, "default"), value) << name;
  }
}

TEST(OptionList, GivesNullForWhatItDoesNotKnow) {
  EXPECT_EQ(weir_option_name(-1), nullptr);
  EXPECT_EQ(weir_option_info("colour", "type"), nullptr);
  EXPECT_EQ(weir_option_info("tol", "colour"), nullptr);
  EXPECT_EQ(weir_option_info(nullptr, "type"), nullptr);
  EXPECT_EQ(weir_option_info("tol", nullptr), nullptr);
}

TEST(OptionSetters, AllReachTheSolve) {
  Client client(classic("rosenbrock"));
  const auto expect_limit = [&](weir_status status, int iterations) {
    ASSERT_EQ(status, WEIR_OK) << client.error();
    EXPECT_EQ(client.solve(), WEIR_ITERATION_LIMIT);
    EXPECT_EQ(client.value("iterations"), iterations);
  };
  expect_limit(weir_set_option_int(client.handle(), "max_iter", 1), 1);
  expect_limit(weir_set_option_double(client.handle(), "Max_Iter", 2), 2);
  expect_limit(weir_set_option_string(client.handle(), "MAX_ITER", "3"), 3);
  expect_limit(weir_set_option_string(client.handle(), "max_iter", "0.4d1"), 4);
}

TEST(OptionSetters, IgnoreTheCaseOfAWord) {
  Client client(
      {.objective = [](X x) { return x(1); }, .lower = {0}, .upper = {1}, .start = {0.5}});
  client.set("maximize", "YES");
  ASSERT_EQ(client.solve(), WEIR_OK);
  EXPECT_NEAR(client.x[0], 1, 1e-7);
}

}  // namespace
}  // namespace weir::test
