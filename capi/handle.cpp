// Creating and freeing, the calls that make callbacks, and the statuses.
#include "handle.h"

#include <utility>

using weir::Status;
using weir::capi::guarded_change;
using weir::capi::require;

namespace {

// The limit on n + m. It keeps 2 n, and each index over the variables and rows, within an int.
constexpr long largest_size = 500'000'000;

constexpr bool same(Status status, int value) { return static_cast<int>(status) == value; }
static_assert(
    same(Status::optimal, WEIR_OK) && same(Status::acceptable, WEIR_ACCEPTABLE) &&
    same(Status::infeasible, WEIR_INFEASIBLE) && same(Status::unbounded, WEIR_UNBOUNDED) &&
    same(Status::iteration_limit, WEIR_ITERATION_LIMIT) &&
    same(Status::time_limit, WEIR_TIME_LIMIT) && same(Status::stopped, WEIR_STOPPED) &&
    same(Status::stalled, WEIR_STALLED) &&
    same(Status::evaluation_failed, WEIR_EVALUATION_FAILED) &&
    same(Status::wrong_derivative, WEIR_WRONG_DERIVATIVE) &&
    same(Status::noise_limited, WEIR_NOISE_LIMITED) &&
    same(Status::evaluation_limit, WEIR_EVALUATION_LIMIT) &&
    same(Status::one_sided, WEIR_ONE_SIDED) && same(Status::not_unique, WEIR_NOT_UNIQUE) &&
    same(Status::no_sensitivity, WEIR_NO_SENSITIVITY) &&
    same(Status::invalid_argument, WEIR_INVALID_ARGUMENT) &&
    same(Status::invalid_problem, WEIR_INVALID_PROBLEM) &&
    same(Status::unknown_name, WEIR_UNKNOWN_NAME) &&
    same(Status::invalid_option, WEIR_INVALID_OPTION) && same(Status::too_large, WEIR_TOO_LARGE) &&
    same(Status::out_of_memory, WEIR_OUT_OF_MEMORY) && same(Status::busy, WEIR_BUSY) &&
    same(Status::no_result, WEIR_NO_RESULT) && same(Status::callback_threw, WEIR_CALLBACK_THREW) &&
    same(Status::internal_error, WEIR_INTERNAL_ERROR) && same(Status::request, WEIR_REQUEST) &&
    same(Status::out_of_order, WEIR_OUT_OF_ORDER) && same(Status::file_error, WEIR_FILE_ERROR));

// Runs a call that makes callbacks, with the handle marked as busy. A destructor removes the mark,
// so that it goes even if a callback ends the thread.
weir_status while_busy(weir_problem* handle, auto body) {
  if (const weir_status refusal = guarded_change(handle, [] {}); refusal != WEIR_OK) return refusal;
  weir_problem& problem = *handle;
  const weir::Host host;
  struct Busy {
    ~Busy() { status = before; }
    weir_status& status;
    weir_status before;
  } const busy{problem.status, std::exchange(problem.status, WEIR_BUSY)};
  Status outcome = Status::internal_error;
  const weir_status error = weir::capi::guarded(&problem, [&] { outcome = body(host); });
  return error != WEIR_OK ? error : static_cast<weir_status>(outcome);
}

auto variables_of(const weir_problem& problem, auto* x) {
  const size_t n = problem.study.problem.n;
  if (n > 0) require(x, "x");
  return std::span(x, n);
}

weir::Vector stacked_changes(const weir::Problem& problem, const double* of_variables,
                             const double* of_rows) {
  weir::Vector changes(problem.n + problem.m);
  if (of_variables != nullptr) std::copy_n(of_variables, problem.n, changes.begin());
  if (of_rows != nullptr) std::copy_n(of_rows, problem.m, changes.begin() + problem.n);
  if (const int k = weir::first_not_finite(changes); k >= 0) {
    throw weir::Error(Status::invalid_argument,
                      weir::concat("the change of ", problem.label(k).view(), " is not finite"));
  }
  return changes;
}

}  // namespace

weir_status weir::capi::report_current_exception(Line& message) {
  message.clear();
  try {
    throw;
  } catch (const Error& error) {
    message << error.what();
    return static_cast<weir_status>(error.status());
  } catch (const Interruption& interruption) {
    message << interruption.what();
    return static_cast<weir_status>(interruption.status());
  } catch (const std::bad_alloc&) {
    message << "out of memory";
    return WEIR_OUT_OF_MEMORY;
  } catch (const std::exception& exception) {
    message << "internal error: " << exception.what();
    return WEIR_INTERNAL_ERROR;
  }
}

const char* weir_status_text(weir_status status) {
  return weir::status_text(static_cast<Status>(status));
}

const char* weir_version() { return WEIR_VERSION; }

weir_problem* weir_create(int n, int m) {
  if (n < 0 || m < 0 || static_cast<long>(n) + m > largest_size) return nullptr;
  try {
    return std::make_unique<weir_problem>(n, m).release();
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

weir_status weir_free(weir_problem* problem) {
  if (problem == nullptr) return WEIR_OK;
  if (problem->reverse && problem->reverse->stage != weir::capi::ReverseSolve::Stage::running) {
    problem->reverse.reset();
    problem->status = WEIR_NO_RESULT;
  }
  return guarded_change(problem, [&] { std::default_delete<weir_problem>()(problem); });
}

const char* weir_last_error(const weir_problem* problem) {
  return problem == nullptr ? "the handle is NULL" : problem->message.c_str();
}

weir_status weir_stop(weir_problem* problem) {
  if (problem == nullptr) return WEIR_INVALID_ARGUMENT;
  problem->study.limits.request_stop();
  return WEIR_OK;
}

weir_status weir_solve(weir_problem* problem, double* x, void* user_data) {
  const weir_status status = while_busy(problem, [&](const weir::Host& host) {
    return problem->study.solve(variables_of(*problem, x), user_data, host, problem->message);
  });
  if (problem != nullptr && problem->status != WEIR_BUSY) problem->status = status;
  return status;
}

weir_status weir_check_derivatives(weir_problem* problem, const double* x, void* user_data) {
  return while_busy(problem, [&](const weir::Host& host) {
    return problem->study.check_derivatives(variables_of(*problem, x), user_data, host,
                                            problem->message);
  });
}

weir_status weir_get_sensitivity(weir_problem* problem, const double* variable_changes,
                                 const double* constraint_changes, double* x, double* constraints,
                                 double* lower, double* upper, void* user_data) {
  return while_busy(problem, [&](const weir::Host& host) {
    const weir::Problem& p = problem->study.problem;
    const weir::Vector changes = stacked_changes(p, variable_changes, constraint_changes);
    weir::Sensitivity& sensitivity = problem->study.sensitivity(user_data, host);
    const Status status = sensitivity.answer(changes, problem->message);
    if (status == Status::no_sensitivity) return status;
    const weir::View multipliers = sensitivity.multipliers();
    if (x != nullptr) std::ranges::copy(sensitivity.variables(), x);
    if (constraints != nullptr) std::ranges::copy(multipliers.subspan(p.n), constraints);
    for (int j = 0; j < p.n; ++j) {
      if (lower != nullptr) lower[j] = sensitivity.is_at_upper(j) ? 0 : 0 - multipliers[j];
      if (upper != nullptr) upper[j] = sensitivity.is_at_upper(j) ? 0 + multipliers[j] : 0;
    }
    return status;
  });
}
