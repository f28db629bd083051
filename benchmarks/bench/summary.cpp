#include "bench/summary.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <limits>
#include <sstream>

namespace weir::bench {
namespace {

constexpr std::size_t line_width = 100;
constexpr int caption_width = 26;
constexpr int ratio_digits = 3;

// A run is slow if it takes more than slow_factor times the peer's evaluations, plus slow_margin.
constexpr double slow_factor = 3;
constexpr double slow_margin = 20;

using Names = std::vector<std::string>;

// A run that is not solved is not slow, and nor is one beside a peer whose count is NaN.
bool is_slow(const Measurement& run, double peer_evaluations) {
  return is_solved(run.verdict) &&
         evaluations_of(run) > slow_factor * peer_evaluations + slow_margin;
}

// A count over all runs, as its mean over the seeds.
std::string mean_count(std::size_t count, const Results& results) {
  const double mean = static_cast<double>(count) / results.runs_per_problem();
  constexpr double tenths = 10;
  return format_number(std::round(tenths * mean) / tenths, std::numeric_limits<double>::digits10);
}

class GeometricMean {
 public:
  void add(double ratio) {
    if (!std::isfinite(ratio) || ratio <= 0) return;
    logarithms_ += std::log(ratio);
    ++count_;
  }
  int count() const { return count_; }
  std::string text() const {
    return count_ == 0 ? "none" : format_number(std::exp(logarithms_ / count_), ratio_digits);
  }

