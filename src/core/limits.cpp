#include "core/limits.h"

#include <algorithm>
#include <thread>

namespace weir {
namespace {

// A time limit of this many seconds is none, and its clock is not read. Reading the processor clock
// is a system call, as costly as a small iteration.
constexpr double no_time_limit = 1e20;

}  // namespace

void Limits::begin_solve() {
  stop_.store(false, std::memory_order_relaxed);
  work_ = overtime_end_ = 0;
  set_work_budget(no_budget);
  if (options_.max_cpu_time < no_time_limit) cpu_start_ = std::clock();
  start_ = std::chrono::steady_clock::now();
}

void Limits::throw_if_expired() const {
  if (const std::optional<Status> status = expired()) throw Interruption(*status);
}

void Limits::poll() {
  throw_if_expired();
  if (work_ > budget_) throw WorkBudgetSpent();
  next_poll_ = std::min(work_ + poll_interval, budget_);
}

void Limits::set_work_budget(double total) {
  budget_ = total;
  next_poll_ = std::min(work_ + poll_interval, budget_);
}

int Limits::threads() const {
  if (options_.threads > 0) return options_.threads;
  return std::max(static_cast<int>(std::thread::hardware_concurrency()), 1);
}

double Limits::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

std::optional<Status> Limits::expired() const {
  if (whole_ != nullptr) return whole_->expired();
  if (overtime_end_ > 0 && seconds() < overtime_end_) return std::nullopt;
  if (stop_.load(std::memory_order_relaxed)) return Status::stopped;
  if (options_.max_wall_time < no_time_limit && seconds() >= options_.max_wall_time)
    return Status::time_limit;
  if (options_.max_cpu_time < no_time_limit &&
      static_cast<double>(std::clock() - cpu_start_) >= options_.max_cpu_time * CLOCKS_PER_SEC) {
    return Status::time_limit;
  }
  return std::nullopt;
}

std::optional<Status> Limits::reached(int iterations) const {
  const std::optional<Status> status = expired();
  if (status != Status::stopped && iterations >= options_.max_iter) return Status::iteration_limit;
  return status;
}

}  // namespace weir
