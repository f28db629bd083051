#include "command/solution_file.h"

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "nl/text.h"

namespace weir::command {
namespace {

// AMPL's solve_result_num, whose hundreds give the kind of outcome.
int result_code(weir_status status) {
  switch (status) {
    case WEIR_OK:
      return 0;
    case WEIR_ACCEPTABLE:
      return 100;
    case WEIR_INFEASIBLE:
      return 200;
    case WEIR_UNBOUNDED:
      return 300;
    case WEIR_ITERATION_LIMIT:
      return 400;
    case WEIR_TIME_LIMIT:
      return 401;
    case WEIR_STOPPED:
      return 402;
    case WEIR_EVALUATION_LIMIT:
      return 403;
    case WEIR_EVALUATION_FAILED:
      return 501;
    default:
      return 500;
  }
}

// Adding 0 turns -0 into 0.
std::string line(double value) { return nl::shortest(value + 0.0) + '\n'; }
std::string line(int value) { return nl::shortest(value) + '\n'; }

// An empty line ends the message.
std::string message(const Result& result) {
  std::string text = std::string("weir ") + weir_version() + ": " + weir_status_text(result.status);
  text += result.point ? "; objective " + line(result.point->objective) : "\n";
  if (!result.cause.empty()) text += nl::printable(result.cause) + '\n';
  return text + '\n';
}

std::string options_and_sizes(const nl::Model& model, bool has_point) {
  const nl::Request& request = model.annotations().request;
  // The format announces the tolerance by counting two options more than it lists.
  const int count = static_cast<int>(request.options.size()) + (request.bound_tolerance ? 2 : 0);
  std::string text = "Options\n" + line(count);
  for (const int option : request.options) text += line(option);
  for (const int size : {model.shape().constraints, model.shape().variables}) {
    text += line(size) + line(has_point ? size : 0);
  }
  if (request.bound_tolerance) text += line(*request.bound_tolerance);
  return text;
}

// Zeros are listed too, because Pyomo has no value for an entry that is left out.
std::string variable_suffix(const std::string& name, const std::vector<double>& values) {
  // Kind 4 is real values on variables, the name's length counts a terminator, and no table
  // follows.
  std::string text = "suffix 4 " + nl::shortest(values.size()) + ' ' +
                     nl::shortest(name.size() + 1) + " 0 0\n" + name + '\n';
  for (std::size_t j = 0; j < values.size(); ++j) text += nl::shortest(j) + ' ' + line(values[j]);
  return text;
}

std::string solution_text(const nl::Model& model, const Result& result) {
  std::string text = message(result) + options_and_sizes(model, result.point.has_value());
  const std::string outcome = "objno 0 " + line(result_code(result.status));
  if (!result.point) return text + outcome;
  const Multipliers duals = switch_signs(result.point->multipliers);
  for (const double value : duals.constraints) text += line(value);
  for (const double value : result.point->x) text += line(value);
  text += outcome;
  if (!model.annotations().request.wants_suffixes) return text;
  return text + variable_suffix("ipopt_zL_out", duals.lower) +
         variable_suffix("ipopt_zU_out", duals.upper);
}

[[noreturn]] void fail(const std::filesystem::path& path, int error) {
  throw OutputError("cannot write " + path.string() + ": " + std::strerror(error));
}

}  // namespace

void write_solution(const std::filesystem::path& path, const nl::Model& model,
                    const Result& result) {
  const std::string text = solution_text(model, result);
  std::FILE* file = std::fopen(path.c_str(), "wb");
  if (file == nullptr) fail(path, errno);
  const bool written = std::fwrite(text.data(), 1, text.size(), file) == text.size();
  if (std::fclose(file) == 0 && written) return;
  const int error = errno;
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path, ignored)) std::filesystem::remove(path, ignored);
  fail(path, error);
}

}  // namespace weir::command
