#include "bench/reference.h"

#include "nl/text.h"
#include "tools/support/fixture.h"

namespace weir::testing {
namespace {

using ReferenceTable = ToolTest;

TEST_F(ReferenceTable, SkipsEmptyRowsAndTakesASpreadsheetsQuotesAndDecimals) {
  const bench::Reference reference = bench::read_reference(write(
      "t.tsv", "\t\n\"name\"\tbest_objective\ta_evaluations\n\"\"\t\n\"Box\"\t1.200\t12.0\n"));
  EXPECT_EQ(reference.best_objective, (bench::Column{{"box", 1.2}}));
  EXPECT_EQ(reference.counts.at(0).evaluations, (bench::Column{{"box", 12}}));
}

TEST_F(ReferenceTable, ThatCouldBeMisreadIsRefusedWithTheCause) {
  const std::string headings = "name\tbest_objective\ta_evaluations\n";
  const std::vector<std::pair<std::string, std::string>> cases{
      {headings, "no rows"},
      {headings + "box\t1\t1.200", "line 2: \"1.200\" is not a count"},
      {headings + "box\t1\t1.000", "line 2: \"1.000\" is not a count"},
      {headings + "box\t1\t-3", "line 2: \"-3\" is not a count"},
      {headings + "box\tinf\t3", "line 2: \"inf\" is not a number"},
      {headings + "\t1\t3", "line 2: the row has no name"},
      {headings + "caf\xE9\t1\t3", "line 2: the name has control characters or is not UTF-8"},
      {headings + "\"a\nb\"\t1\t3", "line 2: a quote is not closed"},
      {"Results\n" + headings + "box\t1\t3", "line 1: expected headings between tabs"},
      {"name,best_objective\nbox,1", "line 1: expected headings between tabs"},
      {"name\tbest_objective\tBest_Objective\nbox\t1\t2", "line 1: two columns"}};
  for (const auto& [table, cause] : cases) {
    std::string message;
    try {
      bench::read_reference(write("t.tsv", table));
    } catch (const nl::InputError& error) {
      message = error.what();
    }
    EXPECT_TRUE(has(message, cause));
  }
}

TEST_F(ReferenceTable, OfThePublicProblemsIsRead) {
  const std::filesystem::path table = PUBLIC_PROBLEMS "/reference.tsv";
  if (!std::filesystem::exists(table)) GTEST_SKIP() << "no ../shared/problems";
  const bench::Reference reference = bench::read_reference(table);
  EXPECT_NEAR(bench::look_up(reference.best_objective, "hs071"), 17.014017, 1e-6);
  EXPECT_EQ(reference.counts.at(0).source, "ipopt_evaluations");
}

}  // namespace
}  // namespace weir::testing
