// Reverse communication: the solve is a coroutine, which pauses at each request.
#include "handle.h"

using weir::Error;
using weir::Quantity;
using weir::Status;
using weir::capi::require;
using weir::capi::ReverseSolve;
using Stage = ReverseSolve::Stage;

namespace {

[[noreturn]] void refuse_order(const weir_problem& problem, const char* call) {
  const char* cause =
      !problem.reverse                             ? "no solve has been begun by weir_begin"
      : problem.reverse->stage == Stage::running   ? "it was called from within a callback"
      : problem.reverse->stage == Stage::to_answer ? "the last request has no answer yet"
                                                   : "no request has been taken by weir_next";
  throw Error(Status::out_of_order, weir::concat(call, " is out of order: ", cause));
}

void resume(ReverseSolve& solve) {
  solve.stage = Stage::running;
  solve.has_ended = !solve.coroutine.value().resume();
  solve.stage = Stage::to_hand_out;
}

void solve_in_coroutine(weir::Study& study, ReverseSolve& solve, void* user_data) {
  const weir::Host host(&solve.coroutine.value());
  try {
    solve.outcome = static_cast<weir_status>(study.solve(solve.x, user_data, host, solve.message));
  } catch (...) {
    solve.outcome = weir::capi::report_current_exception(solve.message);
  }
}

// The caller's x has held the requests, so it gets the start back where there is no result.
weir_status finish(weir_problem& problem, double* x) {
  const std::unique_ptr<ReverseSolve> solve = std::move(problem.reverse);
  std::ranges::copy(solve->x, x);
  problem.message = solve->message;
  return problem.status = solve->outcome;
}

}  // namespace

weir_status weir_begin(weir_problem* problem, const double* x, void* user_data) {
  return weir::capi::guarded_change(problem, [&] {
    weir::Study& study = problem->study;
    if (study.problem.n > 0) require(x, "x");
    if (study.problem.routine_flags == 0)
      throw Error(Status::invalid_problem,
                  "call weir_set_functions first, to say what your loop gives");
    auto solve = std::make_unique<ReverseSolve>();
    solve->x.assign(x, x + study.problem.n);
    solve->coroutine.emplace(
        [&study, own = solve.get(), user_data] { solve_in_coroutine(study, *own, user_data); });
    problem->reverse = std::move(solve);
    problem->status = WEIR_BUSY;
    resume(*problem->reverse);
  });
}

weir_status weir_next(weir_problem* problem, int* wanted, int* points, double* x) {
  const weir_status refusal = weir::capi::guarded(problem, [&] {
    const ReverseSolve* solve = problem->reverse.get();
    if (solve == nullptr || solve->stage == Stage::running ||
        (solve->stage == Stage::to_answer && !problem->study.limits.is_stop_requested()))
      refuse_order(*problem, "weir_next");
    require(wanted, "wanted");
    if (problem->study.problem.options.batch_size > 1) require(points, "points");
    if (problem->study.problem.n > 0) require(x, "x");
  });
  if (refusal != WEIR_OK) return refusal;
  ReverseSolve& solve = *problem->reverse;
  // A request that is dropped after a stop counts as a failed evaluation.
  while (!solve.has_ended &&
         (solve.stage != Stage::to_hand_out || problem->study.limits.is_stop_requested()))
    resume(solve);
  const weir::RoutineCall* call = solve.has_ended ? nullptr : problem->study.waiting_call();
  *wanted = call == nullptr ? 0 : call->wanted;
  if (points != nullptr) *points = call == nullptr ? 0 : call->points;
  if (call == nullptr) return finish(*problem, x);
  std::ranges::copy(call->x, x);
  solve.stage = Stage::to_answer;
  return WEIR_REQUEST;
}

weir_status weir_answer(weir_problem* problem, int stored, const double* objective,
                        const double* constraints, const double* gradient, const double* jacobian,
                        const double* hessian) {
  return weir::capi::guarded(problem, [&] {
    if (!problem->reverse || problem->reverse->stage != Stage::to_answer)
      refuse_order(*problem, "weir_answer");
    weir::RoutineCall& call = *problem->study.waiting_call();
    const int flags = stored > 0 ? call.wanted | (stored & weir::slope_flags) : 0;
    const weir::ForEachQuantity<const double*> arrays{
        {objective, constraints, gradient, jacobian, hessian}};
    const weir::ForEachQuantity<const char*> names{
        {"objective", "constraints", "gradient", "jacobian", "hessian"}};
    const auto is_read = [&](Quantity each) {
      return includes(flags, each) && !call.results[each].empty();
    };
    for (const Quantity quantity : weir::all_quantities) {
      if (is_read(quantity)) require(arrays[quantity], names[quantity]);
    }
    for (const Quantity quantity : weir::all_quantities) {
      weir::Vector& result = call.results[quantity];
      if (is_read(quantity)) std::copy_n(arrays[quantity], result.size(), result.begin());
    }
    call.stored = flags;
    problem->reverse->stage = Stage::to_resume;
  });
}
