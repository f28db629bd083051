// weir: solves the problem in an AMPL .nl file. The exit code is the solve's status, or one of
// sysexits.h for an error. With -AMPL the status goes to the .sol file instead.
#include <sysexits.h>

#include <cstdio>
#include <cstdlib>
#include <new>

#include "command/arguments.h"
#include "command/report.h"
#include "command/solution_file.h"
#include "command/solve.h"
#include "nl/model.h"
#include "nl/text.h"

namespace weir::command {
namespace {

int complain(std::string_view message, int exit_code) {
  std::fprintf(stderr, "weir: %s\n", nl::printable(message).c_str());
  return exit_code;
}

int exit_code_of_error(weir_status status) {
  switch (status) {
    case WEIR_INVALID_ARGUMENT:
    case WEIR_INVALID_PROBLEM:
      return EX_DATAERR;
    case WEIR_TOO_LARGE:
    case WEIR_OUT_OF_MEMORY:
      return EX_OSERR;
    default:
      return EX_SOFTWARE;
  }
}

int solve_file(const Arguments& arguments) {
  nl::Model model(arguments.file);
  if (!model.warning().empty()) std::fprintf(stderr, "weir: %s\n", model.warning().c_str());
  const Result result = solve(model, arguments.options);
  if (result.status < 0) {
    return complain(arguments.file.string() + ": " + result.cause,
                    exit_code_of_error(result.status));
  }
  if (!arguments.ampl) print_result(result, model, arguments.all_rows);
  if (arguments.ampl || arguments.wants_solution_file) {
    write_solution(nl::companion(arguments.file, ".sol"), model, result);
  }
  // Modelling systems take any other code for a crash, and then do not read the file.
  return arguments.ampl ? EX_OK : result.status;
}

int run(const Arguments& arguments) {
  switch (arguments.action) {
    case Action::solve:
      return solve_file(arguments);
    case Action::help:
      print_help();
      break;
    case Action::version:
      std::printf("weir %s\n", weir_version());
      break;
    case Action::list_options:
      print_options();
      break;
  }
  return EX_OK;
}

}  // namespace
}  // namespace weir::command

int main(int argc, char** argv) {
  using weir::command::complain;
  try {
    const char* environment = std::getenv(weir::command::options_variable);
    const int code =
        weir::command::run(weir::command::parse_arguments({argv + 1, argv + argc}, environment));
    const bool written = std::fflush(stdout) == 0 && std::ferror(stdout) == 0;
    return written ? code : complain("cannot write to standard output", EX_IOERR);
  } catch (const weir::command::UsageError& error) {
    return complain(error.what(), EX_USAGE);
  } catch (const weir::nl::InputError& error) {
    return complain(error.what(), EX_DATAERR);
  } catch (const weir::command::OutputError& error) {
    return complain(error.what(), EX_IOERR);
  } catch (const std::bad_alloc&) {
    return complain("out of memory", EX_OSERR);
  } catch (const std::exception& error) {
    return complain(error.what(), EX_SOFTWARE);
  }
}
