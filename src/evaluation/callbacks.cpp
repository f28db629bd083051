#include "evaluation/callbacks.h"

#include <algorithm>

namespace weir {

void Callbacks::begin_solve(const Host& host, void* user_data) {
  host_ = &host;
  user_data_ = user_data;
  counts_ = {};
  latest_ = nullptr;
  const auto size = [&](int nonzeros, int rows) {
    return nonzeros == dense_layout ? rows * problem_.n : nonzeros;
  };
  const auto prepare = [&](Cached& answer, int values) {
    answer.known = false;
    answer.x.resize(problem_.n);
    // A NULL pointer for the values would ask the callback for its pattern, so data() must not be
    // NULL even if there are none.
    answer.values.reserve(1);
    answer.values.resize(values);
  };
  prepare(objective_, problem_.objective_outputs());
  prepare(gradient_, problem_.is_fit() ? size(problem_.residual_nonzeros, problem_.residual_count)
                                       : problem_.n);
  if (!problem_.has_objective()) {
    // These zeros are the answer at every point.
    fill(objective_.values, 0);
    fill(gradient_.values, 0);
  }
  prepare(constraints_, problem_.m);
  prepare(jacobian_, size(problem_.jacobian_nonzeros, problem_.m));
  prepare(hessian_, problem_.uses_hessian() ? size(problem_.hessian_nonzeros, problem_.n) : 0);
  hessian_multipliers_.resize(problem_.m);
}

void Callbacks::dense_pattern(int rows, Triplets& triplets) const {
  const int n = problem_.n;
  const bool by_rows = problem_.options.dense_order == "row-major";
  triplets.rows.resize(rows * n);
  triplets.columns.resize(rows * n);
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; j < n; ++j) {
      const int k = by_rows ? i * n + j : j * rows + i;
      triplets.rows[k] = i;
      triplets.columns[k] = j;
    }
  }
}

void Callbacks::sparse_pattern(const char* name, int rows, int nonzeros, Triplets& triplets,
                               auto call) {
  triplets.rows.assign(nonzeros, -1);
  triplets.columns.assign(nonzeros, -1);
  if (nonzeros > 0 && host_->call(name, call) == 0) {
    throw Error(Status::invalid_problem,
                concat("the ", name, " callback returned 0 when asked for its pattern"));
  }
  const int base = problem_.options.index_base;
  const auto rebase = [&](int k, const char* kind, int& index, int count) {
    if (index < base || index - base >= count) {
      throw Error(
          Status::invalid_problem,
          concat("entry ", k + base, " of the ", name, " pattern has ", kind, " ", index,
                 ", outside ", base, " to ", count - 1 + base, " (index_base is ", base, ")"));
    }
    index -= base;
  };
  // As unsigned, a negative index is too large, so one comparison tests both ends.
  const auto fits = [&](const std::vector<int>& indices, int count) {
    unsigned largest = 0;
    for (const int index : indices) largest = std::max(largest, static_cast<unsigned>(index));
    return largest < static_cast<unsigned>(count);
  };
  if (base == 0 && fits(triplets.rows, rows) && fits(triplets.columns, problem_.n)) return;
  for (int k = 0; k < nonzeros; ++k) {
    rebase(k, "row", triplets.rows[k], rows);
    rebase(k, "column", triplets.columns[k], problem_.n);
  }
}

void Callbacks::jacobian_pattern(Triplets& triplets) {
  const Problem& p = problem_;
  if (p.jacobian_nonzeros == dense_layout) return dense_pattern(p.m, triplets);
  sparse_pattern("Jacobian", p.m, p.jacobian_nonzeros, triplets, [&] {
    return p.jacobian(p.n, nullptr, 0, p.m, p.jacobian_nonzeros, triplets.rows.data(),
                      triplets.columns.data(), nullptr, user_data_);
  });
}

void Callbacks::residual_pattern(Triplets& triplets) {
  const Problem& p = problem_;
  if (!p.is_fit()) return void(triplets = {});
  if (p.residual_nonzeros == dense_layout) return dense_pattern(p.residual_count, triplets);
  sparse_pattern(p.gradient_name(), p.residual_count, p.residual_nonzeros, triplets, [&] {
    return p.residual_jacobian(p.n, nullptr, 0, p.residual_count, p.residual_nonzeros,
                               triplets.rows.data(), triplets.columns.data(), nullptr, user_data_);
  });
}

