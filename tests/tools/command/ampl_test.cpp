#include <map>
#include <sstream>

#include "nl/text.h"
#include "tools/support/fixture.h"

namespace weir::testing {
namespace {

using Values = std::vector<double>;

struct Solution {
  std::string message;
  Values duals;
  Values x;
  int code = -1;
  std::map<std::string, Values> suffixes;
};

Values read_values(std::istream& file, std::size_t count) {
  Values values(count);
  for (double& value : values) file >> value;
  return values;
}

// For a problem whose first line is "g3 1 1 0".
Solution parse_solution(const std::string& text) {
  const std::string options = "\n\nOptions\n3\n1\n1\n0\n";
  Solution solution;
  solution.message = text.substr(0, text.find(options));
  std::istringstream file(text.substr(solution.message.size() + options.size()));
  std::string word;
  std::size_t duals = 0;
  std::size_t variables = 0;
  file >> word >> duals >> word >> variables;
  solution.duals = read_values(file, duals);
  solution.x = read_values(file, variables);
  file >> word >> word >> solution.code;
  for (std::size_t count = 0; file >> word >> word >> count >> word >> word >> word >> word;) {
    Values& values = solution.suffixes[word] = Values(variables);
    for (std::size_t index = 0; count-- > 0 && file >> index;) file >> values.at(index);
  }
  return solution;
}

void expect_near(const Values& values, const Values& expected) {
  ASSERT_EQ(values.size(), expected.size());
  for (std::size_t k = 0; k < values.size(); ++k) EXPECT_NEAR(values[k], expected[k], 1e-6) << k;
}

// Minimize f = a^2 + b^2 + c^2 + d^2, or maximize -f, with a >= 1 and b <= -2 as constraints, and
// c >= 3 and d <= -4 as bounds. A bound t adds t^2 to the least f, so its dual is 2t or -2t.
std::string squares(bool maximize, const std::string& segments = "") {
  return "g3 1 1 0\n4 2 1 0 0\n0 1\n0 0\n0 4 0\n0 0 0 1\n0 0 0 0 0\n2 4\n0 0\n0 0 0 0 0\n" +
         segments + "C0\nn0\nC1\nn0\n" + (maximize ? "O0 1\no16\n" : "O0 0\n") +
         "o54\n4\no5\nv0\nn2\no5\nv1\nn2\no5\nv2\nn2\no5\nv3\nn2\n"
         "r\n2 1\n1 -2\nb\n3\n3\n2 3\n1 -4\nk3\n1\n2\n2\nJ0 1\n0 1\nJ1 1\n1 1\n"
         "G0 4\n0 0\n1 0\n2 0\n3 0\n";
}

class Ampl : public ToolTest {
 protected:
  Outcome weir(const std::string& problem, const Words& options = {},
               const std::string& environment = "") const {
    write("stub.nl", problem);
    Words words{"weir_options=" + environment, WEIR_COMMAND, "stub", "-AMPL"};
    words.insert(words.end(), options.begin(), options.end());
    return run("/usr/bin/env", words);
  }

  Solution solve(const std::string& problem, const Words& options = {},
                 const std::string& environment = "") const {
    const Outcome outcome = weir(problem, options, environment);
    EXPECT_EQ(outcome.code, 0) << outcome.error;
    return parse_solution(nl::read_file(path("stub.sol")));
  }

