#include "support/functions.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace weir::test {
namespace {

struct Request {
  Callback kind;
  const double* x;
  int new_x;
  std::span<double> values;
};

Functions& from(void* self) { return *static_cast<Functions*>(self); }

void record(Functions& f, int n, const Request& request) {
  EXPECT_EQ(n, f.problem.n());
  if (!f.recording) return;
  const bool zeroed = std::ranges::all_of(request.values, [](double v) { return v == 0; });
  f.calls.push_back({request.kind, Numbers(request.x, request.x + n), request.new_x != 0, zeroed});
}

int answer(const Functions& f, const Request& request, const auto& value_at) {
  for (size_t k = 0; k < request.values.size(); ++k) request.values[k] = value_at(k);
  return !f.intercept || f.intercept(request.kind, request.x, request.values) ? 1 : 0;
}

int store_pattern(const std::vector<Entry>& pattern, const Layout& layout, int* rows,
                  int* columns) {
  EXPECT_FALSE(layout.dense) << "a dense matrix has no pattern";
  for (const Entry& entry : pattern) {
    *rows++ = entry.row + layout.base;
    *columns++ = entry.column + layout.base;
  }
  return 1;
}

}  // namespace

Functions::Functions(Problem formulas, const Layout& chosen)
    : problem(std::move(formulas)),
      layout(chosen),
      jacobian_pattern(jacobian_entries(problem, layout)),
      hessian_pattern(hessian_entries(problem, layout)) {}

int Functions::objective(int n, const double* x, int new_x, double* value, void* self) {
  Functions& f = from(self);
  const Request request{Callback::objective, x, new_x, {value, 1}};
  record(f, n, request);
  return answer(f, request, [&](int) { return f.problem.objective({x}).value; });
}

int Functions::gradient(int n, const double* x, int new_x, double* values, void* self) {
  Functions& f = from(self);
  const Request request{Callback::gradient, x, new_x, {values, values + n}};
  record(f, n, request);
  return answer(f, request, [&](int j) { return f.problem.gradient(x, j); });
}

int Functions::constraints(int n, const double* x, int new_x, int m, double* values, void* self) {
  Functions& f = from(self);
  EXPECT_EQ(m, f.problem.m());
  const Request request{Callback::constraints, x, new_x, {values, values + m}};
  record(f, n, request);
  return answer(f, request, [&](int i) { return f.problem.rows[i].formula({x}).value; });
}

int Functions::jacobian(int n, const double* x, int new_x, int m, int nonzeros, int* rows,
                        int* columns, double* values, void* self) {
  Functions& f = from(self);
  EXPECT_EQ(m, f.problem.m());
  EXPECT_EQ(nonzeros, std::ssize(f.jacobian_pattern));
  if (values == nullptr) return store_pattern(f.jacobian_pattern, f.layout, rows, columns);
  const Request request{Callback::jacobian, x, new_x, {values, values + nonzeros}};
  record(f, n, request);
  return answer(f, request, [&](int k) {
    const Entry& entry = f.jacobian_pattern[k];
    return entry.share * f.problem.jacobian(x, entry.row, entry.column);
  });
}

int Functions::hessian(int n, const double* x, int new_x, double objective_factor, int m,
                       const double* multipliers, int new_multipliers, int nonzeros, int* rows,
                       int* columns, double* values, void* self) {
  Functions& f = from(self);
  EXPECT_EQ(nonzeros, std::ssize(f.hessian_pattern));
  if (values == nullptr) return store_pattern(f.hessian_pattern, f.layout, rows, columns);
  const Request request{Callback::hessian, x, new_x, {values, values + nonzeros}};
  record(f, n, request);
  if (f.recording) {
    f.calls.back().multipliers.assign(multipliers, multipliers + m);
    f.calls.back().objective_factor = objective_factor;
    f.calls.back().new_multipliers = new_multipliers != 0;
  }
  return answer(f, request, [&](int k) {
    const Entry& e = f.hessian_pattern[k];
    return e.share * f.problem.hessian(x, objective_factor, multipliers, e.row, e.column);
  });
}

int Functions::count(Callback kind) const {
  return static_cast<int>(std::ranges::count(calls, kind, &Call::kind));
}

}  // namespace weir::test
