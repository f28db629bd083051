#include "core/status.h"

namespace weir {

const char* status_text(Status status) {
  switch (status) {
    case Status::optimal:
      return "optimal";
    case Status::acceptable:
      return "acceptable";
    case Status::infeasible:
      return "locally infeasible";
    case Status::unbounded:
      return "unbounded";
    case Status::iteration_limit:
      return "iteration limit";
    case Status::time_limit:
      return "time limit";
    case Status::stopped:
      return "stopped";
    case Status::stalled:
      return "stalled";
    case Status::evaluation_failed:
      return "evaluation failed";
    case Status::wrong_derivative:
      return "wrong derivative";
    case Status::noise_limited:
      return "noise-limited";
    case Status::evaluation_limit:
      return "evaluation limit";
    case Status::one_sided:
      return "one-sided";
    case Status::not_unique:
      return "not unique";
    case Status::no_sensitivity:
      return "no sensitivity";
    case Status::request:
      return "request";
    case Status::out_of_order:
      return "call out of order";
    case Status::file_error:
      return "file error";
    case Status::invalid_argument:
      return "invalid argument";
    case Status::invalid_problem:
      return "invalid problem";
    case Status::unknown_name:
      return "unknown name";
    case Status::invalid_option:
      return "invalid option value";
    case Status::too_large:
      return "problem too large";
    case Status::out_of_memory:
      return "out of memory";
    case Status::busy:
      return "handle is in a solve";
    case Status::no_result:
      return "no result";
    case Status::callback_threw:
      return "callback threw an exception";
    case Status::internal_error:
      return "internal error";
  }
  return "unknown status";
}

}  // namespace weir
