#include "nl/names.h"

#include "nl/text.h"

namespace weir::nl {
namespace {

std::vector<std::string> read_lines(const std::filesystem::path& path) {
  const std::string text = read_file(path);
  std::vector<std::string> lines;
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line = trim(take_line(rest), " \t");
    if (!line.empty() && !line.starts_with('#')) lines.emplace_back(line);
  }
  return lines;
}

// Returns whether a name changed.
bool make_printable(std::vector<std::string>& names) {
  bool changed = false;
  for (std::string& name : names) {
    std::string safe = printable(name);
    changed = changed || safe != name;
    name = std::move(safe);
  }
  return changed;
}

// The `count` names may be followed by those of the objectives.
std::vector<std::string> read_list(const std::filesystem::path& path, int count, int objectives,
                                   std::vector<std::string>& warnings) {
  std::error_code ignored;
  if (count == 0 || !std::filesystem::exists(path, ignored)) return {};
  try {
    std::vector<std::string> names = read_lines(path);
    if (names.empty()) return {};
    if (std::ssize(names) != count && std::ssize(names) != count + objectives) {
      throw InputError("it has " + std::to_string(names.size()) + " names, and the problem needs " +
                       std::to_string(count + objectives));
    }
    names.resize(count);
    if (make_printable(names)) {
      warnings.push_back(
          printable(path.string()) +
          " has control characters or is not UTF-8; its names show ? in those places");
    }
    return names;
  } catch (const InputError& error) {
    warnings.push_back(printable(path.string() + " is ignored: " + error.what()));
    return {};
  }
}

}  // namespace

std::filesystem::path companion(const std::filesystem::path& nl_file, std::string_view extension) {
  std::string stub = nl_file.string();
  if (lower_case(stub).ends_with(".nl")) stub.erase(stub.rfind('.'));
  return stub.append(extension);
}

Names read_names(const std::filesystem::path& nl_file, const Header& header,
                 std::vector<std::string>& warnings) {
  return {read_list(companion(nl_file, ".col"), header.variables, 0, warnings),
          read_list(companion(nl_file, ".row"), header.constraints + header.logical_constraints,
                    header.objectives, warnings)};
}

std::string label(const std::vector<std::string>& names, int index) {
  return index >= 0 && index < std::ssize(names) ? '"' + names[index] + '"' : std::to_string(index);
}

}  // namespace weir::nl
