#include <sstream>

#include "nl/text.h"
#include "tools/support/fixture.h"

namespace weir::testing {
namespace {

class Command : public ToolTest {
 protected:
  Outcome weir(const Words& words) const { return run(WEIR_COMMAND, words); }
  Outcome solve(const std::string& bytes) const { return weir({write("problem.nl", bytes)}); }

  // Rosenbrock's chain of 100 variables, which takes Newton's method over a hundred iterations.
  std::string long_problem() const {
    constexpr int n = 100;
    std::ostringstream sum;
    sum << "o54\n" << n - 1 << '\n';
    for (int j = 0; j + 1 < n; ++j) {
      sum << "o0\no2\nn100\no5\no1\nv" << j + 1 << "\no5\nv" << j << "\nn2\nn2\no5\no1\nn1\nv" << j
          << "\nn2\n";
    }
    return write("chain.nl", unconstrained(n, sum.str(), 0));
  }
};

double objective_in(const Outcome& outcome) {
  return std::stod(words_after(outcome.out, "objective").at(0));
}

void expect_row(const Outcome& outcome, const std::string& table, int row, double value,
                double multiplier) {
  const std::string rest = outcome.out.substr(outcome.out.rfind(table + "  "));
  const Words cells = words_after(rest, std::to_string(row));
  ASSERT_EQ(cells.size(), 4) << outcome.out;
  EXPECT_NEAR(std::stod(cells[0]), value, 1e-7);
  EXPECT_NEAR(std::stod(cells[3]), multiplier, 1e-6);
}

// Minimize x with log(x - 4000) >= 0, from x = 0. Only the linear row x >= 4000 shows the way.
TEST_F(Command, StartsInsideTheLinearRowsWhereAnotherRowIsUndefined) {
  const Outcome outcome = solve(
      "g3 1 1 0\n1 2 1 0 0\n1 0\n0 0\n1 0 0\n0 0 0 1\n0 0 0 0 0\n2 1\n0 0\n0 0 0 0 0\n"
      "C0\no43\no0\nv0\nn-4000\nC1\nn0\nO0 0\nn0\nr\n2 0\n2 4000\nb\n3\nk0\n"
      "J0 1\n0 0\nJ1 1\n0 1\nG0 1\n0 1\n");
  ASSERT_EQ(outcome.code, 0) << outcome.out << outcome.error;
  EXPECT_NEAR(objective_in(outcome), 4001, 1e-6);
}

// x^2 = 9 with x >= 0, from x = 1.
TEST_F(Command, SolvesAFileWithoutAnObjective) {
  const Outcome outcome = solve(
      "g3 1 1 0\n1 1 0 0 1\n1 0\n0 0\n1 0 0\n0 0 0 1\n0 0 0 0 0\n1 0\n0 0\n0 0 0 0 0\n"
      "C0\no5\nv0\nn2\nx1\n0 1\nr\n4 9\nb\n2 0\nk0\nJ0 1\n0 0\n");
  ASSERT_EQ(outcome.code, 0) << outcome.out << outcome.error;
  EXPECT_TRUE(has(outcome.out, "evaluations  constraints "));
  expect_row(outcome, "variable", 0, 3, 0);
}

TEST_F(Command, PrintsTheLogAndTheSolution) {
  const Outcome outcome = weir({disc_file});
  EXPECT_EQ(outcome.code, 0);
  EXPECT_EQ(outcome.error, "");
  EXPECT_TRUE(has(outcome.out, "iterations"));
  EXPECT_EQ(words_after(outcome.out, "status"), Words{"optimal"});
  EXPECT_NEAR(objective_in(outcome), 18, 1e-7);
  expect_row(outcome, "variable", 0, 0.6, 0);
  expect_row(outcome, "variable", 2, 2, -1);
  expect_row(outcome, "constraint", 0, 1, 4);
}

TEST_F(Command, PrintsTheResultWithoutTheLog) {
  const Outcome outcome = weir({"Print_Level=0", disc_file, "tol=1d-9"});
  EXPECT_TRUE(outcome.out.starts_with("status       optimal\n"));
  EXPECT_FALSE(has(outcome.out, "iterations"));
  EXPECT_NEAR(objective_in(outcome), 18, 1e-7);
}

TEST_F(Command, PrintsTheResultOnceAfterADerivativeCheck) {
  for (const char* level : {"print_level=0", "print_level=1"}) {
    const Outcome outcome = weir({disc_file, level, "derivative_test=first-order"});
    EXPECT_TRUE(has(outcome.out, "Derivative check"));
    EXPECT_EQ(words_after(outcome.out, "status"), Words{"optimal"}) << level;
    EXPECT_EQ(outcome.out.find("status"), outcome.out.rfind("status")) << level;
  }
}

TEST_F(Command, MaximizesWhereTheFileSaysSo) {
  const Outcome outcome = weir({box_file});
  EXPECT_NEAR(objective_in(outcome), 2, 1e-7);
  expect_row(outcome, "constraint", 0, 4, -1);
}

TEST_F(Command, FindsAFileWithoutItsExtensionOrWithAnEqualsSign) {
  EXPECT_EQ(weir({TEST_FILES "/disc"}).code, 0);
  EXPECT_EQ(weir({write("n=3.nl", nl::read_file(disc_file))}).code, 0);
}

TEST_F(Command, ExitCodeTellsTheOutcome) {
  EXPECT_EQ(solve(disc_with("r\n1 1", "r\n1 -1")).code, 2);
  EXPECT_EQ(solve(disc_with("2 2\nk", "3\nk")).code, 3);
  EXPECT_EQ(weir({disc_file, "max_iter=0"}).code, 4);
  EXPECT_EQ(weir({disc_file, "max_evaluations=1"}).code, 11);
  EXPECT_EQ(weir({disc_file, "max_wall_time=1e-12"}).code, 5);
  EXPECT_EQ(solve(unconstrained(1, "o43\no16\no44\nv0\n", 0)).code, 8);
}

TEST_F(Command, LongTableIsCutUnlessAllIsAskedFor) {
  EXPECT_TRUE(has(weir({long_problem(), "max_iter=0"}).out, "and 80 more"));
  const Outcome outcome = weir({long_problem(), "--all"});
  EXPECT_FALSE(has(outcome.out, " more"));
  expect_row(outcome, "variable", 99, 1, 0);
}

TEST_F(Command, InterruptStopsTheSolveAndKeepsTheBestPoint) {
  const Outcome outcome = run(WEIR_COMMAND, {long_problem()}, Disturbance::interrupt_during_log);
  EXPECT_EQ(outcome.code, 6);
  EXPECT_LE(objective_in(outcome), 99);
  EXPECT_TRUE(has(outcome.out, "multiplier"));
}

TEST_F(Command, DescribesItself) {
  EXPECT_EQ(weir({"--version"}).out, "weir " WEIR_VERSION "\n");
  EXPECT_TRUE(has(weir({"--help"}).out, "Exit codes"));
  const Outcome options = weir({"--options"});
  EXPECT_EQ(options.code, 0);
  EXPECT_TRUE(has(options.out, "tol: real in (0, inf), default 1e-8"));
  EXPECT_FALSE(has(options.out, "index_base"));
}

TEST_F(Command, BadCommandLineGetsOneLine) {
  EXPECT_TRUE(refuses(weir({}), 64, "no problem is given"));
  EXPECT_TRUE(refuses(weir({disc_file, "--fast"}), 64, "unknown flag --fast"));
  EXPECT_TRUE(refuses(weir({disc_file, box_file}), 64, "one file"));
  EXPECT_TRUE(refuses(weir({disc_file, "max_itr=5"}), 64, "max_iter"));
  EXPECT_TRUE(refuses(weir({disc_file, "tol=-1"}), 64, "tol"));
  EXPECT_TRUE(refuses(weir({disc_file, "tol="}), 64, "tol"));
  EXPECT_TRUE(refuses(weir({disc_file, "INDEX_BASE=1"}), 64, "does not apply"));
}

TEST_F(Command, BadFileGetsOneLine) {
  EXPECT_TRUE(refuses(weir({"absent\n.nl"}), 65, "absent?.nl: cannot open"));
  EXPECT_TRUE(refuses(weir({"."}), 65, "Is a directory"));
  EXPECT_TRUE(refuses(solve(""), 65, "empty"));
  EXPECT_TRUE(refuses(solve("var x;\nminimize f: x^2;\n"), 65, "not an .nl file"));
  EXPECT_TRUE(refuses(solve(disc_with("G0 3\n0 0\n1 0\n2 1\n", "")), 65, "cut short"));
  EXPECT_TRUE(refuses(solve(disc_with("2 2\nk", "0 2 1\nk")), 65, "problem.nl: "));
}

TEST_F(Command, OutputThatIsLostIsAnError) {
  EXPECT_TRUE(refuses(run(WEIR_COMMAND, {disc_file}, Disturbance::full_disk), 74, "cannot write"));
}

}  // namespace
}  // namespace weir::testing
