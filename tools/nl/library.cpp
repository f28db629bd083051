#include "nl/library.h"

#include <sysexits.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csetjmp>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <new>

#include "nl/text.h"

// Last, because its macros take over common names.
#define NO_STDIO1
#include "asl.h"

namespace weir::nl {
namespace {

// Where mainexit_ASL jumps to, in place of ending the process, while a guarded call runs.
Jmp_buf* landing = nullptr;
// The temporary file that it is reading, if any.
const char* file_in_use = nullptr;

}  // namespace

void silence_library() {
  static std::FILE* const sink = std::fopen("/dev/null", "w");
  if (sink != nullptr) Stderr = sink;
}

bool guarded(ASL* asl, const std::function<void()>& call) {
  Jmp_buf target;
  if (setjmp(target.jb) != 0) {
    landing = err_jmp = err_jmp1 = nullptr;
    return false;
  }
  // After an evaluation error, err_jmp still points into a stack frame that no longer exists.
  err_jmp = nullptr;
  landing = err_jmp1 = &target;
  errno = 0;
  call();
  landing = err_jmp1 = nullptr;
  return true;
}

std::string complaint_of(ASL* asl, const std::function<void()>& call) {
  constexpr std::size_t longest_complaint = 1000;
  std::array<char, longest_complaint + 1> text{};
  std::FILE* const stream = fmemopen(text.data(), longest_complaint, "w");
  if (stream == nullptr) throw std::bad_alloc();
  Stderr = stream;
  guarded(asl, call);
  const int error = errno;
  silence_library();
  std::fclose(stream);
  errno = error;
  std::ranges::replace_if(
      text, [](char c) { return c == '\n' || c == '\t'; }, ' ');
  return printable(trim(text.data(), " ."));
}

TemporaryFile::TemporaryFile(const std::string& bytes) {
  std::error_code unusable;
  const std::filesystem::path folder = std::filesystem::temp_directory_path(unusable);
  path_ = (unusable ? "/tmp" : folder) / "weir-XXXXXX.nl";
  constexpr int extension_length = std::string_view(".nl").size();
  const int descriptor = mkstemps(path_.data(), extension_length);
  if (descriptor < 0) fail();
  std::string_view rest = bytes;
  while (!rest.empty()) {
    const ssize_t written = write(descriptor, rest.data(), rest.size());
    if (written <= 0) break;
    rest.remove_prefix(written);
  }
  close(descriptor);
  if (!rest.empty()) {
    unlink(path_.c_str());
    fail();
  }
  file_in_use = path_.c_str();
}

TemporaryFile::~TemporaryFile() {
  file_in_use = nullptr;
  unlink(path_.c_str());
}

void TemporaryFile::fail() const {
  throw InputError("cannot write the temporary file " + path_ + ": " + std::strerror(errno));
}

}  // namespace weir::nl

// Replaces the function through which the library ends the process. A failed allocation leaves the
// library's lists unfit even to be freed, so there is no way back from that.
extern "C" void mainexit_ASL(int code) {
  if (errno == ENOMEM) {
    if (weir::nl::file_in_use != nullptr) unlink(weir::nl::file_in_use);
    std::fprintf(stderr, "%s: out of memory in the AMPL Solver Library\n",
                 program_invocation_short_name);
    std::_Exit(EX_OSERR);
  }
  if (weir::nl::landing != nullptr) std::longjmp(weir::nl::landing->jb, 1);
  std::fprintf(stderr, "the AMPL Solver Library ended the program with code %d\n", code);
  std::_Exit(EXIT_FAILURE);
}
