// Kraft's SLSQP, whose reverse communication is relayed to Weir's.
#include <algorithm>
#include <cmath>
#include <list>
#include <mutex>
#include <utility>

#include "legacy/hessian_estimate.h"
#include "legacy/routines.h"

namespace weir::legacy {
namespace {

// The values of MODE.
enum {
  wants_slopes = -1,
  first_call = 0,
  solved = 0,
  wants_values = 1,
  incompatible_constraints = 4,
  no_descent = 8,
  out_of_iterations = 9
};

// ACC bounds changes, and Weir's tolerance the conditions for a minimum. So a loose one is not
// passed on, and a tight one only as far as the caller's own differences usually allow.
constexpr double tightest_slsqp_tolerance = 1e-8;
constexpr double loosest_slsqp_tolerance = 1e-6;

struct SlsqpArguments {
  int m;
  int equalities;
  int n;
  double* x;
  double* objective;
  double* constraints;
  double* gradient;
  Columns<const double> jacobian;
  double* workspace;
};

class SlsqpRun {
 public:
  SlsqpRun(const SlsqpArguments& given, const double* lower, const double* upper, double accuracy,
           int most_iterations);

  // Takes what the last MODE has asked for, and returns the next.
  int resume(const SlsqpArguments& given, int mode);
  int iterations() const { return iterations_of(handle_.get()); }

 private:
  void take_slopes(const SlsqpArguments& given);
  int finish(const SlsqpArguments& given, weir_status status);

  Handle handle_;
  HessianEstimate hessian_;
  // The flags and the point of Weir's waiting request; no flags if there is none.
  int wanted_ = 0;
  Vector asked_at_;
  // The caller's latest answers.
  Vector values_at_;
  double objective_ = 0;
  Vector constraints_;
  Vector slopes_at_;
  Vector gradient_;
  Vector jacobian_;
};

// In SciPy's copy, NaN means that there is no bound.
Vector bounds_from(const double* given, int n, double none) {
  Vector bounds(given, given + n);
  std::ranges::replace_if(
      bounds, [](double bound) { return std::isnan(bound); }, none);
  return bounds;
}

SlsqpRun::SlsqpRun(const SlsqpArguments& given, const double* lower, const double* upper,
                   double accuracy, int most_iterations)
    : handle_(weir_create(given.n, given.m), weir_free),
      hessian_(given.n),
      asked_at_(given.x, given.x + given.n) {
  weir_problem* handle = handle_.get();
  const Vector zeros(given.m);
  Vector row_upper(given.m, HUGE_VAL);
  std::fill_n(row_upper.begin(), given.equalities, 0.0);
  weir_set_constraint_bounds(handle, zeros.data(), row_upper.data());
  weir_set_option_string(handle, "dense_order", "column-major");
  weir_set_option_double(handle, "tol",
                         std::clamp(accuracy, tightest_slsqp_tolerance, loosest_slsqp_tolerance));
  weir_set_option_int(handle, "max_iter", std::max(most_iterations, 0));
  weir_set_functions(handle, WEIR_OBJECTIVE | WEIR_CONSTRAINTS | WEIR_GRADIENT | WEIR_JACOBIAN, 0,
                     nullptr);
  if (weir_set_variable_bounds(handle, bounds_from(lower, given.n, -HUGE_VAL).data(),
                               bounds_from(upper, given.n, HUGE_VAL).data()) == WEIR_OK)
    weir_begin(handle, given.x, nullptr);
}

void SlsqpRun::take_slopes(const SlsqpArguments& given) {
  const int m = given.m;
  Vector jacobian(size_t{1} * m * given.n);
  for (int j = 0; j < given.n && m > 0; ++j)
    std::copy_n(&given.jacobian(0, j), m, &Matrix{jacobian.data(), m}(0, j));
  Vector y(m);
  if (!slopes_at_.empty() &&
      weir_get_multipliers(handle_.get(), y.data(), nullptr, nullptr) == WEIR_OK) {
    Vector step(given.n);
    Vector change(given.n);
    for (size_t j = 0; j < step.size(); ++j) {
      step[j] = values_at_[j] - slopes_at_[j];
      change[j] = given.gradient[j] - gradient_[j];
      for (size_t i = 0; i < y.size(); ++i)
        change[j] += y[i] * (jacobian[j * m + i] - jacobian_[j * m + i]);
    }
    hessian_.update(step, change);
  }
  slopes_at_ = values_at_;
  gradient_.assign(given.gradient, given.gradient + given.n);
  jacobian_ = std::move(jacobian);
}

int SlsqpRun::resume(const SlsqpArguments& given, int mode) {
  if (mode != wants_slopes) {
    values_at_ = asked_at_;
    objective_ = *given.objective;
    constraints_.assign(given.constraints, given.constraints + given.m);
  }
  if (mode != wants_values) take_slopes(given);
  while (true) {
    if (wanted_ == 0) {
      const weir_status status = weir_next(handle_.get(), &wanted_, nullptr, asked_at_.data());
      if (status != WEIR_REQUEST) return finish(given, status);
    }
    const bool needs_values = (wanted_ & (WEIR_OBJECTIVE | WEIR_CONSTRAINTS)) != 0;
    if (asked_at_ != (needs_values ? values_at_ : slopes_at_)) break;
    weir_answer(handle_.get(), std::exchange(wanted_, 0), &objective_, constraints_.data(),
                gradient_.data(), jacobian_.data(), nullptr);
  }
  std::ranges::copy(asked_at_, given.x);
  // The caller gives derivatives only at the point of its latest values.
  return asked_at_ == values_at_ ? wants_slopes : wants_values;
}

int SlsqpRun::finish(const SlsqpArguments& given, weir_status status) {
  // Only bounds that contradict each other, or a start that is NaN, keep a solve from beginning.
  if (status < 0) return incompatible_constraints;
  const weir_problem* handle = handle_.get();
  const std::ptrdiff_t n = given.n;
  double* factors = given.workspace + given.jacobian.leading;
  double* multipliers = factors + n * (n + 1) / 2 + n + 1;
  if (weir_get_variables(handle, given.x) == WEIR_OK) {
    *given.objective = weir_get_objective(handle);
    weir_get_constraints(handle, given.constraints);
    weir_get_array(handle, "gradient", given.n, given.gradient);
    weir_get_multipliers(handle, multipliers, multipliers + given.m, multipliers + given.m + n);
    for (int i = 0; i < given.m; ++i) {
      multipliers[i] = -multipliers[i];
      given.workspace[i] = std::abs(multipliers[i]);
    }
    hessian_.store_factors(factors);
  }
  if (has_converged(status)) return solved;
  if (status == WEIR_INFEASIBLE) return incompatible_constraints;
  return status == WEIR_ITERATION_LIMIT ? out_of_iterations : no_descent;
}

// The runs that wait for their callers, each under the address of its workspace. A caller may give
// up without a closing call, so the one that has waited longest makes room.
class WaitingRuns {
 public:
  void put(const double* workspace, std::unique_ptr<SlsqpRun> run) {
    constexpr size_t most_runs = 1024;
    const std::scoped_lock lock(mutex_);
    runs_.emplace_front(workspace, std::move(run));
    if (runs_.size() > most_runs) runs_.pop_back();
  }

