#include "nl/imports.h"

#include "nl/text.h"

namespace weir::nl {
namespace {

// The AMPL Solver Library keeps only 79 characters of a line, of which the numbers take some.
constexpr std::size_t longest_name = 60;

}  // namespace

void Imports::read_declaration() {
  Function& function = functions_[fields_.index(std::ssize(functions_), "the segment's number")];
  if (!function.name.empty()) fields_.fail("this segment appears twice");
  function.takes_strings = fields_.index(2, "the function's kind") == 1;
  function.arguments = fields_.integer();
  function.name = fields_.name();
  if (function.name.size() > longest_name)
    fields_.fail("a function's name has more than " + std::to_string(longest_name) + " bytes");
}

Operands Imports::read_call() {
  const Function& function =
      functions_[fields_.index(std::ssize(functions_), "a function's number")];
  if (function.name.empty()) fields_.fail("a function is called before it is declared");
  const int count =
      fields_.index(static_cast<std::int64_t>(fields_.size()), "the number of arguments");
  if (function.arguments >= 0 ? count != function.arguments : count < -(function.arguments + 1)) {
    fields_.fail("the function " + printable(function.name) + " does not take " +
                 std::to_string(count) + " arguments");
  }
  return {count, function.takes_strings};
}

std::vector<std::string> Imports::names() const {
  std::vector<std::string> names;
  for (const Function& function : functions_) {
    if (function.name.empty()) {
      throw InputError("the file is cut short or damaged: it lacks imported function " +
                       std::to_string(names.size()));
    }
    names.push_back(function.name);
  }
  return names;
}

}  // namespace weir::nl
