// Checks that an .nl file is whole and consistent before the AMPL Solver Library sees it. That
// library trusts its input: it crashes on a bad index, reads "1,5" as 1, and loads a file that is
// cut between two segments as another problem.
#pragma once

#include <filesystem>
#include <string>

#include "nl/annotations.h"

namespace weir::nl {

struct CheckedFile {
  std::string clean_copy;
  Annotations annotations;
};

// Throws InputError at the first fault.
CheckedFile check_file(const std::filesystem::path& path, Integers integers = Integers::refused);

}  // namespace weir::nl
