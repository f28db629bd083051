// Figures from elsewhere to compare a run with, read from tab-separated tables with a heading line.
// A cell that is empty or says "failed" has no figure.
// The readers throw InputError with the file and line of a fault.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace weir::bench {

// Numbers by the problem's name, in lower case.
using Column = std::map<std::string, double>;

struct PublishedCounts {
  std::string source;
  Column evaluations;
};

struct Reference {
  Column best_objective;
  std::vector<PublishedCounts> counts;
};

// The problem's entry, or NaN.
double look_up(const Column& column, const std::string& name);

// Reads "best_objective" and each "X_evaluations", less the rows where "X_solved" is not "yes".
Reference read_reference(const std::filesystem::path& path);

// Reads "evaluations" in the rows of one "method".
PublishedCounts read_published(const std::filesystem::path& path, const std::string& method);

}  // namespace weir::bench
