#include "command/program.h"

#include <sysexits.h>

#include <cstdio>
#include <cstdlib>
#include <new>

#include "command/solution_file.h"
#include "nl/text.h"

namespace weir::command {
namespace {

const char* program_name = "";

int complain(std::string_view message, int exit_code) {
  warn(message);
  return exit_code;
}

}  // namespace

void warn(std::string_view message) {
  std::fflush(stdout);
  std::fprintf(stderr, "%s: %s\n", program_name, nl::printable(message).c_str());
}

int refuse_problem(const Arguments& arguments, const std::string& cause, weir_status status) {
  warn(arguments.file.string() + ": " + cause);
  if (status == WEIR_INVALID_ARGUMENT || status == WEIR_INVALID_PROBLEM) return EX_DATAERR;
  return status == WEIR_TOO_LARGE || status == WEIR_OUT_OF_MEMORY ? EX_OSERR : EX_SOFTWARE;
}

int run_program(const Dialect& dialect, int count, char** words, int (*run)(const Arguments&)) {
  program_name = dialect.program;
  try {
    const int code = run(parse_arguments(dialect, {words + 1, words + count},
                                         std::getenv(dialect.options_variable)));
    const bool written = std::fflush(stdout) == 0 && std::ferror(stdout) == 0;
    return written ? code : complain("cannot write to standard output", EX_IOERR);
  } catch (const UsageError& error) {
    return complain(error.what(), EX_USAGE);
  } catch (const ipopt::Refusal& refusal) {
    return complain(refusal.cause, EX_USAGE);
  } catch (const nl::InputError& error) {
    return complain(error.what(), EX_DATAERR);
  } catch (const OutputError& error) {
    return complain(error.what(), EX_IOERR);
  } catch (const std::bad_alloc&) {
    return complain("out of memory", EX_OSERR);
  } catch (const std::exception& error) {
    return complain(error.what(), EX_SOFTWARE);
  }
}

}  // namespace weir::command
