// A problem's five callbacks for weir.h, which record every call. Their user data is the Functions.
#pragma once

#include <span>

#include "support/layout.h"

namespace weir::test {

enum class Callback { objective, gradient, constraints, jacobian, hessian };

struct NamedCallback {
  Callback kind;
  const char* name;     // as messages spell it
  const char* counter;  // for weir_get_value
};

inline constexpr NamedCallback all_callbacks[] = {
    {Callback::objective, "objective", "objective_evaluations"},
    {Callback::gradient, "gradient", "gradient_evaluations"},
    {Callback::constraints, "constraints", "constraint_evaluations"},
    {Callback::jacobian, "Jacobian", "jacobian_evaluations"},
    {Callback::hessian, "Hessian", "hessian_evaluations"}};

// One request for values. Requests for a pattern are not recorded.
struct Call {
  bool operator==(const Call&) const = default;

  Callback kind;
  Numbers x;
  bool new_x;
  bool arrived_zeroed;
  Numbers multipliers = {};  // This and the rest are the Hessian's.
  double objective_factor = 0;
  bool new_multipliers = false;
};

struct Functions {
  Functions(Problem formulas, const Layout& chosen);

  static int objective(int n, const double* x, int new_x, double* value, void* self);
  static int gradient(int n, const double* x, int new_x, double* values, void* self);
  static int constraints(int n, const double* x, int new_x, int m, double* values, void* self);
  static int jacobian(int n, const double* x, int new_x, int m, int nonzeros, int* rows,
                      int* columns, double* values, void* self);
  static int hessian(int n, const double* x, int new_x, double objective_factor, int m,
                     const double* multipliers, int new_multipliers, int nonzeros, int* rows,
                     int* columns, double* values, void* self);

  int count(Callback kind) const;

  Problem problem;
  Layout layout;
  std::vector<Entry> jacobian_pattern;
  std::vector<Entry> hessian_pattern;
  bool recording = true;
  std::vector<Call> calls;
  // Runs last in each request for values. It may change them, and gives the callback's result.
  std::function<bool(Callback, const double* x, std::span<double> values)> intercept;
};

}  // namespace weir::test
