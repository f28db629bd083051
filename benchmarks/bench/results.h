// The results of a benchmark run, the costs by which solvers are compared, and the table's rows.
#pragma once

#include <string>
#include <vector>

#include "bench/measure.h"

namespace weir::bench {

struct SolverResults {
  std::string label;
  std::vector<Measurement> measurements;  // One for each name of the run.
};

struct Results {
  std::vector<std::string> names;
  std::vector<SolverResults> solvers;
  // Under a random variation, each name stands this many times in a row: once for each seed.
  int seeds = 0;

  int runs_per_problem() const { return seeds > 0 ? seeds : 1; }
  // The seed of the run with this number, or 0 for none.
  int seed_of(std::size_t number) const {
    return seeds > 0 ? static_cast<int>(number % seeds) + 1 : 0;
  }
};

// A cost by which solvers are compared. evaluations_of is at least 1, so that ratios are finite.
using Cost = double (*)(const Measurement&);
double evaluations_of(const Measurement& measurement);
double seconds_of(const Measurement& measurement);

// The value to so many significant digits, and NaN as nothing.
std::string format_number(double value, int digits);

// Tab-separated lines, with their line end. Users keep these tables and read them with scripts, so
// a column keeps its name and place.
std::string table_heading();
std::string table_row(const std::string& name, const std::string& label, int seed,
                      const Measurement& measurement);

}  // namespace weir::bench
