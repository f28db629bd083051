// The caller's limits on one solve: iterations, time, and a request to stop.
#pragma once

#include <atomic>
#include <chrono>
#include <ctime>
#include <optional>

#include "core/options.h"
#include "core/status.h"

namespace weir {

class Limits {
 public:
  Limits(const Options& options, const std::atomic<bool>& stop)
      : options_(options), stop_(stop), cpu_start_(limits_cpu_time() ? std::clock() : 0) {}

  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

  std::optional<Status> reached(int iterations) const {
    if (stop_.load(std::memory_order_relaxed)) return Status::stopped;
    if (iterations >= options_.max_iter) return Status::iteration_limit;
    if (options_.max_wall_time < never && seconds() >= options_.max_wall_time) {
      return Status::time_limit;
    }
    if (limits_cpu_time() &&
        static_cast<double>(std::clock() - cpu_start_) >= options_.max_cpu_time * CLOCKS_PER_SEC) {
      return Status::time_limit;
    }
    return std::nullopt;
  }

 private:
  // Reading the processor clock is a system call, as dear as a small iteration.
  bool limits_cpu_time() const { return options_.max_cpu_time < never; }
  static constexpr double never = 1e20;

  const Options& options_;
  const std::atomic<bool>& stop_;
  std::clock_t cpu_start_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace weir
