// weir-bench: runs .nl files on several solvers, judges every answer, and compares the solvers.
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <iostream>

#include "bench/arguments.h"
#include "bench/processes.h"
#include "bench/profile.h"
#include "bench/reference.h"
#include "bench/results.h"
#include "bench/summary.h"
#include "nl/text.h"

namespace weir::bench {
namespace {

namespace fs = std::filesystem;
using Problems = std::map<std::string, fs::path>;

constexpr int bad_file_exit = 1;
constexpr int error_exit = 2;

void say(const std::string& message) {
  std::cerr << "weir-bench: " << nl::printable(message) << '\n';
}

void write_file(const fs::path& path, const std::string& text,
                std::ios::openmode mode = std::ios::trunc) {
  std::ofstream file(path, mode);
  file << text;
  file.close();
  if (!file) throw std::runtime_error("cannot write " + path.string() + ": " + strerror(errno));
}

void keep_published(Problems& problems, const PublishedCounts& counts) {
  std::erase_if(problems, [&](const auto& problem) {
    return std::isnan(look_up(counts.evaluations, problem.first));
  });
  if (problems.empty()) throw nl::InputError("none of the files is among the " + counts.source);
  if (problems.size() < counts.evaluations.size()) {
    say("the files given cover " + std::to_string(problems.size()) + " of the " +
        std::to_string(counts.evaluations.size()) + " published rows");
  }
}

void check_solvers(const Arguments& arguments, const Reference& reference) {
  const std::vector<Solver>& solvers = arguments.solvers;
  run_in_processes(
      solvers.size(), 1,
      [&](std::size_t k, Measurement&) {
        check_solver(solvers[k], arguments.variation, !reference.best_objective.empty());
      },
      [&](std::size_t k, const Measurement& result) {
        if (result.finished && result.note[0] == '\0') return;
        throw nl::InputError("solver " + solvers[k].label + ": " +
                             (result.note[0] == '\0' ? "it does not answer" : result.note.data()));
      });
  if (fs::exists("ipopt.opt")) say("ipopt.opt in this folder may override the solvers' options");
}

// A terminal gets one line that is rewritten; a log gets a line for each tenth.
void show_progress(std::size_t done, std::size_t total, const std::string& name) {
  constexpr std::size_t log_lines = 10;
  const std::string line = std::to_string(done) + "/" + std::to_string(total) + " " + name;
  if (isatty(STDERR_FILENO) != 0) {
    std::cerr << "\033[K" + (done < total ? line + "\r" : "");
  } else if (log_lines * done / total > log_lines * (done - 1) / total) {
    std::cerr << line + "\n";
  }
}

// Rows are written as they come, so that an interrupted run keeps them.
Results solve_all(const Arguments& arguments, const Problems& problems, const Reference& reference,
                  const fs::path& table) {
  Results results;
  results.seeds = arguments.seeds;
  for (const auto& problem : problems) {
    results.names.insert(results.names.end(), results.runs_per_problem(), problem.first);
  }
  for (const Solver& solver : arguments.solvers) results.solvers.push_back({solver.label, {}});
  const std::size_t solvers = arguments.solvers.size();
  const std::size_t total = results.names.size() * solvers;
  write_file(table, table_heading());
  run_in_processes(
      total, arguments.jobs,
      [&](std::size_t k, Measurement& result) {
        const std::string& name = results.names[k / solvers];
        const Trial trial{problems.at(name), arguments.variation, results.seed_of(k / solvers),
                          look_up(reference.best_objective, name)};
        measure(trial, arguments.solvers[k % solvers], arguments.limits, result);
      },
      [&](std::size_t k, const Measurement& result) {
        const std::string& name = results.names[k / solvers];
        SolverResults& solver = results.solvers[k % solvers];
        solver.measurements.push_back(result);
        write_file(table, table_row(name, solver.label, results.seed_of(k / solvers), result),
                   std::ios::app);
        if (result.verdict == Verdict::crash) {
          say(solver.label + " crashed on " + name + ": " + result.note.data());
        } else if (result.note[0] != '\0' && k % (solvers * results.runs_per_problem()) == 0) {
          say(result.note.data());
        }
        show_progress(k + 1, total, name);
      });
  return results;
}

int run(const Arguments& arguments) {
  if (arguments.help || arguments.version) {
    std::cout << (arguments.help ? usage() : "weir-bench " WEIR_VERSION "\n");
    return 0;
  }
  Problems problems = find_problems(arguments);
  Reference reference;
  if (!arguments.reference.empty()) reference = read_reference(arguments.reference);
  // Shifted bounds have other minima.
  if (arguments.variation == Variation::re_solve) reference.best_objective.clear();
  if (!arguments.published.empty()) {
    reference.counts.push_back(read_published(arguments.published, arguments.published_method));
    keep_published(problems, reference.counts.back());
  }
  if (!arguments.default_threads) {
    for (const char* name : {"OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"}) {
      setenv(name, "1", 1);
    }
  }
  check_solvers(arguments, reference);

  const fs::path& folder = arguments.output;
  fs::create_directories(folder);
  // An earlier run's files must not stand beside the table of an interrupted one.
  for (const char* name : {"summary.txt", "time.svg", "evaluations.svg"}) fs::remove(folder / name);
  const Results results = solve_all(arguments, problems, reference, folder / "results.tsv");
  const std::string summary = summarize(results, reference);
  write_file(folder / "summary.txt", summary);
  write_file(folder / "time.svg", draw_profile(results, seconds_of, "time"));
  write_file(folder / "evaluations.svg", draw_profile(results, evaluations_of, "evaluations"));
  std::cout << summary << "\nThe table and the profiles are in " << nl::printable(folder.string())
            << '\n';
  const auto bad_files =
      std::ranges::count(results.solvers[0].measurements, Verdict::bad_file, &Measurement::verdict);
  return bad_files > 0 ? bad_file_exit : 0;
}

}  // namespace
}  // namespace weir::bench

int main(int argc, char** argv) {
  namespace bench = weir::bench;
  try {
    return bench::run(bench::parse_arguments({argv + 1, argv + argc}));
  } catch (const std::exception& error) {
    bench::say(error.what());
    return bench::error_exit;
  }
}
