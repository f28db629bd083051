#include <map>

#include "nl/text.h"
#include "tools/support/fixture.h"

namespace weir::testing {
namespace {

using Row = std::map<std::string, std::string>;

constexpr const char* weir_solver = "--solver=weir=" WEIR_DROP_IN;

std::string mock(const std::string& label, const std::string& options = "") {
  return "--solver=" + label + "=" MOCK_SOLVER + options;
}

class Bench : public ToolTest {
 protected:
  Outcome bench(const Words& words) const { return run(WEIR_BENCH, words); }

  // The flag that gives disc.nl this best objective.
  std::string reference(const std::string& best) const {
    return "--reference=" + write("best.tsv", "name\tbest_objective\ndisc\t" + best);
  }

  std::vector<Row> rows() const {
    const std::string table = nl::read_file(path("bench-results/results.tsv"));
    const Words lines = nl::split(nl::trim(table, "\n"), '\n');
    const Words headings = nl::split(lines[0], '\t');
    std::vector<Row> result(lines.size() - 1);
    for (std::size_t k = 0; k < result.size(); ++k) {
      const Words cells = nl::split(lines[k + 1], '\t');
      EXPECT_EQ(cells.size(), headings.size());
      for (std::size_t j = 0; j < cells.size(); ++j) result[k][headings.at(j)] = cells[j];
    }
    return result;
  }

