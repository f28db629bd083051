// The problem as the caller states it: sizes, bounds and callbacks, in the caller's units.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/options.h"
#include "core/text.h"
#include "linalg/sparse.h"
#include "problem/quantity.h"

namespace weir {

using ObjectiveCallback = int (*)(int, const double*, int, double*, void*);
using ConstraintsCallback = int (*)(int, const double*, int, int, double*, void*);
using JacobianCallback = int (*)(int, const double*, int, int, int, int*, int*, double*, void*);
using HessianCallback = int (*)(int, const double*, int, double, int, const double*, int, int, int*,
                                int*, double*, void*);

using FunctionsCallback = int (*)(int, int, int, const double*, int, double*, double*, double*,
                                  double*, void*);

// In place of a number of nonzeros.
inline constexpr int dense_layout = -1;

// A dense entry costs about 50 bytes in copies of its value and indices, so this is about 5 GB.
inline constexpr long most_dense_entries = 100'000'000;

// Variables and constraints share one numbering throughout Weir: index k < n is variable k, and
// index n + i is constraint i. Bounds, values and multipliers are all stacked in this way.
struct Problem {
  Problem(int variables, int constraint_count);

  // Sets the bounds of `count` indices from `first` on. NULL is no bound. Throws Error, and changes
  // nothing, on NaN or crossed bounds.
  void set_bounds(int first, int count, const double* new_lower, const double* new_upper);

  // Throws Error if a function is missing, a matrix does not fit, or a fit is to be maximized.
  void check_complete(bool has_callers_loop = false) const;
  // Throws Error if such a matrix is past the limit.
  void check_dense_size(const char* matrix, long rows) const;

  // These throw Error, and change nothing, on an index or a number that is out of range.
  void set_name(int first, int count, int caller_index, std::string_view name);
  void set_scaling(double objective_factor, const double* variables, const double* rows);
  void set_multipliers(const double* rows, const double* at_lower, const double* at_upper);

  // "variable 3" or "constraint 0", counted as the caller counts, with its name if it has one.
  Line label(int index) const;

  int free_variables() const;
  // A fit's objective is half the sum of the squares of its residuals. Their callbacks take the
  // place of the objective's and of the gradient's.
  bool is_fit() const { return residual_count > 0; }
  // Without one the problem is a system of equations and inequalities, and f is 0.
  bool has_objective() const {
    return objective != nullptr || is_in_routine(Quantity::objective) || is_fit();
  }
  int objective_outputs() const { return is_fit() ? residual_count : 1; }
  const char* objective_name() const { return is_fit() ? "residuals" : "objective"; }
  const char* gradient_name() const { return is_fit() ? "residual Jacobian" : "gradient"; }
  // Computed data often have 1e-16 where 0 is meant. This is the violation that is put down to
  // that: a rounding error relative to the largest row bound, and far below tol.
  double negligible_violation() const;

  // Whether the callback is there, and the options let it be used. With no objective the gradient
  // is known to be 0, and is never differenced.
  bool uses_gradient() const {
    if (!has_objective()) return true;
    return (gradient != nullptr || residual_jacobian != nullptr ||
            is_in_routine(Quantity::gradient)) &&
           options.gradient_approximation == "exact";
  }
  bool uses_jacobian() const {
    return m == 0 || ((jacobian != nullptr || is_in_routine(Quantity::jacobian)) &&
                      options.jacobian_approximation == "exact");
  }
  bool uses_hessian() const {
    return (hessian != nullptr || is_in_routine(Quantity::hessian)) &&
           options.hessian_approximation == "exact";
  }
  // Whether it comes from the one routine, or from the caller's loop, and not from its own
  // callback.
  bool is_in_routine(Quantity quantity) const { return includes(routine_flags, quantity); }
  int routine_flags_in_use() const;
  bool is_row_major() const { return options.dense_order == "row-major"; }
  // The rows of a matrix; and the values that the caller stores of any quantity.
  int rows_of(Quantity quantity) const;
  int size_of(Quantity quantity) const;

  int n;
  int m;
  Vector lower;
  Vector upper;
  ObjectiveCallback objective = nullptr;
  ObjectiveCallback gradient = nullptr;
  ConstraintsCallback constraints = nullptr;
  JacobianCallback jacobian = nullptr;
  HessianCallback hessian = nullptr;
  ConstraintsCallback residuals = nullptr;
  JacobianCallback residual_jacobian = nullptr;
  int residual_count = 0;
  FunctionsCallback routine = nullptr;
  int routine_flags = 0;
  // Of the three matrices. A pattern is stated as the caller counts, or else its callback gives it.
  ForEachQuantity<int> nonzeros = {{0, 0, dense_layout, dense_layout, dense_layout}};
  ForEachQuantity<std::optional<Triplets>> stated_patterns;
  std::vector<bool> linear;  // whether each row is declared linear; may be empty
  double largest_row_bound = 0;
  std::map<int, std::string> names;
  double objective_scaling = 0;  // 0 is automatic
  Vector scaling;                // stacked, or empty
  Vector multiplier_guess;       // stacked, or empty
  Options options = default_options();
  long edits = 0;  // counts the changes of the bounds and of the functions

 private:
  void check_matrices() const;
};

}  // namespace weir
