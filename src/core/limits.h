// The caller's limits on a solve (iterations, time, evaluations, a request to stop), and the
// checkpoint through which long computations notice them.
//
// Each loop that can run long tells checkpoint() its work, as a rough count of floating-point
// operations. That costs an addition and a comparison: the clocks are read only once in so much
// work. A limit that has been reached is thrown as an Interruption. So whoever calls checkpoint()
// may leave its workspace half updated, and must not rely on it at the start of its next run.
#pragma once

#include <atomic>
#include <chrono>
#include <ctime>
#include <exception>
#include <limits>
#include <optional>

#include "core/options.h"
#include "core/status.h"

namespace weir {

// Ends the solve with this status and the best iterate so far.
class Interruption : public std::exception {
 public:
  explicit Interruption(Status status) : status_(status) {}
  Status status() const { return status_; }
  const char* what() const noexcept override { return status_text(status_); }

 private:
  Status status_;
};

// Meant to end one run of a method, and to be caught by whoever set the budget.
class WorkBudgetSpent final : public Interruption {
 public:
  WorkBudgetSpent() : Interruption(Status::stalled) {}
};

class Limits {
 public:
  // The work between two readings of the clocks: a millisecond or so.
  static constexpr double poll_interval = 1e6;
  static constexpr double no_budget = std::numeric_limits<double>::infinity();

  explicit Limits(const Options& options = default_options()) : options_(options) {}
  // For a worker thread. It counts its own work, and expires when `whole` does.
  explicit Limits(const Limits* whole) : options_(whole->options_), whole_(whole) {}

  // Starts the clocks and the count of work, and drops the budget and any request to stop.
  void begin_solve();
  // Safe from any thread and from a signal handler.
  void request_stop() { stop_.store(true, std::memory_order_relaxed); }

  bool is_stop_requested() const { return stop_.load(std::memory_order_relaxed); }

  // Counts work that is about to be done, or has just been. May throw an Interruption.
  void checkpoint(double work) {
    work_ += work;
    if (work_ > next_poll_) poll();
  }
  // The same for work whose result the handle keeps, such as an ordering. It is left out of work(),
  // so that a budget ends a repeated solve where it ended the first.
  void setup_checkpoint(double work) {
    next_poll_ -= work;
    checkpoint(0);
  }
  // Throws an Interruption if the solve is to end, and WorkBudgetSpent if the run is.
  void poll();
  // Throws an Interruption after a request to stop or at a time limit. Any thread may call it.
  void throw_if_expired() const;
  // Throws an Interruption if a callback that has had this many calls may not have another.
  void allow_evaluation(long calls) const {
    if (calls >= options_.max_evaluations) throw Interruption(Status::evaluation_limit);
  }

  // The work of this solve so far. It depends on the problem and the options, never on a clock.
  double work() const { return work_; }
  // Every checkpoint that takes work() beyond `total` throws WorkBudgetSpent, until the budget is
  // raised or set to no_budget.
  void set_work_budget(double total);
  // Runs the task, and abandons it once it has done this much work.
  void run_within(double work, auto task) {
    set_work_budget(work_ + work);
    try {
      task();
    } catch (const WorkBudgetSpent&) {
      // The task has left its result as it was.
    }
    set_work_budget(no_budget);
  }
  // Runs the task after an interruption, and abandons it if it takes longer than this, or needs an
  // evaluation beyond max_evaluations.
  void run_overtime(double seconds_more, auto task) {
    overtime_end_ = seconds() + seconds_more;
    set_work_budget(no_budget);
    try {
      task();
    } catch (const Interruption&) {
      // The task has left its result as it was.
    }
    overtime_end_ = 0;
  }
  double work_left() const { return budget_ - work_; }

  // How many threads may work at once.
  int threads() const;
  double seconds() const;
  // A request to stop, or a time limit.
  std::optional<Status> expired() const;
  // The same, or the limit on iterations.
  std::optional<Status> reached(int iterations) const;

  // Whether the limit on address space is known to leave the BLAS its buffer; see blas_buffer.h.
  bool blas_has_buffer = false;

 private:
  const Options& options_;
  const Limits* whole_ = nullptr;
  std::atomic<bool> stop_ = false;
  double work_ = 0;
  double next_poll_ = poll_interval;
  double budget_ = no_budget;
  double overtime_end_ = 0;  // in seconds of the solve
  std::clock_t cpu_start_ = 0;
  std::chrono::steady_clock::time_point start_;
};

}  // namespace weir
