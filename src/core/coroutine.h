// A computation that can pause in the middle and return to its caller, as reverse communication
// needs. Its stack is that of a thread of its own, but the two never run at once. Unlike a switch
// of stacks within a thread, that suits sanitizers, debuggers and language runtimes as they are.
#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>

namespace weir {

class Coroutine {
 public:
  // The body starts at the first resume(), and must not throw. Throws Error if there is no thread.
  explicit Coroutine(std::function<void()> body);
  // A body that has paused is ended by an Error from pause().
  ~Coroutine();
  Coroutine(const Coroutine&) = delete;
  Coroutine& operator=(const Coroutine&) = delete;

  // For the caller: runs the body until it pauses, and then returns true; or until it ends.
  bool resume();

  // For the body.
  void pause();
  // Has the caller's thread run the task, within its resume(). The task's exception is thrown here.
  void run_on_caller(const std::function<void()>& task);

 private:
  enum class Turn { caller, body };
  void hand_over(Turn other);

  std::mutex mutex_;
  std::condition_variable changed_;
  Turn turn_ = Turn::caller;
  bool has_ended_ = false;
  bool is_abandoned_ = false;
  const std::function<void()>* task_ = nullptr;
  std::exception_ptr task_failure_;
  std::thread thread_;
};

}  // namespace weir
