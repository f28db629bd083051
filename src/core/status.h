// Outcomes and errors. The values are those of the C interface, and never change.
#pragma once

#include <stdexcept>
#include <string>

namespace weir {

enum class Status {
  optimal = 0,
  acceptable = 1,
  infeasible = 2,
  unbounded = 3,
  iteration_limit = 4,
  time_limit = 5,
  stopped = 6,
  stalled = 7,
  evaluation_failed = 8,
  wrong_derivative = 9,
  noise_limited = 10,
  evaluation_limit = 11,
  one_sided = 12,
  not_unique = 13,
  no_sensitivity = 14,
  request = 15,
  invalid_argument = -1,
  invalid_problem = -2,
  unknown_name = -3,
  invalid_option = -4,
  too_large = -5,
  out_of_memory = -6,
  busy = -7,
  no_result = -8,
  callback_threw = -9,
  internal_error = -10,
  out_of_order = -11,
  file_error = -12,
};

const char* status_text(Status status);

// Whether a solve has ended at a solution, as far as one can be had.
inline bool has_converged(Status status) {
  return status == Status::optimal || status == Status::acceptable ||
         status == Status::noise_limited;
}

// Ends an API call with this status and a message for the caller.
class Error : public std::runtime_error {
 public:
  Error(Status status, const std::string& message) : std::runtime_error(message), status_(status) {}
  Status status() const { return status_; }

 private:
  Status status_;
};

}  // namespace weir
