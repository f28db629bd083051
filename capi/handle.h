// The handle behind weir_problem, and the one barrier that keeps exceptions out of C.
#pragma once

#include "analysis/study.h"

#pragma GCC visibility push(default)
#include "weir.h"
#pragma GCC visibility pop

namespace weir::capi {

// A solve in reverse communication.
struct ReverseSolve {
  // What has to come next: weir_next, which hands out what is there or first lets the solve go on;
  // weir_answer; or the end of the call in which the solve is running.
  enum class Stage { to_hand_out, to_resume, to_answer, running };

  Stage stage = Stage::running;
  bool has_ended = false;
  Vector x;
  weir_status outcome = WEIR_INTERNAL_ERROR;
  Line message;
  std::optional<Coroutine> coroutine;
};

}  // namespace weir::capi

struct weir_problem {
  weir_problem(int n, int m) : study(n, m) {}

  weir::Study study;
  weir_iteration_callback iteration_callback = nullptr;
  weir_status status = WEIR_NO_RESULT;  // WEIR_BUSY during a solve
  mutable weir::Line message;
  std::unique_ptr<weir::capi::ReverseSolve> reverse;  // last, so that it ends before the study does
};

namespace weir::capi {

// Turns the exception that is being handled into a status and a message.
weir_status report_current_exception(Line& message);

// Runs the body of a call that may be made at any time.
weir_status guarded(const weir_problem* problem, auto body) {
  if (problem == nullptr) return WEIR_INVALID_ARGUMENT;
  try {
    body();
    return WEIR_OK;
  } catch (...) {
    return report_current_exception(problem->message);
  }
}

// Runs the body of a call that changes the handle, and so is refused during a solve.
weir_status guarded_change(weir_problem* problem, auto body) {
  return guarded(problem, [&] {
    if (problem->status == WEIR_BUSY) {
      throw Error(Status::busy, "only the getters and weir_stop may be called during a solve");
    }
    body();
  });
}

void require(const auto& pointer, const char* name) {
  if (pointer == nullptr) throw Error(Status::invalid_argument, concat(name, " is NULL"));
}

}  // namespace weir::capi