void Callbacks::hessian_pattern(Triplets& triplets) {
  const Problem& p = problem_;
  if (!p.uses_hessian()) return void(triplets = {});
  if (p.hessian_nonzeros == dense_layout) {
    dense_pattern(p.n, triplets);
    for (int k = 0; k < triplets.size(); ++k) {
      if (triplets.rows[k] < triplets.columns[k]) triplets.rows[k] = -1;
    }
    return;
  }
  sparse_pattern("Hessian", p.n, p.hessian_nonzeros, triplets, [&] {
    return p.hessian(p.n, nullptr, 0, 0, p.m, nullptr, 0, p.hessian_nonzeros, triplets.rows.data(),
                     triplets.columns.data(), nullptr, user_data_);
  });
}

Answer Callbacks::answer_at(View x, const Request& request) {
  Answer found;
  const auto obtains = [](bool is_wanted, const Vector*& result, auto call) {
    if (is_wanted) result = call();
    return !is_wanted || result != nullptr;
  };
  const Quantities& wanted = request.wanted;
  const bool is_usable =
      obtains(wanted.objective, found.objective, [&] { return call_objective(x); }) &&
      (!wanted.objective || all_finite(*found.objective)) &&
      obtains(wanted.constraints, found.constraints, [&] { return call_constraints(x); }) &&
      obtains(wanted.gradient, found.gradient, [&] { return call_gradient(x); }) &&
      obtains(wanted.jacobian, found.jacobian, [&] { return call_jacobian(x); });
  if (is_usable && wanted.hessian)
    found.hessian = call_hessian(x, request.objective_factor, request.multipliers);
  return found;
}

const Vector* Callbacks::ask(Cached& answer, const char* name, long& count, View x, auto call) {
  if (answer.values.empty()) return &answer.values;
  if (!answer.known || !are_identical(x, answer.x)) {
    // A callback may take any time, so the clocks are read before each.
    limits_.poll();
    limits_.checkpoint(static_cast<double>(x.size() + answer.values.size()));
    if (&answer == &objective_ || &answer == &constraints_) limits_.allow_evaluation(count);
    const int new_x = latest_ == nullptr || !are_identical(x, latest_->x) ? 1 : 0;
    copy(x, answer.x);
    fill(answer.values, 0);
    latest_ = &answer;
    ++count;
    answer.refused = host_->call(name, [&] { return call(new_x, answer.values.data()); }) == 0;
    answer.known = true;
  }
  return answer.refused ? nullptr : &answer.values;
}

const Vector* Callbacks::call_objective(View x) {
  const Problem& p = problem_;
  if (!p.has_objective()) return &objective_.values;
  return ask(objective_, p.objective_name(), counts_.objective, x, [&](int new_x, double* values) {
    return p.is_fit() ? p.residuals(p.n, x.data(), new_x, p.residual_count, values, user_data_)
                      : p.objective(p.n, x.data(), new_x, values, user_data_);
  });
}

const Vector* Callbacks::call_gradient(View x) {
  const Problem& p = problem_;
  if (!p.has_objective()) return &gradient_.values;
  return ask(gradient_, p.gradient_name(), counts_.gradient, x, [&](int new_x, double* values) {
    if (!p.is_fit()) return p.gradient(p.n, x.data(), new_x, values, user_data_);
    return p.residual_jacobian(p.n, x.data(), new_x, p.residual_count, length(gradient_.values),
                               nullptr, nullptr, values, user_data_);
  });
}

const Vector* Callbacks::call_constraints(View x) {
  return ask(constraints_, "constraints", counts_.constraints, x, [&](int new_x, double* values) {
    return problem_.constraints(problem_.n, x.data(), new_x, problem_.m, values, user_data_);
  });
}

const Vector* Callbacks::call_jacobian(View x) {
  return ask(jacobian_, "Jacobian", counts_.jacobian, x, [&](int new_x, double* values) {
    return problem_.jacobian(problem_.n, x.data(), new_x, problem_.m, length(jacobian_.values),
                             nullptr, nullptr, values, user_data_);
  });
}

const Vector* Callbacks::call_hessian(View x, double objective_factor, View multipliers) {
  const bool new_multipliers =
      !hessian_.known || !std::ranges::equal(multipliers, hessian_multipliers_);
  if (new_multipliers || objective_factor != hessian_factor_) hessian_.known = false;
  copy(multipliers, hessian_multipliers_);
  hessian_factor_ = objective_factor;
  return ask(hessian_, "Hessian", counts_.hessian, x, [&](int new_x, double* values) {
    return problem_.hessian(problem_.n, x.data(), new_x, objective_factor, problem_.m,
                            multipliers.data(), new_multipliers ? 1 : 0, length(hessian_.values),
                            nullptr, nullptr, values, user_data_);
  });
}

}  // namespace weir
