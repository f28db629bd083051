#include "subproblem/glpk_environment.h"

#include <glpk.h>

#include <chrono>
#include <csetjmp>
#include <cstring>
#include <future>
#include <mutex>
#include <system_error>

namespace weir {
namespace {

// What glp_init_env returns.
constexpr int environment_made = 0;
constexpr int environment_exists = 1;
constexpr int no_memory_for_environment = 2;
// GLPK gives the cause of an error only in the message that it prints.
constexpr const char* no_memory_message = "no memory available";
// While it waits for its turn, a solve looks at its limits this often.
constexpr std::chrono::milliseconds waiting_interval(10);

enum class Outcome { succeeded, failed, out_of_memory, environment_taken };

// What GLPK's hooks share with the function that they jump back to.
struct Escape {
  const Limits& limits;
  std::jmp_buf target = {};
  bool out_of_memory = false;
};

[[noreturn]] void leave_glpk(void* escape) {
  std::longjmp(static_cast<Escape*>(escape)->target, 1);
}

// Returning 1 keeps the line from the terminal.
int read_line(void* context, const char* line) {
  Escape& escape = *static_cast<Escape*>(context);
  if (std::strstr(line, no_memory_message) != nullptr) escape.out_of_memory = true;
  if (escape.limits.expired()) leave_glpk(context);
  return 1;
}

// `escape` belongs to the caller, since a local that changes after setjmp is lost in the jump.
bool run_with_hooks(GlpkTask& task, Escape& escape) {
  if (setjmp(escape.target) != 0) return false;
  glp_term_hook(read_line, &escape);
  glp_error_hook(leave_glpk, &escape);
  return task.run();
}

Outcome run_on_this_thread(GlpkTask& task, const Limits& limits) {
  const int initialized = glp_init_env();
  if (initialized == environment_exists) return Outcome::environment_taken;
  if (initialized == no_memory_for_environment) return Outcome::out_of_memory;
  if (initialized != environment_made) return Outcome::failed;
  struct Owner {
    ~Owner() { glp_free_env(); }
  } const owner;
  Escape escape{limits};
  if (run_with_hooks(task, escape)) return Outcome::succeeded;
  return escape.out_of_memory ? Outcome::out_of_memory : Outcome::failed;
}

Outcome run_on_any_thread(GlpkTask& task, const Limits& limits) {
  const Outcome outcome = run_on_this_thread(task, limits);
  if (outcome != Outcome::environment_taken) return outcome;
  try {
    return std::async(std::launch::async, [&] { return run_on_this_thread(task, limits); }).get();
  } catch (const std::system_error&) {
    throw Error(Status::out_of_memory, "out of memory or of threads: GLPK needs a thread");
  }
}

// The lock guards GLPK's one global environment. It is the only state that solver handles share.
Outcome run_in_turn(GlpkTask& task, Limits& limits) {
  static std::timed_mutex turn;
  std::unique_lock lock(turn, std::defer_lock);
  while (!lock.try_lock_for(waiting_interval)) limits.poll();
  return run_on_this_thread(task, limits);
}

}  // namespace

bool run_in_own_environment(GlpkTask& task, Limits& limits) {
  const bool one_per_thread = glp_config("TLS") != nullptr;
  const Outcome outcome =
      one_per_thread ? run_on_any_thread(task, limits) : run_in_turn(task, limits);
  if (outcome == Outcome::succeeded) return true;
  if (outcome == Outcome::out_of_memory)
    throw Error(Status::out_of_memory, "out of memory in GLPK");
  limits.poll();
  return false;
}

}  // namespace weir
