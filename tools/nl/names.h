// The names of a problem's variables and constraints, from the .col and .row files that a modelling
// system may write beside the .nl file, one name to a line.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "nl/header.h"

namespace weir::nl {

// Each list is empty or complete, and safe to print.
struct Names {
  std::vector<std::string> variables;
  std::vector<std::string> constraints;  // The logical ones follow the others.
};

// The file that goes with an .nl file: "a.b.nl" and "a.b" both give "a.b.sol" for ".sol".
std::filesystem::path companion(const std::filesystem::path& nl_file, std::string_view extension);

// Names do not change the result, so a file that cannot be used only adds a warning.
Names read_names(const std::filesystem::path& nl_file, const Header& header,
                 std::vector<std::string>& warnings);

// The item's name in quotes, or its number where there are no names.
std::string label(const std::vector<std::string>& names, int index);

}  // namespace weir::nl
