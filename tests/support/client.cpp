#include "support/client.h"

namespace weir::test {
namespace {

void expect_ok(weir_problem* handle, weir_status status) {
  EXPECT_EQ(status, WEIR_OK) << weir_last_error(handle);
}

const double* or_null(const Numbers& bounds) { return bounds.empty() ? nullptr : bounds.data(); }

}  // namespace

Client::Client(Problem formulas, const Layout& chosen, const std::string& method)
    : Functions(std::move(formulas), chosen), handle_(create(problem.n(), problem.m())) {
  const auto nonzeros = [&](const std::vector<Entry>& pattern) {
    return layout.dense ? WEIR_DENSE : static_cast<int>(pattern.size());
  };
  weir_problem* p = handle();
  update_bounds();
  expect_ok(p, weir_set_objective(p, objective, gradient));
  if (problem.m() > 0) {
    expect_ok(p, weir_set_constraints(p, constraints, jacobian, nonzeros(jacobian_pattern)));
  }
  if (layout.hessian) expect_ok(p, weir_set_hessian(p, hessian, nonzeros(hessian_pattern)));
  if (method == sparse_filter_sqp) {
    set("method", "filter-sqp");
    set("storage", "sparse");
  } else if (!method.empty()) {
    set("method", method);
  }
  if (problem.maximize) set("maximize", "yes");
  if (layout.base != 0) set("index_base", "1");
  if (layout.column_major) set("dense_order", "column-major");
}

void Client::set(const char* option, const std::string& value) {
  expect_ok(handle(), weir_set_option_string(handle(), option, value.c_str()));
}

double Client::value(const char* name) const {
  double result = not_a_number;
  expect_ok(handle(), weir_get_value(handle(), name, &result));
  return result;
}

Answer Client::answer() const {
  Answer a(problem);
  weir_problem* p = handle();
  a.objective = weir_get_objective(p);
  expect_ok(p, weir_get_variables(p, a.x.data()));
  expect_ok(p, weir_get_constraints(p, a.g.data()));
  expect_ok(p, weir_get_multipliers(p, a.y.data(), a.z_lower.data(), a.z_upper.data()));
  return a;
}

void Client::update_bounds() {
  Numbers lower;
  Numbers upper;
  for (const Row& row : problem.rows) {
    lower.push_back(row.lower);
    upper.push_back(row.upper);
  }
  weir_problem* p = handle();
  expect_ok(p, weir_set_variable_bounds(p, or_null(problem.lower), or_null(problem.upper)));
  expect_ok(p, weir_set_constraint_bounds(p, or_null(lower), or_null(upper)));
}

void Client::declare_linear(const std::vector<int>& flags) {
  ASSERT_EQ(std::ssize(flags), problem.m());
  EXPECT_EQ(weir_set_linear_constraints(handle(), flags.data()), WEIR_OK);
}

void Client::on_iteration(std::function<bool()> callback) {
  iteration_ = std::move(callback);
  const auto forward = [](weir_problem* given, void* user_data) {
    auto* self = static_cast<Client*>(static_cast<Functions*>(user_data));
    EXPECT_EQ(given, self->handle());
    return self->iteration_() ? 1 : 0;
  };
  expect_ok(handle(), weir_set_iteration_callback(handle(), forward));
}

void Client::capture_log() {
  const auto append = [](const char* line, void* text) {
    static_cast<std::string*>(text)->append(line).push_back('\n');
  };
  set("print_level", "1");
  expect_ok(handle(), weir_set_log_callback(handle(), append, &log));
}

weir_status Client::solve() {
  x = problem.start;
  calls.clear();
  return weir_solve(handle(), x.data(), static_cast<Functions*>(this));
}

testing::AssertionResult Client::solves() {
  if (const weir_status status = solve(); status != WEIR_OK) {
    return testing::AssertionFailure()
           << problem.name << ": " << weir_status_text(status) << ": " << error();
  }
  const Answer found = answer();
  if (found.x != x) return testing::AssertionFailure() << "x is not what the getter gives";
  // Optima are published to seven digits or more.
  if (std::abs(found.objective - problem.optimum) >
      1e-6 * std::max(1.0, std::abs(problem.optimum))) {
    return testing::AssertionFailure()
           << problem.name << ": the objective is " << found.objective << ", not "
           << problem.optimum << ", at " << testing::PrintToString(x);
  }
  return is_kkt_point(problem, found);
}

testing::AssertionResult Client::ended_early_in_good_order() const {
  Numbers result(x.size());
  const bool has_result = weir_get_variables(handle(), result.data()) == WEIR_OK;
  if (x != (has_result ? result : problem.start))
    return testing::AssertionFailure() << "x is neither the result nor an untouched start";
  return has_result ? is_consistent(problem, answer()) : testing::AssertionSuccess();
}

testing::AssertionResult Client::said(weir_status actual, weir_status expected,
                                      std::initializer_list<const char*> words) const {
  const std::string message = error();
  if (actual != expected) {
    return testing::AssertionFailure() << weir_status_text(actual) << " in place of "
                                       << weir_status_text(expected) << ": " << message;
  }
  for (const char* word : words) {
    if (message.find(word) != std::string::npos) continue;
    return testing::AssertionFailure() << '"' << message << "\" lacks \"" << word << '"';
  }
  return testing::AssertionSuccess();
}

}  // namespace weir::test
