#include "bench/processes.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>
#include <map>
#include <memory>
#include <string>
#include <system_error>

#include "nl/text.h"

namespace weir::bench {
namespace {

struct Unmap {
  void operator()(Measurement* result) const { munmap(result, sizeof(Measurement)); }
};

struct Child {
  std::size_t number;
  std::unique_ptr<Measurement, Unmap> result;
};

[[noreturn]] void fail(const char* action) {
  throw std::system_error(errno, std::generic_category(), action);
}

std::unique_ptr<Measurement, Unmap> shared_measurement() {
  void* memory =
      mmap(nullptr, sizeof(Measurement), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) fail("cannot share memory");
  return std::unique_ptr<Measurement, Unmap>(std::construct_at(static_cast<Measurement*>(memory)));
}

void isolate_child() {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const rlimit no_core_file{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_file);
  // The time limit works by SIGALRM, which the parent may have ignored or blocked.
  std::signal(SIGALRM, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  const int sink = open("/dev/null", O_WRONLY);
  dup2(sink, STDOUT_FILENO);
  dup2(sink, STDERR_FILENO);
}

[[noreturn]] void run_child(const Task& task, const Child& child) {
  isolate_child();
  Measurement& result = *child.result;
  try {
    task(child.number, result);
  } catch (const nl::InputError& error) {
    result.verdict = Verdict::bad_file;
    result.set_note(error.what());
  } catch (...) {
    result.verdict = Verdict::crash;
    result.set_note("an exception escaped");
  }
  result.finished = true;
  _exit(0);
}

Measurement collect(const Child& child, int wait_status) {
  Measurement result = *child.result;
  if (result.finished) return result;
  result.verdict = Verdict::crash;
  if (!WIFSIGNALED(wait_status)) {
    result.set_note("the process exited with code " + std::to_string(WEXITSTATUS(wait_status)));
  } else if (WTERMSIG(wait_status) == SIGALRM) {
    result.verdict = Verdict::time_out;
  } else {
    result.set_note(strsignal(WTERMSIG(wait_status)));
  }
  return result;
}

}  // namespace

void run_in_processes(std::size_t count, int jobs, const Task& task, const Report& report) {
  std::signal(SIGCHLD, SIG_DFL);  // If it were ignored, there would be no status to wait for.
  std::map<pid_t, Child> running;
  std::map<std::size_t, Measurement> unreported;
  std::size_t started = 0;
  for (std::size_t reported = 0; reported < count;) {
    while (started < count && std::ssize(running) < jobs) {
      Child child{started++, shared_measurement()};
      const pid_t process = fork();
      if (process < 0) fail("cannot start a process");
      if (process == 0) run_child(task, child);
      running.emplace(process, std::move(child));
    }
    int wait_status = 0;
    const pid_t process = wait(&wait_status);
    if (process < 0 && errno != EINTR) fail("cannot wait for a process");
    if (const auto ended = running.extract(process)) {
      unreported[ended.mapped().number] = collect(ended.mapped(), wait_status);
    }
    while (const auto next = unreported.extract(reported)) report(reported++, next.mapped());
  }
}

}  // namespace weir::bench
