#include "command/interrupt.h"

#include <atomic>
#include <ctime>

namespace weir::command {
namespace {

// A signal handler can reach only what is global.
std::atomic<weir_problem*> running = nullptr;
std::atomic<double> first_interrupt = 0;

// Some programs, such as timeout, deliver one request as two signals.
constexpr double same_request_seconds = 1;
constexpr double seconds_per_nanosecond = 1e-9;

void on_interrupt(int number) {
  timespec clock{};
  clock_gettime(CLOCK_MONOTONIC, &clock);
  const double now = clock.tv_sec + seconds_per_nanosecond * clock.tv_nsec;
  if (first_interrupt == 0) first_interrupt = now;
  weir_stop(running);
  if (now - first_interrupt < same_request_seconds) return;
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

StopOnInterrupt::StopOnInterrupt(weir_problem* problem) {
  running = problem;
  first_interrupt = 0;
  struct sigaction action {};
  action.sa_handler = on_interrupt;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, &previous_);
}

bool StopOnInterrupt::was_requested() { return first_interrupt != 0; }

StopOnInterrupt::~StopOnInterrupt() {
  sigaction(SIGINT, &previous_, nullptr);
  running = nullptr;
}

}  // namespace weir::command
