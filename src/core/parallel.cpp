#include "core/parallel.h"

#include <algorithm>
#include <atomic>
#include <csignal>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

namespace weir {
namespace {

// Blocks all signals while it lives. Threads that start meanwhile inherit that mask, so the host's
// signal handlers never run on them.
class BlockedSignals {
 public:
  BlockedSignals() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before_);
  }
  BlockedSignals(const BlockedSignals&) = delete;
  BlockedSignals& operator=(const BlockedSignals&) = delete;
  ~BlockedSignals() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

}  // namespace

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