  Words column(const std::string& heading) const {
    Words cells;
    for (const Row& row : rows()) cells.push_back(row.at(heading));
    return cells;
  }
};

TEST_F(Bench, RowHoldsTheCallsOfOneRunWhateverTheRepeats) {
  ASSERT_EQ(bench({disc_file, mock("m", ",calls=12,act=stray"), "--repeats", "3"}).code, 0);
  const Row row = rows().at(0);
  const Row expected{{"name", "disc"},         {"n", "3"},
                     {"verdict", "solved"},    {"objective", "18"},
                     {"iterations", "7"},      {"evaluations", "12"},
                     {"gradient_calls", "1"},  {"hessian_calls", "0"},
                     {"outside_bounds", "13"}, {"largest_multiplier", "4"}};
  for (const auto& [heading, cell] : expected) EXPECT_EQ(row.at(heading), cell) << heading;
  EXPECT_GT(std::stod(row.at("peak_mib")), 0);
  for (const char* name : {"time.svg", "evaluations.svg"}) {
    EXPECT_TRUE(has(nl::read_file(path("bench-results/") + name), "m (solves 1 of 1)"));
  }
}

TEST_F(Bench, MisbehavingSolverCostsOnlyItsOwnRow) {
  const Outcome outcome =
      bench({disc_file, "--jobs=3", mock("a", ",act=abort"), mock("b", ",act=exit"),
             mock("c", ",error=1"), mock("d", ",error=1e-3"), mock("e", ",status=-1"),
             mock("f", ",status=1"), mock("g")});
  EXPECT_EQ(outcome.code, 0);
  EXPECT_EQ(column("verdict"), (Words{"crash", "crash", "false-success", "inaccurate", "failed",
                                      "acceptable", "solved"}));
  EXPECT_EQ(words_after(outcome.out, "crashes"), (Words{"1:", "disc"}));
}

TEST_F(Bench, EndlessSolveIsATimeOut) {
  bench({disc_file, "--time-limit", "0.05", mock("m", ",act=hang")});
  EXPECT_EQ(column("verdict"), Words{"time-out"});
}

TEST_F(Bench, OptionReachesTheSetterThatTakesIt) {
  bench({disc_file, mock("m", ",calls=1e1,error=0,act=5")});
  EXPECT_EQ(column("evaluations"), Words{"10"});
}

TEST_F(Bench, BlasGetsOneThreadUnlessAskedOtherwise) {
  const Words words{"OPENBLAS_NUM_THREADS=2", WEIR_BENCH, disc_file, mock("m", ",act=threads")};
  run("/usr/bin/env", words);
  EXPECT_EQ(column("status"), Words{"0"});
  Words with_default = words;
  with_default.emplace_back("--default-threads");
  run("/usr/bin/env", with_default);
  EXPECT_EQ(column("status"), Words{"-199"});
}

TEST_F(Bench, BrokenFileIsReportedAndTheRestAreSolved) {
  const Outcome outcome = bench({TEST_FILES, write("cut.nl", "g3 1 1 0\n"), weir_solver});
  EXPECT_EQ(outcome.code, 1);
  EXPECT_TRUE(has(outcome.error, "cut.nl: line 1: the file is cut short"));
  EXPECT_EQ(column("verdict"), (Words{"solved", "bad-file", "solved"}));
}

TEST_F(Bench, FilterSelectsByName) {
  bench({TEST_FILES, disc_file, "--filter", "x*,D?sc", mock("m")});
  EXPECT_EQ(column("name"), Words{"disc"});
}

TEST_F(Bench, ComparesWithReferenceAndPublishedCounts) {
  write("reference.tsv",
        "\xEF\xBB\xBFName\tBest_Objective\tx_evaluations\ty_solved\ty_evaluations\r\n\r\n"
        "DISC\t18\t3\tno\t5\r\nbox\t\tfailed\r\n");
  write("counts.tsv", "method\tname\tevaluations\nsqp\tdisc\t24\nother\tbox\t1\n");
  const Outcome outcome = bench({TEST_FILES, mock("m", ",calls=6"), "--reference=reference.tsv",
                                 "--published=counts.tsv", "--published-method=sqp"});
  EXPECT_EQ(column("name"), Words{"disc"});
  EXPECT_EQ(words_after(outcome.out, "reached best_objective"), (Words{"1", "of", "1"}));
  EXPECT_EQ(words_after(outcome.out, "/ x_evaluations"), (Words{"2", "over", "1"}));
  EXPECT_EQ(words_after(outcome.out, "/ y_evaluations"), (Words{"none", "over", "0"}));
  EXPECT_EQ(words_after(outcome.out, "/ published sqp"), (Words{"0.25", "over", "1"}));
}

TEST_F(Bench, BadInputIsRefusedBeforeAnEarlierTableIsTouched) {
  bench({disc_file, mock("first")});
  write("comma.tsv", "name\tbest_objective\ndisc\t1,5\n");
  write("counts.tsv", "method\tname\tevaluations\nsqp\tdisc\t24\n");
  const std::vector<std::pair<Words, std::string>> cases{
      {{"--fast"}, "unknown flag --fast"},
      {{"--jobs"}, "--jobs needs a value"},
      {{"--repeats=0"}, "--repeats takes a whole number"},
      {{"--time-limit=nan"}, "--time-limit takes seconds"},
      {{"--default-threads=no"}, "takes no value"},
      {{"absent"}, "absent: no such file"},
      {{"bench-results"}, "holds no .nl file"},
      {{write("disc.nl", "")}, "have the same name"},
      {{"--filter=zz"}, "matches --filter"},
      {{"--solver=alone"}, "LABEL=LIBRARY"},
      {{mock("m")}, "two solvers have the label m"},
      {{"--solver=x=./absent.so"}, "solver x: ./absent.so"},
      {{"--solver=x=" WEIR_LIBRARY}, "lacks Ipopt's function"},
      {{mock("x", ",calls=1.5")}, "refuses the option calls=1.5"},
      {{"--reference=comma.tsv"}, "comma.tsv: line 2"},
      {{"--reference=counts.tsv"}, "no column \"best_objective\""},
      {{"--published=counts.tsv"}, "go together"},
      {{"--published=counts.tsv", "--published-method=qp"}, "there are: sqp"},
      {{"--output=counts.tsv/folder"}, "counts.tsv/folder"},
  };
  for (const auto& [extra, message] : cases) {
    Words words{disc_file, mock("m")};
    words.insert(words.end(), extra.begin(), extra.end());
    EXPECT_TRUE(refuses(bench(words), 2, message));
  }
  EXPECT_EQ(column("solver"), Words{"first"});
}

TEST_F(Bench, WeirAndIpoptAgreeThroughTheSamePath) {
  const Outcome outcome = bench({TEST_FILES, "--repeats=1", weir_solver,
                                 "--solver=ipopt=libipopt.so.1,tol=1e-9,max_cpu_time=60"});
  if (has(outcome.error, "libipopt.so.1: cannot open")) GTEST_SKIP() << "Ipopt is not installed";
  EXPECT_EQ(column("verdict"), Words(4, "solved"));
  for (const Row& row : rows()) {
    EXPECT_NEAR(std::stod(row.at("objective")), row.at("name") == "box" ? -2 : 18, 1e-6);
  }
}

TEST_F(Bench, WeirSolvesTheHockSchittkowskiProblems) {
  if (!std::filesystem::exists(PUBLIC_PROBLEMS)) GTEST_SKIP() << "no ../shared/problems";
  const std::string folder = PUBLIC_PROBLEMS "/small";
  const Outcome outcome =
      bench({folder, "--filter=hs[0-9][0-9][0-9]", "--repeats=1", "--time-limit=100", weir_solver});
  SCOPED_TRACE(outcome.out);
  ASSERT_EQ(rows().size(), 114);
  EXPECT_GE(std::stoi(words_after(outcome.out, "solved").at(0)), 111);
  for (const char* fault : {"false successes", "crashes", "calls outside the bounds"}) {
    EXPECT_EQ(words_after(outcome.out, fault).at(0), "0") << fault;
  }
}

TEST_F(Bench, NoHessianVariationCallsNone) {
  bench({disc_file, weir_solver, "--variation=no-hessian"});
  EXPECT_EQ(column("verdict"), Words{"solved"});
  EXPECT_EQ(column("hessian_calls"), Words{"0"});
}

TEST_F(Bench, MovedStartRunsThreeSeeds) {
  bench({disc_file, weir_solver, "--variation=moved-start"});
  EXPECT_EQ(column("seed"), (Words{"1", "2", "3"}));
  EXPECT_EQ(column("verdict"), Words(3, "solved"));
}

TEST_F(Bench, ReSolveIsWarmAndJudgedAgainstBoundsThatAllSolversShare) {
  bench({disc_file, weir_solver});
  const int cold_evaluations = std::stoi(column("evaluations").at(0));
  bench({disc_file, weir_solver, std::string("--solver=twin=") + WEIR_DROP_IN,
         "--variation=re-solve", "--seeds=2"});
  ASSERT_EQ(column("verdict"), Words(4, "solved"));
  const Words objectives = column("objective");
  EXPECT_EQ(objectives[0], objectives[1]);
  EXPECT_NE(objectives[0], objectives[2]);
  // The multiplier is 4, and the bound of 1 shifts by up to 1e-3.
  EXPECT_NEAR(std::stod(objectives[0]), 18, 4.01e-3);
  EXPECT_LT(std::stoi(column("evaluations")[0]), cold_evaluations);
}

TEST_F(Bench, OtherUnitsAreReportedInTheFilesOwn) {
  bench({disc_file, weir_solver, "--variation=other-units", "--repeats=1"});
  ASSERT_EQ(column("verdict"), Words(3, "solved"));
  for (const std::string& cell : column("objective")) EXPECT_NEAR(std::stod(cell), 18, 1e-4);
  EXPECT_EQ(column("outside_bounds"), Words(3, "0"));
}

TEST_F(Bench, RoundedValuesMakeWeirTakeDifferences) {
  EXPECT_TRUE(
      refuses(bench({disc_file, weir_solver, "--variation=rounded-values"}), 2, "--reference"));
  bench({disc_file, weir_solver, "--variation=rounded-values", "--repeats=1", reference("18")});
  const Row row = rows().at(0);
  for (const char* calls : {"gradient_calls", "jacobian_calls", "hessian_calls"}) {
    EXPECT_EQ(row.at(calls), "0") << calls;
  }
  EXPECT_GT(std::stoi(row.at("evaluations")), 3);
  EXPECT_EQ(row.at("evaluations"), row.at("objective_calls"));
}

TEST_F(Bench, CobylaSolvesFromRoundedValuesWhichSlsqpRefuses) {
  if (!std::filesystem::exists(COBYLA_SOLVER)) GTEST_SKIP() << "NLopt was not found";
  const auto rounded = [&](const std::string& library) {
    return bench(
        {disc_file, "--solver=peer=" + library, "--variation=rounded-values", reference("18")});
  };
  rounded(COBYLA_SOLVER);
  EXPECT_EQ(column("verdict"), Words{"solved"});
  EXPECT_EQ(column("gradient_calls"), Words{"0"});
  rounded(COBYLA_SOLVER ",maxeval=5");
  EXPECT_EQ(column("status"), Words{"-1"});
  EXPECT_TRUE(refuses(rounded(SLSQP_SOLVER), 2, "gradient_approximation"));
}

TEST_F(Bench, VariationThatCannotRunIsRefused) {
  EXPECT_TRUE(refuses(bench({disc_file, weir_solver, "--variation=warm"}), 2, "not \"warm\""));
  EXPECT_TRUE(refuses(bench({disc_file, weir_solver, "--seeds=2"}), 2, "needs --variation"));
  EXPECT_TRUE(
      refuses(bench({disc_file, mock("m"), "--variation=re-solve"}), 2, "warm_start_init_point"));
}

TEST_F(Bench, SlsqpIsJudgedByTheBestObjective) {
  if (!std::filesystem::exists(SLSQP_SOLVER)) GTEST_SKIP() << "NLopt was not found";
  const std::string slsqp = "--solver=slsqp=" SLSQP_SOLVER;
  bench({disc_file, slsqp, reference("18"), "--variation=no-hessian"});
  EXPECT_EQ(column("verdict"), Words{"solved"});
  EXPECT_EQ(column("constraint_calls"), column("objective_calls"));
  EXPECT_EQ(column("stationarity"), Words{""});
  bench({disc_file, slsqp, reference("17")});
  EXPECT_EQ(column("verdict"), Words{"inaccurate"});
  bench({disc_file, slsqp + ",maxeval=1", reference("18")});
  EXPECT_EQ(column("status"), Words{"-1"});
  EXPECT_TRUE(refuses(bench({disc_file, slsqp}), 2, "--reference"));
  EXPECT_TRUE(refuses(bench({disc_file, slsqp, "--variation=re-solve"}), 2, "cannot be judged"));
}

TEST_F(Bench, ProblemWithoutConstraintsStillGetsAMultiplierArray) {
  bench({write("free.nl", unconstrained(1, "o5\nv0\nn2\n", 1)), mock("m", ",act=inspect")});
  EXPECT_EQ(column("status"), Words{"5"});
}

TEST_F(Bench, InfeasibleAtTheSolutionIsAFalseSuccess) {
  const Outcome outcome = bench({disc_file, mock("m", ",status=2")});
  EXPECT_EQ(words_after(outcome.out, "false successes"), (Words{"1:", "disc"}));
}

// The mock returns a point on the unit circle, which violates x^2 + y^2 <= -1.
TEST_F(Bench, OnlyInTheFolderInfeasibleDoesThatVerdictSolve) {
  const std::string empty_disc = disc_with("r\n1 1", "r\n1 -1");
  std::filesystem::create_directory(path("infeasible"));
  const Outcome outcome =
      bench({write("infeasible/a.nl", empty_disc), write("b.nl", empty_disc), mock("success"),
             mock("few", ",status=2,calls=3"), mock("peer", ",status=2,calls=12")});
  EXPECT_EQ(column("verdict"),
            (Words{"false-success", "solved", "solved", "false-success", "failed", "failed"}));
  const std::size_t comparison = outcome.out.find("few / peer, over the 1 problems");
  EXPECT_EQ(words_after(outcome.out.substr(comparison), "evaluations"), Words{"0.25"});
}

TEST_F(Bench, TableStartsWithTheColumnsOfRelease1) {
  bench({disc_file, mock("m")});
  const std::string released = nl::read_file(RELEASED_TABLES "/results.tsv");
  EXPECT_TRUE(nl::read_file(path("bench-results/results.tsv"))
                  .starts_with(released.substr(0, released.find('\n'))));
}

TEST_F(Bench, ReadsTheReferenceAndPublishedTablesOfRelease1) {
  const std::string folder = RELEASED_TABLES;
  const Outcome outcome =
      bench({disc_file, mock("m", ",calls=6"), "--reference=" + folder + "/reference.tsv",
             "--published=" + folder + "/published.tsv", "--published-method=sqp"});
  EXPECT_EQ(words_after(outcome.out, "reached best_objective"), (Words{"1", "of", "1"}));
  EXPECT_EQ(words_after(outcome.out, "/ ipopt_evaluations"), (Words{"0.5", "over", "1"}));
  EXPECT_EQ(words_after(outcome.out, "/ published sqp"), (Words{"2", "over", "1"}));
}

}  // namespace
}  // namespace weir::testing
