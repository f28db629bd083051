#include "core/parallel.h"

#include <algorithm>
#include <atomic>

#include <exception>
#include <system_error>
#include <thread>
#include <vector>

#include "core/blocked_signals.h"

namespace weir {

void run_on_threads(int tasks, int threads, const std::function<void(int, int)>& task) {
  std::atomic<int> next = 0;
  std::atomic<bool> has_failed = false;
  std::exception_ptr failure;
  const auto work = [&](int worker) {
    try {
      for (int index = next++; index < tasks && !has_failed; index = next++) task(index, worker);
    } catch (...) {
      if (!has_failed.exchange(true)) failure = std::current_exception();
    }
  };
  std::vector<std::jthread> others;
  try {
    const BlockedSignals blocked;
    for (int worker = 1; worker < std::min(threads, tasks); ++worker)
      others.emplace_back(work, worker);
  } catch (const std::system_error&) {
    // The threads that have started share the tasks.
  }
  work(0);
  others.clear();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace weir
