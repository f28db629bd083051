#include "tools/support/fixture.h"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <fstream>
#include <iterator>
#include <sstream>

#include "nl/text.h"

namespace weir::testing {

void ToolTest::SetUp() {
  std::string name = std::filesystem::temp_directory_path() / "weir-test-XXXXXX";
  ASSERT_NE(mkdtemp(name.data()), nullptr);
  folder_ = name;
}

void ToolTest::TearDown() { std::filesystem::remove_all(folder_); }

std::string ToolTest::write(const std::string& name, const std::string& bytes) const {
  std::ofstream(path(name), std::ios::binary) << bytes;
  return path(name);
}

Outcome ToolTest::run(const std::string& program, Words words, Disturbance disturbance) const {
  words.insert(words.begin(), program);
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  const std::string errors = write("stderr.txt", "");
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw std::runtime_error("no pipe");
  // With a pipe of one page, a program with a longer log waits for us and cannot finish early.
  fcntl(ends[1], F_SETPIPE_SZ, 4096);
  const pid_t child = fork();
  if (child < 0) throw std::runtime_error("no process");
  if (child == 0) {
    dup2(disturbance == Disturbance::full_disk ? open("/dev/full", O_WRONLY) : ends[1], 1);
    dup2(open(errors.c_str(), O_WRONLY), 2);
    if (chdir(folder_.c_str()) == 0) execv(program.c_str(), arguments.data());
    _exit(127);
  }
  close(ends[1]);
  constexpr size_t first_iterations = 1000;  // bytes of the log
  Outcome outcome;
  for (char c = 0; read(ends[0], &c, 1) == 1; outcome.out += c) {
    if (outcome.out.size() == first_iterations &&
        disturbance == Disturbance::interrupt_during_log) {
      kill(child, SIGINT);
    }
  }
  close(ends[0]);
  int status = 0;
  waitpid(child, &status, 0);
  outcome.code = WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
  outcome.error = nl::read_file(errors);
  return outcome;
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

std::string disc_with(const std::string& from, const std::string& to) {
  return replaced(nl::read_file(disc_file), from, to);
}

std::string unconstrained(int n, const std::string& objective, double start) {
  std::ostringstream file;
  file << "g3 1 1 0\n" << n << " 0 1 0 0\n0 1\n0 0\n0 " << n << " 0\n0 0 0 1\n0 0 0 0 0\n0 " << n;
  file << "\n0 0\n0 0 0 0 0\nO0 0\n" << objective << "b\n";
  for (int j = 0; j < n; ++j) file << "3\n";
  file << 'x' << n << '\n';
  for (int j = 0; j < n; ++j) file << j << ' ' << start << '\n';
  file << "G0 " << n << '\n';
  for (int j = 0; j < n; ++j) file << j << " 0\n";
  return file.str();
}

::testing::AssertionResult has(const std::string& text, const std::string& part) {
  return ::testing::AssertionResult(text.find(part) != std::string::npos)
         << "looked for \"" << part << "\" in:\n"
         << text;
}

::testing::AssertionResult refuses(const Outcome& outcome, int code, const std::string& part) {
  if (outcome.code == code && outcome.out.empty() && std::ranges::count(outcome.error, '\n') == 1) {
    return has(outcome.error, part);
  }
  return ::testing::AssertionFailure()
         << "exit code " << outcome.code << ", after " << outcome.out << outcome.error;
}

Words words_after(const std::string& text, const std::string& caption) {
  for (const std::string& line : nl::split(text, '\n')) {
    const std::string content(nl::trim(line, " "));
    if (!content.starts_with(caption + " ")) continue;
    std::istringstream rest(content.substr(caption.size()));
    return {std::istream_iterator<std::string>(rest), {}};
  }
  return {};
}

}  // namespace weir::testing
