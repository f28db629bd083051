#include "bench/summary.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <iomanip>
#include <sstream>

namespace weir::bench {
namespace {

// Objectives that differ by less than this share of max(1, |objective|) are the same minimum.
constexpr double same_objective = 1e-5;
constexpr std::size_t line_width = 100;
constexpr int caption_width = 26;

using Names = std::vector<std::string>;

bool is_above(double objective, double other) {
  return objective > other + same_objective * std::max(1.0, std::abs(other));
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
    return count_ == 0 ? "none" : format_number(std::exp(logarithms_ / count_), 3);
  }

 private:
  double logarithms_ = 0;
  int count_ = 0;
};

std::ostream& start_line(std::ostream& out, const std::string& caption) {
  return out << "  " << std::left << std::setw(caption_width) << caption << ' ';
}

void print_names(std::ostream& out, const std::string& caption, const Names& names) {
  constexpr std::size_t indent = caption_width + 3;
  std::string line = std::to_string(names.size()) + (names.empty() ? "" : ":");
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

// The names of the problems whose number passes the test.
Names names_where(const Names& names, const auto& test) {
  Names chosen;
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (test(k)) chosen.push_back(names[k]);
  }
  return chosen;
}

void print_verdicts(std::ostream& out, const Names& names, const SolverResults& solver) {
  const std::vector<Measurement>& runs = solver.measurements;
  const auto solved = std::ranges::count_if(runs, is_solved, &Measurement::verdict);
  start_line(out, "solved") << solved << " of " << names.size() << '\n';
  constexpr std::array<std::pair<Verdict, const char*>, 7> captions{{
      {Verdict::acceptable, "of these only acceptable"},
      {Verdict::failed, "failed"},
      {Verdict::inaccurate, "inaccurate successes"},
      {Verdict::false_success, "false successes"},
      {Verdict::crash, "crashes"},
      {Verdict::time_out, "time-outs"},
      {Verdict::bad_file, "bad files"},
  }};
  for (const auto& entry : captions) {
    print_names(out, entry.second,
                names_where(names, [&](std::size_t k) { return runs[k].verdict == entry.first; }));
  }
  std::int64_t calls = 0;
  int problems = 0;
  for (const Measurement& run : runs) {
    calls += run.counts.outside_bounds;
    problems += run.counts.outside_bounds > 0;
  }
  start_line(out, "calls outside the bounds") << calls << " in " << problems << " problems\n";
}

void print_reference(std::ostream& out, const Names& names, const SolverResults& solver,
                     const Reference& reference) {
  const std::vector<Measurement>& runs = solver.measurements;
  if (!reference.best_objective.empty()) {
    int known = 0;
    int reached = 0;
    for (std::size_t k = 0; k < names.size(); ++k) {
      const double best = look_up(reference.best_objective, names[k]);
      if (std::isnan(best)) continue;
      ++known;
      reached += is_solved(runs[k].verdict) && !is_above(runs[k].assessment.objective, best);
    }
    start_line(out, "reached best_objective") << reached << " of " << known << '\n';
  }
  for (const PublishedCounts& counts : reference.counts) {
    GeometricMean mean;
    for (std::size_t k = 0; k < names.size(); ++k) {
      if (!is_solved(runs[k].verdict)) continue;
      mean.add(evaluations_of(runs[k]) / look_up(counts.evaluations, names[k]));
    }
    start_line(out, "/ " + counts.source) << mean.text() << " over " << mean.count() << '\n';
  }
}

void print_comparison(std::ostream& out, const Names& names, const SolverResults& solver,
                      const SolverResults& baseline) {
  const std::vector<Measurement>& ours = solver.measurements;
  const std::vector<Measurement>& theirs = baseline.measurements;
  const auto both = [&](std::size_t k) {
    return is_solved(ours[k].verdict) && is_solved(theirs[k].verdict);
  };
  out << '\n' << solver.label << " / " << baseline.label << ", over the ";
  out << names_where(names, both).size() << " problems that both solve\n";
  constexpr std::array<std::pair<const char*, Cost>, 5> costs{{
      {"evaluations", evaluations_of},
      {"gradient calls",
       [](const Measurement& run) { return std::max<double>(1, run.counts.gradient); }},
      {"Hessian calls",
       [](const Measurement& run) { return std::max<double>(1, run.counts.hessian); }},
      {"time", seconds_of},
      {"peak memory", [](const Measurement& run) { return run.peak_mebibytes; }},
  }};
  for (const auto& [caption, cost] : costs) {
    GeometricMean mean;
    for (std::size_t k = 0; k < names.size(); ++k) {
      if (both(k)) mean.add(cost(ours[k]) / cost(theirs[k]));
    }
    start_line(out, caption) << mean.text() << '\n';
  }
  const auto print_lower = [&](const SolverResults& low, const SolverResults& high) {
    print_names(out, low.label + " ends lower", names_where(names, [&](std::size_t k) {
                  return both(k) && is_above(high.measurements[k].assessment.objective,
                                             low.measurements[k].assessment.objective);
                }));
  };
  print_lower(solver, baseline);
  print_lower(baseline, solver);
}

}  // namespace

std::string summarize(const Results& results, const Reference& reference) {
  std::ostringstream out;
  for (const SolverResults& solver : results.solvers) {
    out << '\n' << solver.label << '\n';
    print_verdicts(out, results.names, solver);
    print_reference(out, results.names, solver, reference);
  }
  for (std::size_t k = 0; k + 1 < results.solvers.size(); ++k) {
    print_comparison(out, results.names, results.solvers[k], results.solvers.back());
  }
  return out.str().substr(1);
}

}  // namespace weir::bench
