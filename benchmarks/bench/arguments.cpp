#include "bench/arguments.h"

#include <fnmatch.h>

#include <algorithm>

#include "nl/text.h"

namespace weir::bench {
namespace {

namespace fs = std::filesystem;
using nl::InputError;

constexpr int default_seeds = 3;
constexpr int largest_count = 1000;
constexpr double longest_time_limit = 1e8;

Option parse_assignment(const std::string& text, const std::string& form) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || equals == 0 || equals + 1 == text.size()) {
    throw InputError("in --solver, \"" + text + "\" is not of the form " + form);
  }
  return {text.substr(0, equals), text.substr(equals + 1)};
}

void add_solver(Arguments& arguments, const std::string& text) {
  const std::vector<std::string> parts = nl::split(text, ',');
  const Option head = parse_assignment(parts[0], "LABEL=LIBRARY");
  Solver solver{nl::printable(head.name), head.value, {}};
  if (std::ranges::count(arguments.solvers, solver.label, &Solver::label) > 0) {
    throw InputError("two solvers have the label " + solver.label);
  }
  for (std::size_t k = 1; k < parts.size(); ++k) {
    solver.options.push_back(parse_assignment(parts[k], "option=value"));
  }
  arguments.solvers.push_back(solver);
}

int parse_count(const std::string& flag, const std::string& value) {
  const int count = nl::parse_integer(value).value_or(0);
  if (count < 1 || count > largest_count) {
    throw InputError(flag + " takes a whole number from 1 to 1000, not \"" + value + '"');
  }
  return count;
}

double parse_seconds(const std::string& value) {
  const double seconds = nl::parse_real(value).value_or(0);
  if (seconds <= 0 || seconds > longest_time_limit) {
    throw InputError("--time-limit takes seconds above 0 and up to 1e8, not \"" + value + '"');
  }
  return seconds;
}

// `value` yields the flag's value, and is called only for a flag that has one.
void apply_flag(Arguments& arguments, const std::string& flag, const auto& value) {
  if (flag == "--solver") {
    add_solver(arguments, value());
  } else if (flag == "--time-limit") {
    arguments.limits.seconds = parse_seconds(value());
  } else if (flag == "--repeats") {
    arguments.limits.repeats = parse_count(flag, value());
  } else if (flag == "--variation") {
    arguments.variation = parse_variation(value());
  } else if (flag == "--seeds") {
    arguments.seeds = parse_count(flag, value());
  } else if (flag == "--jobs") {
    arguments.jobs = parse_count(flag, value());
  } else if (flag == "--filter") {
    for (const std::string& filter : nl::split(value(), ',')) arguments.filters.push_back(filter);
  } else if (flag == "--reference") {
    arguments.reference = value();
  } else if (flag == "--published") {
    arguments.published = value();
  } else if (flag == "--published-method") {
    arguments.published_method = value();
  } else if (flag == "--output") {
    arguments.output = value();
  } else if (flag == "--default-threads") {
    arguments.default_threads = true;
  } else if (flag == "--help" || flag == "-h") {
    arguments.help = true;
  } else if (flag == "--version") {
    arguments.version = true;
  } else {
    throw InputError("unknown flag " + flag + "; see --help");
  }
}

std::vector<fs::path> files_under(const fs::path& path) {
  if (!fs::exists(path)) throw InputError(path.string() + ": no such file or folder");
  if (!fs::is_directory(path)) return {path};
  std::vector<fs::path> files;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(path)) {
    if (nl::lower_case(entry.path().extension().string()) == ".nl" && !entry.is_directory()) {
      files.push_back(entry.path());
    }
  }
  if (files.empty()) throw InputError(path.string() + ": the folder holds no .nl file");
  return files;
}

}  // namespace

const char* usage() {
  return R"(Usage: weir-bench [flags] FOLDER_OR_FILE... --solver LABEL=LIBRARY[,option=value...] ...

Solves AMPL .nl files with each solver, a shared library with Ipopt's C interface, and checks
every answer. Ratios are against the last solver.

  --variation NAME         no-hessian, moved-start, re-solve, other-units or rounded-values
  --seeds N                moved-start, re-solve and other-units run seeds 1 to N (default: 3)
  --time-limit SECONDS     for each solve (default: 10 to 120, by size or folder)
  --repeats N              time is the best of up to N runs, fewer for slow solves (default: 5)
  --jobs N                 solves that run at once (default: 1)
  --filter PATTERNS        only names that match one of these, such as 'hs*,bt1?'
  --reference FILE         table of best_objective and *_evaluations columns, by name
  --published FILE         table of method, name and evaluations
  --published-method NAME  runs only that table's rows of this method, and compares the counts
  --output FOLDER          for the table, the summary and the profiles (default: bench-results)
  --default-threads        leaves BLAS its own thread count, in place of one thread
  --version                prints the version
  --help                   prints this text; also -h

Example:
  weir-bench problems --solver weir=libweir_ipopt.so.1 --solver ipopt=libipopt.so.1
)";
}

Arguments parse_arguments(const std::vector<std::string>& words) {
  Arguments arguments;
  for (std::size_t k = 0; k < words.size(); ++k) {
    const std::string& word = words[k];
    if (!word.starts_with('-')) {
      arguments.paths.emplace_back(word);
      continue;
    }
    const std::size_t equals = word.find('=');
    const std::string flag = word.substr(0, equals);
    bool unused_value = equals != std::string::npos;
    apply_flag(arguments, flag, [&] {
      std::string value;
      if (unused_value) {
        value = word.substr(equals + 1);
      } else if (k + 1 < words.size()) {
        value = words[++k];
      }
      unused_value = false;
      if (value.empty()) throw InputError(flag + " needs a value");
      return value;
    });
    if (unused_value) throw InputError(flag + " takes no value");
  }
  if (arguments.help || arguments.version) return arguments;
  if (arguments.paths.empty()) throw InputError("no folder or file is given; see --help");
  if (arguments.solvers.empty()) throw InputError("no --solver is given; see --help");
  if (arguments.published.empty() != arguments.published_method.empty()) {
    throw InputError("--published and --published-method go together");
  }
  if (is_random(arguments.variation)) {
    if (arguments.seeds == 0) arguments.seeds = default_seeds;
  } else if (arguments.seeds > 0) {
    throw InputError("--seeds needs --variation moved-start, re-solve or other-units");
  }
  return arguments;
}

std::map<std::string, fs::path> find_problems(const Arguments& arguments) {
  std::map<std::string, fs::path> problems;
  for (const fs::path& path : arguments.paths) {
    for (const fs::path& file : files_under(path)) {
      const std::string name = nl::printable(file.stem().string());
      const auto matches = [&](const std::string& filter) {
        return fnmatch(filter.c_str(), name.c_str(), FNM_CASEFOLD) == 0;
      };
      if (!arguments.filters.empty() && std::ranges::none_of(arguments.filters, matches)) continue;
      const auto [known, added] = problems.emplace(name, file);
      if (!added && !fs::equivalent(known->second, file)) {
        throw InputError(known->second.string() + " and " + file.string() + " have the same name");
      }
    }
  }
  if (problems.empty()) throw InputError("no problem's name matches --filter");
  return problems;
}

}  // namespace weir::bench
