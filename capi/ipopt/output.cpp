#include "output.h"

#include <system_error>

#include "problem.h"
#include "text.h"

namespace weir::ipopt {
namespace {

constexpr int error_level = 1;
constexpr int summary_level = 3;
constexpr int table_level = 5;

void put(std::FILE* stream, const char* prefix, const char* line) {
  std::fprintf(stream, "%s%s\n", prefix, line);
  std::fflush(stream);
}

}  // namespace

void Output::open(const std::string& path) {
  std::FILE* opened = std::fopen(path.c_str(), append ? "ae" : "we");
  if (opened == nullptr) {
    const std::string reason = std::generic_category().message(errno);
    throw Refusal{"cannot open the output file " + quoted(path) + ": " + reason};
  }
  file_.reset(opened);
  path_ = requested_file = path;
}

void Output::open_requested() {
  if (!requested_file.empty() && requested_file != path_) open(requested_file);
}

bool Output::wants_log() const { return to_console(summary_level) || to_file(summary_level); }

// The rows of the iteration table are the lines that start with a space.
void Output::write(const char* line) const {
  const int needed = line[0] == ' ' ? table_level : summary_level;
  if (to_console(needed)) put(stdout, "", line);
  if (to_file(needed)) put(file_.get(), "", line);
}

void Output::complain(const char* cause) const {
  if (to_console(error_level)) put(stderr, "Weir: ", cause);
  if (to_file(error_level)) put(file_.get(), "Weir: ", cause);
}

}  // namespace weir::ipopt

Bool OpenIpoptOutputFile(IpoptProblem problem, const char* path, Int print_level) {
  return weir::ipopt::change(problem, [&](IpoptProblemInfo& p) {
    if (path == nullptr) throw weir::ipopt::Refusal{"the output file's name is NULL"};
    p.output.open(path);
    p.output.file_level = print_level;
  });
}
