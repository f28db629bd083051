#include "output.h"

#include <system_error>

#include "refusal.h"
#include "text.h"

namespace weir::ipopt {
namespace {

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
  write(line[0] == ' ' ? table_level : summary_level, line);
}

void Output::write(int needed, const char* line) const {
  if (to_console(needed)) show(needed, line);
  if (to_file(needed)) put(file_.get(), "", line);
}

void Output::show(int needed, const char* line) const {
  if (console != nullptr) return console(needed, line, console_data);
  needed == error_level ? put(stderr, "Weir: ", line) : put(stdout, "", line);
}

void Output::complain(const char* cause) const {
  if (to_console(error_level)) show(error_level, cause);
  if (to_file(error_level)) put(file_.get(), "Weir: ", cause);
}

void Output::complain_at_any_level(const char* cause) const {
  if (!suppressed && !to_console(error_level)) show(error_level, cause);
  complain(cause);
}

}  // namespace weir::ipopt
