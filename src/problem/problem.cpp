#include "problem/problem.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/status.h"

namespace weir {
namespace {

constexpr double infinite_bound = 1e19;  // a bound of this magnitude or more is infinite

double entry_at(const double* entries, int k) { return entries == nullptr ? 0 : entries[k]; }

double bound_at(const double* bounds, int k, double absent) {
  if (bounds == nullptr) return absent;
  if (std::isnan(bounds[k]) || std::abs(bounds[k]) < infinite_bound) return bounds[k];
  return std::copysign(infinity, bounds[k]);
}

}  // namespace

Problem::Problem(int variables, int constraint_count)
    : n(variables), m(constraint_count), lower(n + m, -infinity), upper(n + m, infinity) {}

void Problem::set_bounds(int first, int count, const double* new_lower, const double* new_upper) {
  for (int k = 0; k < count; ++k) {
    const double low = bound_at(new_lower, k, -infinity);
    const double high = bound_at(new_upper, k, infinity);
    const auto refuse = [&](const auto&... reason) {
      throw Error(Status::invalid_argument, concat(label(first + k).view(), " has ", reason...));
    };
    if (std::isnan(low)) refuse("NaN as its lower bound");
    if (std::isnan(high)) refuse("NaN as its upper bound");
    if (low == infinity) refuse("the lower bound ", new_lower[k], ", which means +infinity");
    if (high == -infinity) refuse("the upper bound ", new_upper[k], ", which means -infinity");
    if (low > high) refuse("its lower bound ", low, " above its upper bound ", high);
  }
  for (int k = 0; k < count; ++k) {
    lower[first + k] = bound_at(new_lower, k, -infinity);
    upper[first + k] = bound_at(new_upper, k, infinity);
  }
  ++edits;
  largest_row_bound = 0;
  for (int k = n; k < n + m; ++k) {
    for (const double bound : {lower[k], upper[k]})
      largest_row_bound = std::max(largest_row_bound, std::isfinite(bound) ? std::abs(bound) : 0);
  }
}

void Problem::set_name(int first, int count, int caller_index, std::string_view name) {
  const int base = options.index_base;
  if (caller_index < base || caller_index - base >= count) {
    throw Error(Status::invalid_argument, concat("the index ", caller_index, " of ", Quoted{name},
                                                 " is outside ", base, " to ", count - 1 + base));
  }
  const int index = first + caller_index - base;
  if (name.empty()) {
    names.erase(index);
  } else {
    names.insert_or_assign(index, std::string(name));
  }
}

void Problem::set_scaling(double objective_factor, const double* variables, const double* rows) {
  const auto check = [](double factor, std::string_view owner) {
    if (std::isfinite(factor) && factor >= 0) return;
    throw Error(Status::invalid_argument, concat("the scaling factor of ", owner, " is ", factor,
                                                 "; it must be finite and not negative"));
  };
  check(objective_factor, "the objective");
  Vector factors(n + m);
  for (int k = 0; k < n + m; ++k) {
    factors[k] = k < n ? entry_at(variables, k) : entry_at(rows, k - n);
    if (!(factors[k] >= 0 && factors[k] < infinity)) check(factors[k], label(k).view());
  }
  objective_scaling = objective_factor;
  scaling = std::move(factors);
}

void Problem::set_multipliers(const double* rows, const double* at_lower, const double* at_upper) {
  const auto guess = [&](int k) {
    return k < n ? entry_at(at_upper, k) - entry_at(at_lower, k) : entry_at(rows, k - n);
  };
  for (int k = 0; k < n + m; ++k) {
    if (std::isfinite(guess(k))) continue;
    throw Error(Status::invalid_argument,
                concat("the multiplier of ", label(k).view(), " is not finite"));
  }
  multiplier_guess.resize(n + m);
  for (int k = 0; k < n + m; ++k) multiplier_guess[k] = guess(k);
}

int Problem::routine_flags_in_use() const {
  const auto flag = [](Quantity quantity, bool is_used) { return is_used ? flag_of(quantity) : 0; };
  return routine_flags & (flag_of(Quantity::objective) | flag(Quantity::constraints, m > 0) |
                          flag(Quantity::gradient, uses_gradient()) |
                          flag(Quantity::jacobian, m > 0 && uses_jacobian()) |
                          flag(Quantity::hessian, uses_hessian()));
}

int Problem::rows_of(Quantity quantity) const {
  return quantity == Quantity::hessian    ? n
         : quantity == Quantity::jacobian ? m
                                          : objective_outputs();
}

int Problem::size_of(Quantity quantity) const {
  if (quantity == Quantity::objective) return objective_outputs();
  if (quantity == Quantity::constraints) return m;
  if (quantity == Quantity::gradient && !is_fit()) return n;
  if (quantity == Quantity::hessian && !uses_hessian()) return 0;
  return nonzeros[quantity] == dense_layout ? rows_of(quantity) * n : nonzeros[quantity];
}

void Problem::check_dense_size(const char* matrix, long rows) const {
  if (rows * n <= most_dense_entries) return;
  throw Error(Status::too_large,
              concat("a dense ", matrix, " of ", rows, " by ", n, " is past the limit of ",
                     most_dense_entries, " entries; give it as triplets"));
}

void Problem::check_matrices() const {
  if (uses_hessian() && nonzeros[Quantity::hessian] == dense_layout) check_dense_size("Hessian", n);
  for (const Quantity quantity : {Quantity::gradient, Quantity::jacobian}) {
    if (nonzeros[quantity] != dense_layout || (quantity == Quantity::gradient && !is_fit()))
      continue;
    const char* name = quantity == Quantity::gradient ? gradient_name() : "Jacobian";
    const int rows = rows_of(quantity);
    check_dense_size(name, rows);
    const int distance = options.leading_dimension;
    if (distance == 0 || !is_in_routine(quantity)) continue;
    const int least = is_row_major() ? n : rows;
    if (distance < least || long{distance} * (is_row_major() ? rows : n) > most_dense_entries) {
      throw Error(Status::invalid_problem,
                  concat("leading_dimension is ", distance, ", but the ", name, " needs at least ",
                         least, ", and has room for ", most_dense_entries, " entries"));
    }
  }
}

void Problem::check_complete(bool has_callers_loop) const {
  if (!has_callers_loop && routine_flags != 0 &&
      (routine == nullptr || is_in_routine(Quantity::hessian))) {
    throw Error(
        Status::invalid_problem,
        routine == nullptr
            ? "weir_set_functions was given no routine, so only weir_begin can solve"
            : "the routine cannot give the Hessian; call weir_set_hessian, or solve by weir_begin");
  }
  if (!has_objective() && m == 0) {
    throw Error(Status::invalid_problem,
                "there is no objective and m is 0; call weir_set_objective or weir_set_residuals");
  }
  if (is_fit() && options.maximize) {
    throw Error(Status::invalid_problem,
                "a sum of squared residuals is minimized, but the option maximize is set");
  }
  if (m > 0 && constraints == nullptr && !is_in_routine(Quantity::constraints)) {
    throw Error(Status::invalid_problem,
                concat("m is ", m, " but there are no constraints; call weir_set_constraints"));
  }
  check_matrices();
}

Line Problem::label(int index) const {
  Line line;
  line << (index < n ? "variable " : "constraint ")
       << (index < n ? index : index - n) + options.index_base;
  if (const auto named = names.find(index); named != names.end())
    line << " " << Quoted{named->second};
  return line;
}

double Problem::negligible_violation() const {
  constexpr double share_of_bounds = 1e-13;
  constexpr double share_of_tol = 1e-3;
  return std::min(share_of_bounds * largest_row_bound, share_of_tol * options.tol);
}

int Problem::free_variables() const {
  int count = 0;
  for (int j = 0; j < n; ++j) count += lower[j] < upper[j] ? 1 : 0;
  return count;
}

}  // namespace weir
