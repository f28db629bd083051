#include "core/coroutine.h"

#include <system_error>
#include <utility>

#include "core/blocked_signals.h"
#include "core/status.h"

namespace weir {

Coroutine::Coroutine(std::function<void()> body) {
  try {
    const BlockedSignals blocked;
    thread_ = std::thread([this, body = std::move(body)] {
      std::unique_lock lock(mutex_);
      changed_.wait(lock, [&] { return turn_ == Turn::body; });
      lock.unlock();
      if (!is_abandoned_) body();
      lock.lock();
      has_ended_ = true;
      turn_ = Turn::caller;
      changed_.notify_one();
    });
  } catch (const std::system_error&) {
    throw Error(Status::out_of_memory, "no thread can be started for the solve");
  }
}

Coroutine::~Coroutine() {
  is_abandoned_ = true;
  if (!has_ended_) hand_over(Turn::body);
  thread_.join();
}

void Coroutine::hand_over(Turn other) {
  std::unique_lock lock(mutex_);
  turn_ = other;
  changed_.notify_one();
  changed_.wait(lock, [&] { return turn_ != other; });
}

bool Coroutine::resume() {
  for (hand_over(Turn::body); task_ != nullptr; hand_over(Turn::body)) {
    try {
      (*std::exchange(task_, nullptr))();
    } catch (...) {
      if (!std::current_exception()) throw;  // The thread is ending, which must not be stopped.
      task_failure_ = std::current_exception();
    }
  }
  return !has_ended_;
}

void Coroutine::pause() {
  if (!is_abandoned_) hand_over(Turn::caller);
  if (is_abandoned_) throw Error(Status::stopped, "the solve was abandoned");
}

void Coroutine::run_on_caller(const std::function<void()>& task) {
  task_ = &task;
  pause();
  if (task_failure_) std::rethrow_exception(std::exchange(task_failure_, nullptr));
}

}  // namespace weir
