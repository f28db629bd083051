// weir-closed-loop: times a solver in nonlinear model predictive control, where it solves nearly
// the same problem at every step. Prints one line of JSON for each plant; --help has the fields.
#include <algorithm>
#include <cstdio>
#include <numeric>
#include <stdexcept>

#include "closed_loop/arguments.h"
#include "closed_loop/loop.h"
#include "closed_loop/plants.h"

namespace weir::closed_loop {
namespace {

constexpr int error_exit = 2;

std::vector<Plant> chosen_plants(const Arguments& arguments) {
  std::vector<Plant> chosen;
  std::string names;
  for (const Plant& plant : all_plants()) {
    if (arguments.plant ? plant.name == *arguments.plant : !plant.only_by_name) {
      chosen.push_back(plant);
    }
    names += (names.empty() ? "" : ", ") + plant.name;
  }
  if (!chosen.empty()) return chosen;
  throw std::runtime_error("unknown plant \"" + arguments.plant.value_or("") +
                           "\"; the plants are " + names);
}

// The first solve has no predecessor to start from, so it is kept out of the statistics.
template <typename Number>
void print_statistics(const char* name, const Run& run, Number Outcome::*field) {
  std::vector<double> later;
  for (std::size_t k = 1; k < run.steps.size(); ++k) later.push_back(run.steps[k].*field);
  std::ranges::sort(later);
  const double first = run.steps.front().*field;
  const double mean = std::accumulate(later.begin(), later.end(), 0.0) / later.size();
  std::printf(R"(, "%s": {"first": %.0f, "median": %.0f, "mean": %.1f, "worst": %.0f})", name,
              first, later[(later.size() - 1) / 2], mean, later.back());
}

void print(const Plant& plant, const Run& run) {
  std::printf(R"({"plant": "%s", "n": %d, "m": %d, "solved": %td, "cost": %.6f)",
              plant.name.c_str(), run.variables, run.rows,
              std::ranges::count(run.steps, true, &Outcome::solved), run.cost);
  std::printf(R"(, "active": [%d, %d, %d])", run.active.state_bound, run.active.control_bound,
              run.active.path);
  print_statistics("iterations", run, &Outcome::iterations);
  print_statistics("solver_us", run, &Outcome::solver_microseconds);
  print_statistics("total_us", run, &Outcome::total_microseconds);
  std::puts("}");
  std::fflush(stdout);
}

void run_benchmark(const Arguments& arguments) {
  if (arguments.help) {
    std::fputs(usage(), stdout);
    return;
  }
  for (const Plant& plant : chosen_plants(arguments)) print(plant, measure(plant, arguments));
}

}  // namespace
}  // namespace weir::closed_loop

int main(int argc, char** argv) {
  namespace closed_loop = weir::closed_loop;
  try {
    closed_loop::run_benchmark(closed_loop::parse_arguments({argv + 1, argv + argc}));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "weir-closed-loop: %s\n", error.what());
    return closed_loop::error_exit;
  }
}
