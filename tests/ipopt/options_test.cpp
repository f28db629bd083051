// The drop-in's options, option files and output.
#include <unistd.h>

#include <cfenv>
#include <filesystem>
#include <fstream>

#include "ipopt/client.h"

namespace weir::test {
namespace {

namespace fs = std::filesystem;

// Runs in a folder of its own, since ipopt.opt is read from the working directory.
class DropInFiles : public testing::Test {
 protected:
  DropInFiles() {
    fs::create_directories(folder_);
    fs::current_path(folder_);
  }
  ~DropInFiles() override {
    fs::current_path(before_);
    fs::remove_all(folder_);
  }

  static void write(const char* path, const std::string& bytes) {
    std::ofstream(path, std::ios::binary) << bytes;
  }
  static std::string read(const char* path) {
    return (std::ostringstream() << std::ifstream(path).rdbuf()).str();
  }

  int solve() {
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
    const int status = client.solve();
    errors = testing::internal::GetCapturedStderr();
    printed = testing::internal::GetCapturedStdout();
    return status;
  }

  IpoptClient client{classic("hs071")};
  std::string printed;
  std::string errors;

 private:
  fs::path before_ = fs::current_path();
  fs::path folder_ = fs::temp_directory_path() / ("weir-drop-in-" + std::to_string(getpid()));
};

bool has(const std::string& text, const char* part) { return text.find(part) != std::string::npos; }

std::string utf16(const std::string& ascii, bool big_endian) {
  std::string bytes;
  for (const char c : ascii) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

TEST_F(DropInFiles, PrintsByIpoptsLevels) {
  ASSERT_EQ(solve(), Solve_Succeeded);
  EXPECT_TRUE(has(printed, " iter ") && has(printed, "optimal"));
  AddIpoptIntOption(client.handle, "print_level", 3);
  solve();
  EXPECT_TRUE(!has(printed, " iter ") && has(printed, "optimal"));
  AddIpoptIntOption(client.handle, "print_level", 0);
  solve();
  EXPECT_EQ(printed + errors, "");
}

TEST_F(DropInFiles, TakesIpoptsWiderRangesButNotAnotherIndexBase) {
  EXPECT_EQ(AddIpoptIntOption(client.handle, "limited_memory_max_history", 5000), TRUE);
  EXPECT_EQ(AddIpoptIntOption(client.handle, "limited_memory_max_history", 0), TRUE);
  EXPECT_EQ(AddIpoptIntOption(client.handle, "limited_memory_max_history", -1), FALSE);
  EXPECT_EQ(AddIpoptNumOption(client.handle, "warm_start_bound_push", 10), TRUE);
  EXPECT_EQ(AddIpoptNumOption(client.handle, "warm_start_bound_push", 0), FALSE);
  EXPECT_EQ(AddIpoptIntOption(client.handle, "index_base", 1), FALSE);
  EXPECT_EQ(solve(), Solve_Succeeded);
}

TEST_F(DropInFiles, WritesOutputFilesAtTheirOwnLevel) {
  AddIpoptIntOption(client.handle, "print_level", 0);
  EXPECT_EQ(OpenIpoptOutputFile(client.handle, "missing/log", 5), FALSE);
  ASSERT_EQ(OpenIpoptOutputFile(client.handle, "first.log", 5), TRUE);
  solve();
  EXPECT_TRUE(has(read("first.log"), " iter "));
  write("second %s.log", "kept\n");
  write("ipopt.opt", "output_file \"second %s.log\"\nfile_print_level 3\nfile_append yes");
  solve();
  const std::string log = read("second %s.log");
  EXPECT_TRUE(log.starts_with("kept\n") && has(log, "optimal") && !has(log, " iter "));
  EXPECT_EQ(printed, "");
}

TEST_F(DropInFiles, ReadsTheFileHoweverItWasSavedAndLetsItOverride) {
  const std::string clean = "tol 1e-8\nmax_iter 1\n";
  for (const std::string& bytes : {clean, "\xef\xbb\xbf" + clean, "\xff\xfe" + utf16(clean, false),
                                   "\xfe\xff" + utf16(clean, true), utf16(clean, false),
                                   std::string("# caf\xe9\r\n\r\n\tTOL\t1D-8 # x\r\nMax_Iter 1"),
                                   std::string("tol=1e-8\rmax_iter = 1\rmax_iter 50\r")}) {
    ASSERT_EQ(AddIpoptIntOption(client.handle, "max_iter", 100), TRUE);
    write("ipopt.opt", bytes);
    EXPECT_EQ(solve(), Maximum_Iterations_Exceeded) << errors;
  }
  AddIpoptIntOption(client.handle, "max_iter", 100);
  AddIpoptStrOption(client.handle, "option_file_name", "");
  EXPECT_EQ(solve(), Solve_Succeeded);
}

TEST_F(DropInFiles, NamesTheFileAndLineOfAMistake) {
  AddIpoptStrOption(client.handle, "option_file_name", "mine.opt");
  for (const auto& [line, cause] : {std::pair{"tol 0,001", "decimal point"},
                                    {"bound_push 0,1", "decimal point"},
                                    {"max_itr 5", "max_iter"},
                                    {"max_soc 1.5", "integer"},
                                    {"obj_scaling_factor +-1", "a number"},
                                    {"max_iter", "no value"},
                                    {"output_file \"log", "quote"}}) {
    write("mine.opt", std::string("# comment\r\n\r\n") + line + "\r\n");
    EXPECT_EQ(solve(), Invalid_Option);
    EXPECT_TRUE(has(errors, "\"mine.opt\", line 3") && has(errors, cause)) << errors;
    EXPECT_EQ(client.answer.x, client.problem.start);
  }
}

TEST_F(DropInFiles, SaysOnceThatAnOptionIsIgnored) {
  for (int k = 0; k < 2; ++k)
    ASSERT_EQ(AddIpoptStrOption(client.handle, "linear_solver", "ma57"), TRUE);
  ASSERT_EQ(AddIpoptNumOption(client.handle, "resto.tol", 1e-3), TRUE);
  ASSERT_EQ(solve(), Solve_Succeeded);
  EXPECT_TRUE(has(printed, "linear_solver") && has(printed, "resto.tol"));
  EXPECT_EQ(printed.find("linear_solver"), printed.rfind("linear_solver"));
}

TEST(DropInOptions, KnowsEveryNameOfIpopt) {
  std::ifstream list(SHARED_DIR "/ipopt_options.tsv");
  if (!list) GTEST_SKIP() << "there is no list of Ipopt's options";
  const IpoptClient client(classic("hs071"));
  std::string name;
  std::string type;
  int names = 0;
  for (list >> name >> type; list >> name >> type; ++names) {
    testing::internal::CaptureStderr();
    const Bool taken =
        AddIpoptStrOption(client.handle, name.c_str(), type == "string" ? "no" : "1");
    const std::string cause = testing::internal::GetCapturedStderr();
    EXPECT_TRUE(taken == TRUE || has(cause, " takes ")) << cause;
  }
  EXPECT_GT(names, 300);
}

TEST(DropInOptions, TakesLargeBoundsAsInfiniteOnRequest) {
  IpoptClient client(
      {.objective = [](X x) { return square(x(1) - 20); }, .upper = {10}, .start = {0}});
  AddIpoptNumOption(client.handle, "nlp_upper_bound_inf", 10);
  ASSERT_EQ(client.solve(), Solve_Succeeded);
  EXPECT_NEAR(client.answer.x[0], 20, 1e-7);
}

TEST_F(DropInFiles, ReadsNumbersUnderAHostsTraps) {
  constexpr int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
  AddIpoptIntOption(client.handle, "print_level", 0);
  std::feclearexcept(FE_ALL_EXCEPT);
  if (feenableexcept(traps) == -1) GTEST_SKIP() << "this processor has no floating-point traps";
  EXPECT_EQ(AddIpoptNumOption(client.handle, "obj_scaling_factor", not_a_number), FALSE);
  for (const char* text : {"max_soc 1e999", "bound_push nan", "print_level inf"}) {
    write("ipopt.opt", text);
    EXPECT_EQ(solve(), Invalid_Option) << text;
  }
  write("ipopt.opt", "nlp_upper_bound_inf inf");
  EXPECT_EQ(solve(), Solve_Succeeded);
  EXPECT_EQ(fedisableexcept(traps), traps);
}

}  // namespace
}  // namespace weir::test
