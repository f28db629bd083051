// Measures one solver on one problem, inside the process that was started for it.
//
// The first run is audited: its calls are counted, checked against the bounds and clocked, and its
// answer is judged. Repeats run with bare callbacks, so that the audit is no part of the best time.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>

#include "bench/judge.h"
#include "bench/library.h"
#include "bench/variation.h"

namespace weir::bench {

struct Limits {
  std::optional<double> seconds;  // For each run. Without it, default_seconds applies.
  int repeats = 5;
};

// One problem, as every solver gets it.
struct Trial {
  std::filesystem::path file;
  Variation variation = Variation::none;
  int seed = 0;
  double best_objective = not_known;
};

struct Counts {
  std::int64_t iterations = 0;
  std::int64_t objective = 0;
  std::int64_t gradient = 0;
  std::int64_t constraints = 0;
  std::int64_t jacobian = 0;
  std::int64_t hessian = 0;
  std::int64_t outside_bounds = 0;
};

// Plain data, because it lives in memory shared with the parent, and so outlasts a crash.
struct Measurement {
  static constexpr std::size_t note_capacity = 512;

  Verdict verdict = Verdict::crash;
  int variables = 0;
  int constraints = 0;
  std::optional<int> status;
  Assessment assessment;
  Counts counts;
  bool counts_objective_only = false;  // Whether the evaluations leave out all other calls.
  double seconds = not_known;
  double callback_seconds = not_known;
  double peak_mebibytes = not_known;
  bool finished = false;
  std::array<char, note_capacity> note{};

  void set_note(std::string_view text);
};

// The time limit follows the problem's size, except in a folder that is named after a set with one
// limit for all its problems.
double default_seconds(const std::filesystem::path& file, const nl::Shape& shape);

// Loads the solver and sets its options, and throws InputError if that fails or if its answers
// could not be judged.
void check_solver(const Solver& solver, Variation variation, bool has_best_objectives);

// A run that passes its time limit ends the process with SIGALRM. Bad input throws InputError.
void measure(const Trial& trial, const Solver& solver, const Limits& limits, Measurement& result);

}  // namespace weir::bench