  // Null if there is none.
  std::unique_ptr<SlsqpRun> take(const double* workspace) {
    const std::scoped_lock lock(mutex_);
    const auto place = std::ranges::find(runs_, workspace, &Entry::first);
    if (place == runs_.end()) return nullptr;
    auto run = std::move(place->second);
    runs_.erase(place);
    return run;
  }

 private:
  using Entry = std::pair<const double*, std::unique_ptr<SlsqpRun>>;
  std::mutex mutex_;
  std::list<Entry> runs_;
};

// MODE for a workspace that is smaller than Kraft's, or 0.
int workspace_complaint(long m, long equalities, long n, long reals, long integers) {
  constexpr long least_reported = 10;
  constexpr long reals_weight = 1000;
  const long n1 = n + 1;
  const long q = m - equalities + 2 * n1;
  const long needed = (3 * n1 + m) * (n1 + 1) + (n1 - equalities + 1) * (q + 2) + 2 * q +
                      (n1 + q) * (n1 - equalities) + 2 * equalities + n1 + n1 * n / 2 + 2 * m +
                      3 * n + 3 * n1 + 1;
  // With more equalities than variables, that formula can fall below what is stored.
  const long stored = std::max(m, 1L) + n * n1 / 2 + n1 + m + 2 * n;
  if (reals >= std::max(needed, stored) && integers >= q) return 0;
  return static_cast<int>(std::min<long>(
      reals_weight * std::max({least_reported, needed, stored}) + std::max(least_reported, q),
      std::numeric_limits<int>::max()));
}

}  // namespace
}  // namespace weir::legacy

using namespace weir::legacy;

void slsqp_(const int* m, const int* meq, const int* la, const int* n, double* x, const double* xl,
            const double* xu, double* f, double* c, double* g, const double* a, double* acc,
            int* iter, int* mode, double* w, const int* l_w, int* /*jw*/, const int* l_jw) try {
  // It is never destroyed, since a program may end while a run waits.
  static auto& waiting = *new WaitingRuns;
  const SlsqpArguments given{*m, *meq, *n, x, f, c, g, {a, *la}, w};
  std::unique_ptr<SlsqpRun> run = waiting.take(w);
  if (*mode == first_call) {
    *mode = *n <= 0 || *meq < 0 || *meq > *m || *la < *m
                ? incompatible_constraints
                : workspace_complaint(*m, *meq, *n, *l_w, *l_jw);
    if (*mode != first_call) return;
    *acc = std::abs(*acc);
    run = std::make_unique<SlsqpRun>(given, xl, xu, *acc, *iter);
  }
  if (!run || std::abs(*mode) > wants_values) {
    *mode = no_descent;
    return;
  }
  *mode = run->resume(given, *mode);
  *iter = run->iterations();
  if (*mode == wants_values || *mode == wants_slopes) waiting.put(w, std::move(run));
} catch (const std::bad_alloc&) {
  *mode = no_descent;
}
