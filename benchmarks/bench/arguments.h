// The command line of weir-bench, and the problem files that it selects.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "bench/library.h"
#include "bench/measure.h"

namespace weir::bench {

struct Arguments {
  std::vector<std::filesystem::path> paths;
  std::vector<Solver> solvers;
  std::vector<std::string> filters;
  Limits limits;
  Variation variation = Variation::none;
  int seeds = 0;  // Seeds 1 to this are run; 0 where nothing is random.
  int jobs = 1;
  bool default_threads = false;
  std::filesystem::path reference;
  std::filesystem::path published;
  std::string published_method;
  std::filesystem::path output = "bench-results";
  bool help = false;
  bool version = false;
};

const char* usage();

// Throws InputError, as does find_problems.
Arguments parse_arguments(const std::vector<std::string>& words);

// The files under the paths that pass the filters, by the problem's name.
std::map<std::string, std::filesystem::path> find_problems(const Arguments& arguments);

}  // namespace weir::bench
