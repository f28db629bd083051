#include "command/solution_file.h"

#include <cerrno>
#include <cmath>
#include <cstdio>
#include <cstring>

#include "nl/text.h"

namespace weir::command {
namespace {

// Adding 0 turns -0 into 0.
std::string line(double value) { return nl::shortest(value + 0.0) + '\n'; }
std::string line(int value) { return nl::shortest(value) + '\n'; }

// An empty line ends the message. Ipopt's is one line after a blank, and clients count on that.
std::string message(const Result& result, const Answer& answer) {
  std::string text;
  for (const std::string& part : {answer.headline, result.cause, result.failed_operation}) {
    if (part.empty()) continue;
    if (!text.empty()) text += answer.has_ipopts_layout ? "; " : "\n";
    text += nl::printable(part);
  }
  return (answer.has_ipopts_layout ? " \n" : "") + text + "\n\n";
}

std::string options_and_sizes(const nl::Model& model, bool has_point) {
  const nl::Request& request = model.annotations().request;
  // By the .sol format, a count that is 2 too high says that a bound tolerance follows the sizes.
  const int count = static_cast<int>(request.options.size()) + (request.bound_tolerance ? 2 : 0);
  std::string text = "Options\n" + line(count);
  for (const int option : request.options) text += line(option);
  for (const int size : {model.shape().constraints, model.shape().variables}) {
    text += line(size) + line(has_point ? size : 0);
  }
  if (request.bound_tolerance) text += line(*request.bound_tolerance);
  return text;
}

// The heading gives the suffix's kind, its number of entries, the length of its name with the
// terminating zero, and "0 0" for no table of symbolic values.
std::string suffix_text(nl::Items items, const std::string& name, const std::vector<double>& values,
                        auto is_listed) {
  std::string entries;
  int count = 0;
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (!is_listed(k)) continue;
    entries += nl::shortest(k) + ' ' + line(values[k]);
    ++count;
  }
  return "suffix " + nl::shortest(nl::real_suffix_flag + static_cast<int>(items)) + ' ' +
         nl::shortest(count) + ' ' + nl::shortest(name.size() + 1) + " 0 0\n" + name + '\n' +
         entries;
}

std::string bound_suffix(const std::string& name, const std::vector<double>& duals,
                         const std::vector<double>& bounds, const Answer& answer) {
  if (duals.empty() && !answer.has_ipopts_layout) return "";
  return suffix_text(nl::Items::variables, name, duals, [&](std::size_t j) {
    return !std::isinf(bounds[j]) || !answer.has_ipopts_layout;
  });
}

std::string estimate_suffixes(const std::vector<Point>& estimates) {
  const auto all = [](std::size_t) { return true; };
  std::string text;
  for (std::size_t k = 0; k < estimates.size(); ++k) {
    const std::string name = "sens_sol_state_" + nl::shortest(k + 1);
    const Multipliers duals = switch_signs(estimates[k].multipliers);
    text += suffix_text(nl::Items::variables, name, estimates[k].x, all);
    text += suffix_text(nl::Items::constraints, name, duals.constraints, all);
    text += suffix_text(nl::Items::variables, name + "_z_L", duals.lower, all);
    text += suffix_text(nl::Items::variables, name + "_z_U", duals.upper, all);
  }
  return text;
}

std::string solution_text(const nl::Model& model, const Result& result, const Answer& answer) {
  std::string text = message(result, answer) + options_and_sizes(model, result.point.has_value());
  const std::string outcome = "objno 0 " + line(answer.code);
  if (!result.point) return text + outcome;
  const Multipliers duals = switch_signs(result.point->multipliers);
  for (const double value : duals.constraints) text += line(value);
  for (const double value : result.point->x) text += line(value);
  text += outcome;
  if (!model.annotations().request.wants_suffixes) return text;
  const nl::Bounds& bounds = model.shape().variable_bounds;
  const std::string lower = bound_suffix("ipopt_zL_out", duals.lower, bounds.lower, answer);
  const std::string upper = bound_suffix("ipopt_zU_out", duals.upper, bounds.upper, answer);
  return text + (answer.has_ipopts_layout ? upper + lower : lower + upper) +
         estimate_suffixes(result.estimates);
}

[[noreturn]] void fail(const std::filesystem::path& path, int error) {
  throw OutputError("cannot write " + path.string() + ": " + std::strerror(error));
}

}  // namespace

void write_solution(const std::filesystem::path& path, const nl::Model& model, const Result& result,
                    const Answer& answer) {
  const std::string text = solution_text(model, result, answer);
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
