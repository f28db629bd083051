// The ipopt command, and what the weir command takes over from Ipopt's.
#include <cmath>
#include <cstdlib>

#include "nl/text.h"
#include "tools/support/fixture.h"

namespace weir::testing {
namespace {

class IpoptCommand : public ToolTest {
 protected:
  void TearDown() override {
    unsetenv("AMPLFUNC");
    unsetenv("ipopt_options");
    ToolTest::TearDown();
  }

  Outcome ipopt(const std::string& problem, Words options = {}) const {
    write("stub.nl", problem);
    options.insert(options.begin(), {"stub", "-AMPL"});
    return run(IPOPT_COMMAND, options);
  }
  Outcome weir(const std::string& problem, Words options = {}) const {
    options.insert(options.begin(), write("stub.nl", problem));
    return run(WEIR_COMMAND, options);
  }
  std::string solution() const { return nl::read_file(path("stub.sol")); }
};

double objective_of(const Outcome& outcome) {
  const Words words = words_after(outcome.out, "Objective...............:");
  return words.size() == 2 ? std::stod(words[1]) : NAN;
}

// The sum of (x - 3)^2 and a constant 2, from 0.
std::string bowl() { return unconstrained(1, "o0\no5\no0\nv0\nn-3\nn2\nn2\n", 0); }

std::string with_import(const std::string& call, double start) {
  return replaced(replaced(unconstrained(1, call, start), "\n0 0 0 1\n", "\n0 1 0 1\n"), "O0 0",
                  "F0 1 2 pull\nO0 0");
}

TEST_F(IpoptCommand, GivesIpoptsVersionAndNamesWeir) {
  const Outcome outcome = run(IPOPT_COMMAND, {"--version"});
  EXPECT_TRUE(outcome.out.starts_with("Ipopt 3.14."));
  EXPECT_TRUE(has(outcome.out, "Weir " WEIR_VERSION));
}

TEST_F(IpoptCommand, PrintsARowOfTenColumnsForEachIterate) {
  const Outcome outcome =
      ipopt(nl::read_file(disc_file), {"linear_solver=ma27", "bound_push=1e-3"});
  ASSERT_EQ(outcome.code, 0) << outcome.error;
  int rows = 0;
  for (const std::string& line : nl::split(outcome.out, '\n')) {
    const Words words = words_after("row " + line, "row");
    if (words.empty() || std::isdigit(words[0][0]) == 0) continue;
    EXPECT_EQ(words.size(), 10) << line;
    EXPECT_EQ(words[0], std::to_string(rows++));
  }
  EXPECT_EQ(words_after(outcome.out, "Number of Iterations....:"), Words{std::to_string(rows - 1)});
  EXPECT_TRUE(has(outcome.out, "The option bound_push has no meaning in Weir"));
  EXPECT_TRUE(has(outcome.out, "EXIT: Optimal Solution Found."));
  EXPECT_TRUE(has(solution(), "objno 0 0\n"));
}

TEST_F(IpoptCommand, TakesOptionsFromTheEnvironmentTheCommandLineAndLastTheFile) {
  setenv("ipopt_options", "maxit=0", 1);
  EXPECT_TRUE(has(ipopt(bowl()).out, "EXIT: Maximum Number of Iterations Exceeded."));
  EXPECT_NEAR(objective_of(ipopt(bowl(), {"max_iter=50"})), 2, 1e-9);
  write("ipopt.opt", "max_iter 0\n");
  EXPECT_NEAR(objective_of(ipopt(bowl(), {"max_iter=50"})), 11, 1e-9);
  EXPECT_TRUE(has(solution(), "objno 0 400\n"));
  write("other.opt", "print_level 0\n");
  EXPECT_EQ(ipopt(bowl(), {"option_file_name=\"other.opt\""}).out, "");
}

TEST_F(IpoptCommand, RefusesAMistakeInTheFileAtAnyLevel) {
  write("ipopt.opt", "print_level 0\nno_such 5\n");
  const Outcome outcome = ipopt(bowl());
  EXPECT_EQ(outcome.code, 64);
  EXPECT_TRUE(has(outcome.out, "OPTION_INVALID"));
  EXPECT_TRUE(has(outcome.error, "\"ipopt.opt\", line 2: unknown option"));
  EXPECT_FALSE(std::filesystem::exists(path("stub.sol")));
}

TEST_F(IpoptCommand, RelaxesIntegersWithAWarningWhereWeirRefusesThem) {
  const std::string problem =
      replaced(unconstrained(1, "o5\no0\nv0\nn-0.5\nn2\n", 0), "\n0 0 0 0 0\n", "\n0 0 0 0 1\n");
  const Outcome outcome = ipopt(problem);
  EXPECT_TRUE(has(outcome.error, "integer variables are treated as continuous"));
  EXPECT_NEAR(objective_of(outcome), 0, 1e-12);
  EXPECT_TRUE(refuses(weir(problem), 65, "integer variables"));
}

TEST_F(IpoptCommand, AnswersCrossedBoundsWithAFile) {
  const Outcome outcome = ipopt(replaced(bowl(), "b\n3\n", "b\n0 2 1\n"));
  EXPECT_EQ(outcome.code, 0);
  EXPECT_TRUE(has(solution(), "the lower bound of variable 0 is above its upper bound"));
  EXPECT_TRUE(has(solution(), "objno 0 200\n"));
}

// On [-1, 4] the bowl is highest at -1.
TEST_F(IpoptCommand, ANegativeFactorTurnsTheObjectiveAroundButNotAVariable) {
  const std::string problem = replaced(bowl(), "b\n3\n", "b\n0 -1 4\n");
  EXPECT_NEAR(objective_of(ipopt(problem, {"obj_scaling_factor=-1"})), 18, 1e-7);
  const std::string scaled = replaced(problem, "O0 0", "S4 1 scaling_factor\n0 -8\nO0 0");
  EXPECT_NEAR(objective_of(ipopt(scaled, {"nlp_scaling_method=user-scaling"})), 2, 1e-9);
}

TEST_F(IpoptCommand, IsSilentAboutEmptyFilesOfNames) {
  write("stub.row", "");
  write("stub.col", "");
  EXPECT_EQ(ipopt(nl::read_file(disc_file)).error, "");
}

TEST_F(IpoptCommand, BothCommandsNameAFailedOperation) {
  const std::string problem =
      replaced(unconstrained(1, "o43\no0\nv0\nn-3\n", 1), "b\n3\n", "b\n4 1\n");
  EXPECT_TRUE(has(ipopt(problem).out, "in the objective: can't evaluate log(-2)"));
  EXPECT_TRUE(has(solution(), "log(-2)"));
  EXPECT_TRUE(has(weir(problem).out, "log(-2)"));
  EXPECT_TRUE(has(weir(problem, {"print_level=0"}).out, "log(-2)"));
}

// The word has five bytes, so the minimum is at 5.
TEST_F(IpoptCommand, BothCommandsImportFunctionsFromAmplfunc) {
  const std::string problem = with_import("f0 2\nv0\nh5:a #b \n", 1);
  setenv("AMPLFUNC", MOCK_FUNCTIONS, 1);
  EXPECT_NEAR(objective_of(ipopt(problem)), 0, 1e-12);
  const Words row = words_after(weir(problem, {"print_level=0"}).out, "0");
  ASSERT_FALSE(row.empty());
  EXPECT_NEAR(std::stod(row[0]), 5, 1e-7);
  const std::string failing = replaced(with_import("f0 2\nv0\nh1:a\n", -1), "b\n3\n", "b\n4 -1\n");
  EXPECT_TRUE(has(ipopt(failing).out, "x is negative"));
}

TEST_F(IpoptCommand, ImportsNothingFromElsewhere) {
  const std::string problem = with_import("f0 2\nv0\nh1:a\n", 1);
  std::filesystem::copy_file(MOCK_FUNCTIONS, path("amplfunc.dll"));
  EXPECT_TRUE(
      refuses(weir(problem), 65, "imports the function pull, but AMPLFUNC names no library"));
  setenv("AMPLFUNC", "/no/such/library.so", 1);
  EXPECT_TRUE(refuses(weir(problem), 65, "pull"));
}

TEST_F(IpoptCommand, RefusesABrokenCall) {
  EXPECT_TRUE(refuses(weir(with_import("f0 1\nv0\n", 1)), 65, "pull does not take 1 arguments"));
  EXPECT_TRUE(
      refuses(weir(with_import("f0 2\nv0\nh9:a\n", 1)), 65, "a string that fits on its line"));
  EXPECT_TRUE(
      refuses(weir(with_import("o0\nv0\nh1:a\n", 1)), 65, "expected part of an expression"));
}

TEST_F(IpoptCommand, WeirAcceptsIpoptsOptionsAndSaysWhatItLeaves) {
  write("ipopt.opt", "max_iter 0\n");
  const Outcome outcome = weir(bowl(), {"linear_solver=mumps", "BOUND_PUSH=1e-3"});
  EXPECT_EQ(outcome.code, 0);
  EXPECT_TRUE(has(outcome.out, "The option linear_solver has no meaning in Weir"));
  EXPECT_TRUE(has(outcome.out, "The option bound_push has no meaning in Weir"));
  EXPECT_TRUE(has(outcome.error, "ipopt.opt is not read"));
  EXPECT_EQ(weir(bowl(), {"option_file_name=ipopt.opt"}).code, 4);
}

}  // namespace
}  // namespace weir::testing
