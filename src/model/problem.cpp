#include "model/problem.h"

#include "core/status.h"

namespace weir {
namespace {

constexpr double infinite_bound = 1e19;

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
}

void Problem::check_complete() const {
  if (objective == nullptr) {
    throw Error(Status::invalid_problem, "there is no objective; call weir_set_objective");
  }
  if (m > 0 && constraints == nullptr) {
    throw Error(Status::invalid_problem,
                concat("m is ", m, " but there are no constraints; call weir_set_constraints"));
  }
}

Line Problem::label(int index) const {
  Line line;
  line << (index < n ? "variable " : "constraint ")
       << (index < n ? index : index - n) + options.index_base;
  return line;
}

int Problem::free_variables() const {
  int count = 0;
  for (int j = 0; j < n; ++j) count += lower[j] < upper[j] ? 1 : 0;
  return count;
}

}  // namespace weir