  const std::string disc = nl::read_file(disc_file);
};

TEST_F(Ampl, DualsAreDerivativesOfTheOptimalObjective) {
  for (const double sign : {1.0, -1.0}) {
    const Solution solution = solve(squares(sign < 0));
    EXPECT_EQ(solution.code, 0);
    expect_near(solution.x, {1, -2, 3, -4});
    expect_near(solution.duals, {2 * sign, -4 * sign});
    expect_near(solution.suffixes.at("ipopt_zL_out"), {0, 0, 6 * sign, 0});
    expect_near(solution.suffixes.at("ipopt_zU_out"), {0, 0, 0, -8 * sign});
  }
}

TEST_F(Ampl, StartAtTheSolutionWithItsDualsNeedsNoIteration) {
  const std::string start = "x4\n0 1\n1 -2\n2 3\n3 -4\n";
  const auto duals = [](int sign) {
    std::ostringstream text;
    text << "S4 1 ipopt_zL_in\n2 " << 6 * sign << "\nS0 1 ipopt_zU_in\n3 " << -8 * sign
         << "\nd2\n0 " << 2 * sign << "\n1 " << -4 * sign << '\n';
    return text.str();
  };
  for (const int sign : {1, -1}) {
    const Solution solution = solve(squares(sign < 0, duals(sign) + start), {"max_iter=0"});
    EXPECT_EQ(solution.code, 0);
    expect_near(solution.duals, {2.0 * sign, -4.0 * sign});
  }
}

TEST_F(Ampl, ScalingLeavesTheResultInTheModelsUnits) {
  const Solution solution = solve(squares(
      false, "S4 1 scaling_factor\n2 8\nS5 1 scaling_factor\n1 0.25\nS2 1 scaling_factor\n0 4\n"));
  expect_near(solution.x, {1, -2, 3, -4});
  expect_near(solution.duals, {2, -4});
  expect_near(solution.suffixes.at("ipopt_zL_out"), {0, 0, 6, 0});
}

TEST_F(Ampl, NegativeScalingIsRefusedWithItsOwner) {
  write("stub.col", "a\nb\ncargo\nd\n");
  write("stub.row", "first\nsecond\ncost\n");
  EXPECT_TRUE(refuses(weir(squares(false, "S4 1 scaling_factor\n2 -1\n")), 65, "cargo"));
  EXPECT_TRUE(refuses(weir(squares(false, "S5 1 scaling_factor\n1 -1\n")), 65, "second"));
  EXPECT_TRUE(refuses(weir(squares(false, "S6 1 scaling_factor\n0 -1\n")), 65, "the objective"));
}

TEST_F(Ampl, ResultCodeTellsTheOutcome) {
  EXPECT_EQ(solve(disc_with("r\n1 1", "r\n1 -1")).code, 200);
  EXPECT_EQ(solve(disc_with("2 2\nk", "3\nk")).code, 300);
  EXPECT_EQ(solve(disc, {"max_iter=0"}).code, 400);
  EXPECT_EQ(solve(disc, {"max_wall_time=1e-12"}).code, 401);
  EXPECT_EQ(solve(disc, {"max_evaluations=1"}).code, 403);
  const Solution failure = solve(unconstrained(1, "o43\no16\no44\nv0\n", 0));
  EXPECT_EQ(failure.code, 501);
  EXPECT_TRUE(failure.x.empty());
}

TEST_F(Ampl, FileAnswersWhatTheHeaderAsks) {
  weir(replaced(disc_with("g3 1 1 0", "g3 1 3 0 0.5"), " 0 0 0 1", " 0 0 0 0"));
  const std::string text = nl::read_file(path("stub.sol"));
  EXPECT_TRUE(has(text, "\n\nOptions\n5\n1\n3\n0\n1\n1\n3\n3\n0.5\n"));
  EXPECT_TRUE(text.ends_with("\nobjno 0 0\n"));
}

TEST_F(Ampl, SolutionGoesBesideTheProblem) {
  std::filesystem::create_directory(path("a b"));
  for (const char* stub : {"a b/n=3.v2", "a b/n=3.v2.nl"}) {
    write("a b/n=3.v2.nl", disc);
    EXPECT_EQ(run(WEIR_COMMAND, {stub, "-AMPL"}).code, 0);
    EXPECT_TRUE(std::filesystem::remove(path("a b/n=3.v2.sol")));
  }
}

TEST_F(Ampl, PersonGetsTheFileOnRequest) {
  write("stub.nl", disc);
  for (const std::string word : {"-s", "wantsol=1", "wantsol=2", "--all"}) {
    EXPECT_EQ(run(WEIR_COMMAND, {"stub", "max_iter=0", word}).code, 4);
    EXPECT_EQ(std::filesystem::remove(path("stub.sol")), word == "-s" || word == "wantsol=1");
  }
}

TEST_F(Ampl, SolutionThatCannotBeWrittenIsAnError) {
  std::filesystem::create_directory(path("stub.sol"));
  EXPECT_TRUE(refuses(weir(disc, {"print_level=0"}), 74, "stub.sol: Is a directory"));
  std::filesystem::remove(path("stub.sol"));
  std::filesystem::create_symlink("/dev/full", path("stub.sol"));
  EXPECT_TRUE(refuses(weir(disc, {"print_level=0"}), 74, "stub.sol: No space"));
}

TEST_F(Ampl, OptionsComeFromTheEnvironmentThenTheCommandLine) {
  for (const char* text : {"max_iter=0", "MAX_ITER 0", "tol = 1d-8\tmax_iter = '0'\r\n",
                           "\xEF\xBB\xBFmax_iter=9 # few\nmax_iter=\"0\""}) {
    EXPECT_EQ(solve(disc, {}, text).code, 400) << text;
  }
  EXPECT_EQ(solve(disc, {"max_iter=\"100\""}, "max_iter=0").code, 0);
}

TEST_F(Ampl, BadOptionNamesItsSource) {
  for (const char* text :
       {"tol=1,5", "max_itr=5", "tol", "tol='1", "index_base=1", "wantsol=yes", "=3"}) {
    EXPECT_TRUE(refuses(weir(disc, {}, text), 64, "weir_options: ")) << text;
  }
  EXPECT_FALSE(std::filesystem::exists(path("stub.sol")));
}

TEST_F(Ampl, AnswersTheShortFlags) {
  EXPECT_EQ(run(WEIR_COMMAND, {"-v"}).out, "weir " WEIR_VERSION "\n");
  EXPECT_TRUE(has(run(WEIR_COMMAND, {"-="}).out, "max_iter: integer"));
}

TEST_F(Ampl, NamesAppearInMessagesAndTables) {
  write("stub.col", "\xEF\xBB\xBFx\r\n\r\n  y \r\nz['a b',%s]");
  write("stub.row", std::string("\xFF\xFEr\0i\0m\0\n\0f\0", 12));
  EXPECT_TRUE(refuses(weir(disc_with("2 2\nk", "0 2 1\nk")), 65, "z['a b',%s]"));
  EXPECT_TRUE(refuses(weir(disc_with("r\n1 1", "r\n0 2 1")), 65, "rim"));
  write("stub.nl", disc);
  EXPECT_TRUE(has(run(WEIR_COMMAND, {"stub"}).out, "  rim\n"));
}

TEST_F(Ampl, UnprintableNamesAreMaskedWithAWarning) {
  write("stub.col", "x\ny\nz\xE9\x1B\n");
  const Outcome outcome = weir(disc_with("2 2\nk", "0 2 1\nk"));
  EXPECT_TRUE(has(outcome.error, "stub.col has control characters or is not UTF-8"));
  EXPECT_TRUE(has(outcome.error, "z??"));
}

TEST_F(Ampl, NoBreakSpacesAreBlanks) {
  expect_near(solve(disc_with("r\n1 1", "r\n1\u00A01\u00A0")).x, {0.6, 0.8, 2});
}

TEST_F(Ampl, NamesOfAnotherProblemAreIgnoredWithAWarning) {
  write("stub.col", "x\ny\n");
  const Outcome outcome = weir(disc);
  EXPECT_EQ(outcome.code, 0);
  EXPECT_TRUE(has(outcome.error, "stub.col is ignored: it has 2 names"));
}

TEST_F(Ampl, DiscretePartsAreRefusedByName) {
  write("stub.col", "x\ny\nz\n");
  write("stub.row", "rim\neither\n");
  const auto expect = [&](const std::string& problem, const char* feature, const char* name) {
    const Outcome outcome = weir(problem);
    EXPECT_TRUE(refuses(outcome, 65, feature));
    EXPECT_TRUE(has(outcome.error, name));
  };
  expect(disc_with(" 0 0 0 0 0", " 1 0 0 0 0"), "integer variables", "\"z\"");
  expect(disc_with(" 0 0 0 0 0", " 0 1 1 0 0"), "integer variables", "\"y\"");
  expect(disc_with(" 3 1 1 0 0", " 3 1 1 0 0 1"), "logical constraints", "\"either\"");
  expect(disc_with("r\n1 1", "r\n5 1 3"), "complementarity constraints", "\"rim\"");
  expect(disc_with("C0", "S0 2 sosno\n0 1\n1 1\nC0"), "special ordered sets", "\"x\"");
  EXPECT_FALSE(std::filesystem::exists(path("stub.sol")));
}

}  // namespace
}  // namespace weir::testing
