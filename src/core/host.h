// The interface to the host program: its floating-point environment, and calls into its code.
#pragma once

#include <cfenv>
#include <exception>

#include "core/coroutine.h"
#include "core/status.h"
#include "core/text.h"

namespace weir {

// Masks the host's floating-point traps while it lives. On the way out it also puts back the host's
// exception flags, which a Fortran runtime would otherwise report at STOP.
class Host {
 public:
  // In reverse communication, the solve is the body of this coroutine.
  explicit Host(Coroutine* solve = nullptr)
      : solve_(solve), traps_(solve == nullptr ? fegetexcept() : 0) {
    std::feholdexcept(&environment_);
  }
  ~Host() { std::fesetenv(&environment_); }
  Host(const Host&) = delete;
  Host& operator=(const Host&) = delete;

  // Runs one of the host's callbacks on the host's thread and under its traps. An exception from it
  // becomes an Error.
  auto call(const char* name, auto callback) const {
    if (solve_ == nullptr) return call_here(name, callback);
    if constexpr (std::is_void_v<decltype(callback())>) {
      solve_->run_on_caller([&] { call_here(name, callback); });
    } else {
      decltype(callback()) result = {};
      solve_->run_on_caller([&] { result = call_here(name, callback); });
      return result;
    }
  }

  bool has_callers_loop() const { return solve_ != nullptr; }
  void return_to_callers_loop() const { solve_->pause(); }

 private:
  auto call_here(const char* name, auto callback) const -> decltype(callback()) {
    const Unmasked unmasked(traps_);
    try {
      return callback();
    } catch (const std::exception& exception) {
      throw Error(Status::callback_threw,
                  concat("the ", name, " callback threw ", Quoted{exception.what()}));
    } catch (...) {
      if (!std::current_exception()) throw;  // The thread is ending, which must not be stopped.
      throw Error(Status::callback_threw, concat("the ", name, " callback threw an exception"));
    }
  }

  struct Unmasked {
    explicit Unmasked(int host_traps) : traps(host_traps) {
      if (traps <= 0) return;
      std::feclearexcept(FE_ALL_EXCEPT);  // On the x87 a pending flag traps once it is unmasked.
      feenableexcept(traps);
    }
    ~Unmasked() {
      if (traps > 0) fedisableexcept(traps);
    }
    int traps;
  };

  Coroutine* solve_;
  int traps_;
  std::fenv_t environment_;
};

}  // namespace weir