 private:
  double logarithms_ = 0;
  int count_ = 0;
};

std::ostream& start_line(std::ostream& out, const std::string& caption) {
  return out << "  " << std::left << std::setw(caption_width) << caption << ' ';
}

void print_names(std::ostream& out, const Results& results, const std::string& caption,
                 const Names& names) {
  constexpr std::size_t indent = 2 + caption_width + 1;  // what start_line writes
  std::string line = mean_count(names.size(), results) + (names.empty() ? "" : ":");
  start_line(out, caption);
  for (const std::string& name : names) {
    if (indent + line.size() + name.size() >= line_width) {
      out << line << '\n' << std::string(indent, ' ');
      line = name;
    } else {
      line += " " + name;
    }
  }
  out << line << '\n';
}

// The names of the runs whose number passes the test, each with its seed if it has one.
Names names_where(const Results& results, const auto& test) {
  Names chosen;
  for (std::size_t k = 0; k < results.names.size(); ++k) {
    if (!test(k)) continue;
    chosen.push_back(results.names[k]);
    if (results.seeds > 0) chosen.back().append("#").append(std::to_string(results.seed_of(k)));
  }
  return chosen;
}

void print_verdicts(std::ostream& out, const Results& results, const SolverResults& solver) {
  const std::vector<Measurement>& runs = solver.measurements;
  const auto solved = std::ranges::count_if(runs, is_solved, &Measurement::verdict);
  start_line(out, "solved") << mean_count(solved, results) << " of "
                            << mean_count(runs.size(), results) << '\n';
  constexpr std::pair<Verdict, const char*> captions[] = {
      {Verdict::acceptable, "of these only acceptable"},
      {Verdict::failed, "failed"},
      {Verdict::inaccurate, "inaccurate successes"},
      {Verdict::false_success, "false successes"},
      {Verdict::crash, "crashes"},
      {Verdict::time_out, "time-outs"},
      {Verdict::bad_file, "bad files"},
  };
  for (const auto& entry : captions) {
    print_names(out, results, entry.second, names_where(results, [&](std::size_t k) {
                  return runs[k].verdict == entry.first;
                }));
  }
  print_names(out, results, "called infeasible", names_where(results, [&](std::size_t k) {
                return runs[k].status == status_infeasible;
              }));
}

// A mean over the seeds would hide that one of them has all the false successes.
void print_each_seed(std::ostream& out, const Results& results, const SolverResults& solver) {
  const auto print_counts = [&](const std::string& caption, const auto& test) {
    std::vector<int> counts(results.seeds);
    for (std::size_t k = 0; k < results.names.size(); ++k) {
      counts[results.seed_of(k) - 1] += test(solver.measurements[k]);
    }
    start_line(out, "by seed: " + caption) << counts[0];
    for (int seed = 1; seed < results.seeds; ++seed) out << ' ' << counts[seed];
    out << '\n';
  };
  print_counts("solved", [](const Measurement& run) { return is_solved(run.verdict); });
  print_counts("false successes",
               [](const Measurement& run) { return run.verdict == Verdict::false_success; });
  print_counts("called infeasible",
               [](const Measurement& run) { return run.status == status_infeasible; });
}

void print_calls_outside(std::ostream& out, const Results& results, const SolverResults& solver) {
  std::int64_t calls = 0;
  int problems = 0;
  for (const Measurement& run : solver.measurements) {
    calls += run.counts.outside_bounds;
    problems += run.counts.outside_bounds > 0;
  }
  start_line(out, "calls outside the bounds")
      << calls << " in " << problems << (results.seeds > 0 ? " runs\n" : " problems\n");
}

void print_overhead(std::ostream& out, const SolverResults& solver) {
  GeometricMean mean;
  for (const Measurement& run : solver.measurements) {
    if (is_solved(run.verdict)) mean.add(run.seconds / run.callback_seconds);
  }
  start_line(out, "total / callback time") << mean.text() << '\n';
}

void print_reference(std::ostream& out, const Results& results, const SolverResults& solver,
                     const Reference& reference) {
  const std::vector<Measurement>& runs = solver.measurements;
  if (!reference.best_objective.empty()) {
    int known = 0;
    int reached = 0;
    for (std::size_t k = 0; k < results.names.size(); ++k) {
      const double best = look_up(reference.best_objective, results.names[k]);
      if (std::isnan(best)) continue;
      ++known;
      reached += is_solved(runs[k].verdict) && !is_above(runs[k].assessment.objective, best);
    }
    start_line(out, "reached best_objective")
        << mean_count(reached, results) << " of " << mean_count(known, results) << '\n';
  }
  for (const PublishedCounts& counts : reference.counts) {
    GeometricMean mean;
    for (std::size_t k = 0; k < results.names.size(); ++k) {
      if (!is_solved(runs[k].verdict)) continue;
      mean.add(evaluations_of(runs[k]) / look_up(counts.evaluations, results.names[k]));
    }
    start_line(out, "/ " + counts.source)
        << mean.text() << " over " << mean_count(mean.count(), results) << '\n';
    print_names(out, results, "  of these slow", names_where(results, [&](std::size_t k) {
                  return is_slow(runs[k], look_up(counts.evaluations, results.names[k]));
                }));
  }
}

void print_comparison(std::ostream& out, const Results& results, const SolverResults& solver,
                      const SolverResults& baseline) {
  const std::vector<Measurement>& ours = solver.measurements;
  const std::vector<Measurement>& theirs = baseline.measurements;
  const auto both = [&](std::size_t k) {
    return is_solved(ours[k].verdict) && is_solved(theirs[k].verdict);
  };
  out << '\n' << solver.label << " / " << baseline.label << ", over the ";
  out << mean_count(names_where(results, both).size(), results) << " problems that both solve\n";
  constexpr std::pair<const char*, Cost> costs[] = {
      {"evaluations", evaluations_of},
      {"gradient calls",
       [](const Measurement& run) { return std::max<double>(1, run.counts.gradient); }},
      {"Hessian calls",
       [](const Measurement& run) { return std::max<double>(1, run.counts.hessian); }},
      {"time", seconds_of},
      {"peak memory", [](const Measurement& run) { return run.peak_mebibytes; }},
  };
  for (const auto& [caption, cost] : costs) {
    GeometricMean mean;
    for (std::size_t k = 0; k < results.names.size(); ++k) {
      if (both(k)) mean.add(cost(ours[k]) / cost(theirs[k]));
    }
    start_line(out, caption) << mean.text() << '\n';
  }
  print_names(out, results, "slow", names_where(results, [&](std::size_t k) {
                return both(k) && is_slow(ours[k], evaluations_of(theirs[k]));
              }));
  // Where a problem is infeasible, the objective says nothing.
  const auto both_minimize = [&](std::size_t k) {
    return both(k) && ours[k].status != status_infeasible;
  };
  const auto print_lower = [&](const SolverResults& low, const SolverResults& high) {
    print_names(out, results, low.label + " ends lower", names_where(results, [&](std::size_t k) {
                  return both_minimize(k) && is_above(high.measurements[k].assessment.objective,
                                                      low.measurements[k].assessment.objective);
                }));
  };
  print_lower(solver, baseline);
  print_lower(baseline, solver);
}

}  // namespace

std::string summarize(const Results& results, const Reference& reference) {
  std::ostringstream out;
  if (results.seeds > 1)
    out << "\nCounts of problems are means over seeds 1 to " << results.seeds << ".\n";
  for (const SolverResults& solver : results.solvers) {
    out << '\n' << solver.label << '\n';
    print_verdicts(out, results, solver);
    if (results.seeds > 1) print_each_seed(out, results, solver);
    print_calls_outside(out, results, solver);
    print_overhead(out, solver);
    print_reference(out, results, solver, reference);
  }
  for (std::size_t k = 0; k + 1 < results.solvers.size(); ++k) {
    print_comparison(out, results, results.solvers[k], results.solvers.back());
  }
  return out.str().substr(1);
}

}  // namespace weir::bench
