// What the tests of the tools and of weir-bench share: a scratch folder, sample files, and running
// a program.
#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <vector>

namespace weir::testing {

using Words = std::vector<std::string>;

inline constexpr const char* disc_file = TEST_FILES "/disc.nl";
inline constexpr const char* box_file = TEST_FILES "/box.nl";

struct Outcome {
  int code = -1;  // Negative if a signal ended the program.
  std::string out;
  std::string error;
};

enum class Disturbance { none, interrupt_during_log, full_disk };

class ToolTest : public ::testing::Test {
 protected:
  void SetUp() override;
  void TearDown() override;

  std::string path(const std::string& name) const { return folder_ / name; }
  // Returns the file's path.
  std::string write(const std::string& name, const std::string& bytes) const;
  // Runs the program in the scratch folder.
  Outcome run(const std::string& program, Words words,
              Disturbance disturbance = Disturbance::none) const;

 private:
  std::filesystem::path folder_;
};

// The text with the first `from` replaced; throws if there is none.
std::string replaced(std::string text, const std::string& from, const std::string& to);

// disc.nl, changed in one place.
std::string disc_with(const std::string& from, const std::string& to);

// Minimize `objective`, an expression in .nl form of n free variables that all start at `start`.
std::string unconstrained(int n, const std::string& objective, double start);

::testing::AssertionResult has(const std::string& text, const std::string& part);

// The program printed one line with this part to standard error, and nothing else.
::testing::AssertionResult refuses(const Outcome& outcome, int code, const std::string& part);

// The words that follow `caption` on the first line that starts with it.
Words words_after(const std::string& text, const std::string& caption);

}  // namespace weir::testing
