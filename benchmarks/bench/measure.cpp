#include "bench/measure.h"

#include <sys/resource.h>
#include <sys/time.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "bench/posed_problem.h"
#include "nl/text.h"

namespace weir::bench {
namespace {

using Clock = std::chrono::steady_clock;

// Repeats stop before a problem's total time would pass this: one long run is timed well enough.
constexpr double repeat_seconds = 1;
// The time limit for loading a problem and a solver.
constexpr double load_seconds = 60;

// The default time limits, and the sizes max(variables, constraints) at which they change.
constexpr double small_seconds = 10;
constexpr double medium_seconds = 60;
constexpr double large_seconds = 120;
constexpr int largest_small_size = 100;
constexpr int largest_medium_size = 1000;

// The set whose problems have no feasible point.
constexpr std::string_view infeasible_set = "infeasible";

// The sets whose time limit does not follow the size.
struct SetLimit {
  std::string_view set;
  double seconds;
};
constexpr SetLimit set_limits[] = {{"quadratic", 60},    {"huge", 120},
                                   {"process", 30},      {"applied", 20},
                                   {infeasible_set, 20}, {"complementarity", 20}};

// A problem's set is the name of the folder that holds its file.
std::string set_of(const std::filesystem::path& file) {
  return std::filesystem::absolute(file).lexically_normal().parent_path().filename();
}

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

// The time that reading the clock takes, which is subtracted from each timed callback.
double clock_cost() {
  constexpr int samples = 100;
  double least = 1;
  for (int k = 0; k < samples; ++k) least = std::min(least, seconds_since(Clock::now()));
  return least;
}

// 0 cancels the alarm.
void set_alarm(double seconds) {
  const auto microseconds = static_cast<std::int64_t>(std::ceil(seconds * std::micro::den));
  itimerval timer{};
  timer.it_value.tv_sec = microseconds / std::micro::den;
  timer.it_value.tv_usec = microseconds % std::micro::den;
  setitimer(ITIMER_REAL, &timer, nullptr);
}

// The user data of one run.
struct Session {
  PosedProblem& problem;
  Counts* counts;  // Null in a run that is not audited.
  double clock_cost = 0;
  double callback_seconds = 0;
};

bool is_inside(const nl::Bounds& bounds, const double* x) {
  for (std::size_t j = 0; j < bounds.lower.size(); ++j) {
    if (!(bounds.lower[j] <= x[j] && x[j] <= bounds.upper[j])) return false;
  }
  return true;
}

template <auto Evaluate, typename... Arguments>
int call(void* user_data, std::int64_t Counts::*counter, const double* x, Arguments... arguments) {
  Session& session = *static_cast<Session*>(user_data);
  if (session.counts == nullptr) return (session.problem.*Evaluate)(x, arguments...);
  ++(session.counts->*counter);
  if (!is_inside(session.problem.shape().variable_bounds, x)) ++session.counts->outside_bounds;
  const Clock::time_point start = Clock::now();
  const bool success = (session.problem.*Evaluate)(x, arguments...);
  session.callback_seconds += std::max(0.0, seconds_since(start) - session.clock_cost);
  return success;
}

const nl::Shape& shape_of(void* user_data) {
  return static_cast<Session*>(user_data)->problem.shape();
}

int objective(int, const double* x, Flag, double* value, void* data) {
  return call<&PosedProblem::objective>(data, &Counts::objective, x, value);
}

int constraints(int, const double* x, Flag, int, double* values, void* data) {
  return call<&PosedProblem::constraints>(data, &Counts::constraints, x, values);
}

int gradient(int, const double* x, Flag, double* values, void* data) {
  return call<&PosedProblem::gradient>(data, &Counts::gradient, x, values);
}

int jacobian(int, const double* x, Flag, int, int, int* rows, int* columns, double* values,
             void* data) {
  if (values == nullptr) return shape_of(data).jacobian.copy_to(rows, columns);
  return call<&PosedProblem::jacobian>(data, &Counts::jacobian, x, values);
}

int hessian(int, const double* x, Flag, double factor, int, const double* y, Flag, int, int* rows,
            int* columns, double* values, void* data) {
  if (values == nullptr) return shape_of(data).hessian.copy_to(rows, columns);
  return call<&PosedProblem::hessian>(data, &Counts::hessian, x, factor, y, values);
}

int iteration(int, int number, double, double, double, double, double, double, double, double, int,
              void* data) {
  static_cast<Session*>(data)->counts->iterations = number;
  return 1;
}

constexpr Callbacks bare_callbacks{objective, constraints, gradient, jacobian, hessian, nullptr};
constexpr Callbacks audited_callbacks{objective, constraints, gradient,
                                      jacobian,  hessian,     iteration};

struct Run {
  Answer answer;
  int status = 0;
  double seconds = 0;
  double callback_seconds = 0;
};

Answer cold_start(const nl::Shape& shape) {
  const std::vector<double> zeros(shape.variables);
  return {shape.start, std::vector<double>(shape.constraints), zeros, zeros};
}

Run run_once(const Library& library, PosedProblem& problem, const Answer& from, double time_limit,
             Counts* counts) {
  const nl::Shape& shape = problem.shape();
  std::vector<double> values(shape.constraints);
  Run run{from};
  const SolveArrays arrays{run.answer.x.data(), values.data(), run.answer.y.data(),
                           run.answer.z_lower.data(), run.answer.z_upper.data()};
  Session session{problem, counts, clock_cost()};
  problem.forget_point();
  set_alarm(time_limit);
  const Clock::time_point start = Clock::now();
  run.status = library.solve(shape, counts != nullptr ? audited_callbacks : bare_callbacks, arrays,
                             &session);
  run.seconds = seconds_since(start);
  set_alarm(0);
  run.callback_seconds = session.callback_seconds;
  return run;
}

double peak_mebibytes() {
  constexpr double kibibytes_per_mebibyte = 1024;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / kibibytes_per_mebibyte;
}

void judge(const Trial& trial, bool has_multipliers, int status, Measurement& result) {
  Assessment& found = result.assessment;
  if (!has_multipliers) found = {found.objective, found.feasibility};
  if (trial.variation == Variation::rounded_values) {
    result.verdict = verdict_on_rounded(status, found, trial.best_objective);
  } else if (has_multipliers) {
    result.verdict = verdict_on(status, found);
  } else {
    result.verdict = verdict_by_objective(status, found, trial.best_objective);
  }
  if (set_of(trial.file) == infeasible_set) {
    result.verdict = verdict_if_infeasible(status, result.verdict);
  }
}

}  // namespace

double default_seconds(const std::filesystem::path& file, const nl::Shape& shape) {
  const SetLimit* limit = std::ranges::find(set_limits, set_of(file), &SetLimit::set);
  if (limit != std::end(set_limits)) return limit->seconds;
  const int size = std::max(shape.variables, shape.constraints);
  if (size <= largest_small_size) return small_seconds;
  return size <= largest_medium_size ? medium_seconds : large_seconds;
}

void Measurement::set_note(std::string_view text) {
  note[text.copy(note.data(), note.size() - 1)] = '\0';
}

void check_solver(const Solver& solver, Variation variation, bool has_best_objectives) {
  set_alarm(load_seconds);
  if (variation == Variation::rounded_values && !has_best_objectives) {
    throw nl::InputError("rounded-values is judged by best_objective, which needs --reference");
  }
  const Library library(solver, bare_callbacks);
  if (!library.returns_multipliers()) {
    if (variation == Variation::re_solve) {
      throw nl::InputError("it returns no multipliers, so a re-solve cannot be judged");
    }
    if (!has_best_objectives) {
      throw nl::InputError(
          "it returns no multipliers, so it needs best_objective from --reference");
    }
  }
  const Library varied(varied_solver(solver, variation), bare_callbacks);
}

void measure(const Trial& trial, const Solver& solver, const Limits& limits, Measurement& result) {
  set_alarm(load_seconds);
  nl::Model model(trial.file);
  model.pose_as_minimization();
  result.set_note(model.warning());
  result.variables = model.shape().variables;
  result.constraints = model.shape().constraints;
  result.counts_objective_only = trial.variation == Variation::rounded_values;
  const Library library(varied_solver(solver, trial.variation), bare_callbacks);
  const double time_limit = limits.seconds.value_or(default_seconds(trial.file, model.shape()));

  PosedProblem problem(model, trial.variation, trial.file.stem(), trial.seed);
  Answer from = cold_start(problem.shape());
  if (trial.variation == Variation::re_solve) {
    PosedProblem unshifted(model, Variation::none, trial.file.stem(), trial.seed);
    from = run_once(Library(solver, bare_callbacks), unshifted, from, time_limit, nullptr).answer;
  }
  const auto run = [&](double limit, Counts* counts) {
    return run_once(library, problem, from, limit, counts);
  };

  const Run first = run(time_limit, &result.counts);
  result.peak_mebibytes = peak_mebibytes();
  result.status = first.status;
  result.seconds = first.seconds;
  result.callback_seconds = first.callback_seconds;
  result.assessment = problem.assess(first.answer);
  judge(trial, library.returns_multipliers(), first.status, result);

  // Repeats get more time, so that a slow one cannot turn a solved problem into a time-out.
  const double repeat_limit = time_limit + load_seconds;
  double spent = first.seconds;
  const auto has_time = [&] { return spent + result.seconds <= repeat_seconds; };
  for (int runs = 1; runs < limits.repeats && has_time(); ++runs) {
    const double seconds = run(repeat_limit, nullptr).seconds;
    result.seconds = std::min(result.seconds, seconds);
    spent += seconds;
  }
  // The first run's callbacks ran on cold caches, unlike those of the best run.
  if (limits.repeats > 1 && has_time()) {
    Counts unused;
    result.callback_seconds =
        std::min(result.callback_seconds, run(repeat_limit, &unused).callback_seconds);
  }
}

}  // namespace weir::bench
