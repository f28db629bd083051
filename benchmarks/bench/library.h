// A solver under test: a shared library with Ipopt's C interface, loaded at run time, and its
// options. Ipopt's Bool is int up to 3.13 and bool since, so flags are passed as a full-width 0 or
// 1, and only their low byte is read.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "nl/model.h"

namespace weir::bench {

struct Option {
  std::string name;
  std::string value;
};

struct Solver {
  std::string label;
  std::string library;
  std::vector<Option> options;
};

using Flag = unsigned char;

struct Callbacks {
  int (*objective)(int, const double*, Flag, double*, void*);
  int (*constraints)(int, const double*, Flag, int, double*, void*);
  int (*gradient)(int, const double*, Flag, double*, void*);
  int (*jacobian)(int, const double*, Flag, int, int, int*, int*, double*, void*);
  int (*hessian)(int, const double*, Flag, double, int, const double*, Flag, int, int*, int*,
                 double*, void*);
  // May be null.
  int (*iteration)(int, int, double, double, double, double, double, double, double, double, int,
                   void*);
};

// Where IpoptSolve finds the start and leaves its results.
struct SolveArrays {
  double* x;
  double* constraints;
  double* y;
  double* z_lower;
  double* z_upper;
};

// The library stays loaded until the process ends.
class Library {
 public:
  // Throws InputError if the library cannot be loaded, lacks a function or refuses an option.
  Library(const Solver& solver, const Callbacks& callbacks);

  // Creates a problem, sets the options, solves and frees it. Returns Ipopt's status.
  int solve(const nl::Shape& shape, const Callbacks& callbacks, const SolveArrays& arrays,
            void* user_data) const;

  bool returns_multipliers() const { return returns_multipliers_; }

 private:
  // An option, as one of the three setters takes it.
  struct Setting {
    Option text;
    std::optional<int> integer;
    std::optional<double> real;
  };

  void* create(const nl::Shape& shape, const Callbacks& callbacks) const;
  bool apply(void* problem, const Setting& setting) const;
  bool adopt(void* problem, const Option& option);

  void* (*create_)(int, const double*, const double*, int, const double*, const double*, int, int,
                   int, decltype(Callbacks::objective), decltype(Callbacks::constraints),
                   decltype(Callbacks::gradient), decltype(Callbacks::jacobian),
                   decltype(Callbacks::hessian)) = nullptr;
  void (*free_)(void*) = nullptr;
  Flag (*set_text_)(void*, const char*, const char*) = nullptr;
  Flag (*set_real_)(void*, const char*, double) = nullptr;
  Flag (*set_integer_)(void*, const char*, int) = nullptr;
  Flag (*set_iteration_callback_)(void*, decltype(Callbacks::iteration)) = nullptr;
  int (*solve_)(void*, double*, double*, double*, double*, double*, double*, void*) = nullptr;
  std::vector<Setting> settings_;
  bool returns_multipliers_ = true;
};

}  // namespace weir::bench
