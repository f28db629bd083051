// A .col or .row file gives every name, fit to print, or else none; and then a warning, unless it
// is empty.
#include "nl/names.h"

#include <utility>

#include "harness.h"
#include "nl/text.h"

namespace weir::fuzz {
namespace {

constexpr int count = 3;

std::pair<std::vector<std::string>, std::vector<std::string>> read(const std::string& bytes) {
  nl::Header header;
  header.variables = header.constraints = count;
  header.objectives = 1;
  write("problem.col", bytes);
  std::vector<std::string> warnings;
  const nl::Names names =
      nl::read_names(write("problem.row", bytes).replace_extension(".nl"), header, warnings);
  require(names.variables.empty() || names.variables == names.constraints,
          "both files are read alike");
  const bool has_a_name =
      !bytes.empty() && bytes[0] >= 'a' && bytes[0] <= 'z' && bytes.find('\0') == std::string::npos;
  require(!has_a_name || !names.variables.empty() || !warnings.empty(),
          "names that are ignored get a warning");
  return {names.constraints, warnings};
}

}  // namespace

void check(const std::string& input) {
  const auto outcome = read(input);
  const auto& [names, warnings] = outcome;
  require(names.empty() || names.size() == count, "the list is empty or complete");
  for (const std::string& name : names) {
    require(is_one_line(name) && nl::printable(name) == name, "a name is fit to print");
  }
  for (const std::string& warning : warnings)
    require(is_one_line(warning), "a warning is one line");
  if (const auto other = saved_otherwise(input)) {
    require(read(*other) == outcome, "the way of saving makes no difference");
  }
}

}  // namespace weir::fuzz
