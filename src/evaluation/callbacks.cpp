#include "evaluation/callbacks.h"

#include <algorithm>
#include <utility>

namespace weir {

void Callbacks::begin_solve(const Host& host, void* user_data) {
  host_ = &host;
  user_data_ = user_data;
  counts_ = {};
  latest_ = nullptr;
  routine_.begin_solve(host, user_data);
  for (const Quantity quantity : all_quantities) {
    Cached& answer = cached_[quantity];
    answer.known = false;
    answer.x.resize(problem_.n);
    // A NULL pointer for the values would ask the callback for its pattern, so data() must not be
    // NULL even if there are none.
    answer.values.reserve(1);
    answer.values.resize(problem_.size_of(quantity));
  }
  if (!problem_.has_objective()) {
    // These zeros are the answer at every point.
    fill(cached_[Quantity::objective].values, 0);
    fill(cached_[Quantity::gradient].values, 0);
  }
  hessian_multipliers_.resize(problem_.m);
}

EvaluationCounts Callbacks::counts() const {
  EvaluationCounts counts = counts_;
  counts.requested_points = routine_.points();
  return counts;
}

void Callbacks::open_file(const Positions& positions) {
  if (!problem_.options.evaluation_file.empty()) file_.emplace(problem_, positions);
}

void Callbacks::dense_pattern(int rows, Triplets& triplets) const {
  const int n = problem_.n;
  const bool by_rows = problem_.is_row_major();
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

void Callbacks::read_pattern(Quantity quantity, const char* name, Triplets& triplets) {
  const int rows = problem_.rows_of(quantity);
  const int nonzeros = problem_.nonzeros[quantity];
  if (nonzeros == dense_layout) return dense_pattern(rows, triplets);
  triplets.rows.assign(nonzeros, -1);
  triplets.columns.assign(nonzeros, -1);
  const auto call = [&] {
    return call_callback({quantity, {}}, {},
                         {.rows = triplets.rows.data(), .columns = triplets.columns.data()});
  };
  if (const std::optional<Triplets>& stated = problem_.stated_patterns[quantity]) {
    triplets = *stated;
  } else if (nonzeros > 0 && host_->call(name, call) == 0) {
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
  read_pattern(Quantity::jacobian, "Jacobian", triplets);
}

void Callbacks::residual_pattern(Triplets& triplets) {
  if (!problem_.is_fit()) return void(triplets = {});
  read_pattern(Quantity::gradient, problem_.gradient_name(), triplets);
}

void Callbacks::hessian_pattern(Triplets& triplets) {
  if (!problem_.uses_hessian()) return void(triplets = {});
  read_pattern(Quantity::hessian, "Hessian", triplets);
  if (problem_.nonzeros[Quantity::hessian] != dense_layout) return;
  for (int k = 0; k < triplets.size(); ++k) {
    if (triplets.rows[k] < triplets.columns[k]) triplets.rows[k] = -1;
  }
}

int Callbacks::batch_size(int wanted) const {
  return (wanted & problem_.routine_flags_in_use()) != 0 ? problem_.options.batch_size : 1;
}

void Callbacks::announce(View x, int wanted) {
  const auto is_stored = [&](Quantity quantity) {
    return !includes(wanted & problem_.routine_flags_in_use(), quantity) ||
           file_->has({quantity, x});
  };
  if (!file_ || !std::ranges::all_of(all_quantities, is_stored)) routine_.add_to_batch(x);
}

Answer Callbacks::answer_at(View x, const Request& request) {
  Answer found;
  const auto obtains = [&](bool is_wanted, const Vector*& result, Quantity quantity) {
    if (is_wanted) result = ask({quantity, x});
    return !is_wanted || result != nullptr;
  };
  const Quantities& wanted = request.wanted;
  const bool is_usable = obtains(wanted.objective, found.objective, Quantity::objective) &&
                         (!wanted.objective || all_finite(*found.objective)) &&
                         obtains(wanted.constraints, found.constraints, Quantity::constraints) &&
                         obtains(wanted.gradient, found.gradient, Quantity::gradient) &&
                         obtains(wanted.jacobian, found.jacobian, Quantity::jacobian);
  if (is_usable && wanted.hessian)
    found.hessian =
        ask_for_hessian({Quantity::hessian, x, request.objective_factor, request.multipliers});
  return found;
}

const Vector* Callbacks::ask_for_hessian(const Question& question) {
  Cached& answer = cached_[Quantity::hessian];
  if (!answer.known || !std::ranges::equal(question.multipliers, hessian_multipliers_)) {
    has_new_multipliers_ = true;
    answer.known = false;
  }
  if (question.objective_factor != hessian_factor_) answer.known = false;
  copy(question.multipliers, hessian_multipliers_);
  hessian_factor_ = question.objective_factor;
  return ask(question);
}

const Vector* Callbacks::ask(const Question& question) {
  const Quantity quantity = question.quantity;
  Cached& answer = cached_[quantity];
  const bool is_zero = (quantity == Quantity::objective || quantity == Quantity::gradient) &&
                       !problem_.has_objective();
  if (is_zero || answer.values.empty()) return &answer.values;
  if (!answer.known || !are_identical(question.x, answer.x)) {
    // A callback may take any time, so the clocks are read before each.
    limits_.poll();
    limits_.checkpoint(static_cast<double>(question.x.size() + answer.values.size()));
    if (includes(value_flags, quantity)) limits_.allow_evaluation(counts_.calls[quantity]);
    const bool is_new_x = latest_ == nullptr || !are_identical(question.x, latest_->x);
    // A replayed answer tells the callbacks nothing, so the next call is at a new x for them.
    if (latest_ == &answer) latest_ = nullptr;
    answer.known = false;
    copy(question.x, answer.x);
    fill(answer.values, 0);
    ++counts_.calls[quantity];
    const std::optional<bool> replayed =
        file_ ? file_->replay(question, answer.values) : std::nullopt;
    counts_.replayed += replayed ? 1 : 0;
    answer.refused = !(replayed ? *replayed : evaluate(question, is_new_x, answer));
    answer.known = true;
  }
  return answer.refused ? nullptr : &answer.values;
}

// A callback that asks for a stop may fail for that reason alone, which is not worth keeping.
bool Callbacks::evaluate(const Question& question, bool is_new_x, Cached& answer) {
  bool has_succeeded = false;
  if (problem_.is_in_routine(question.quantity)) {
    has_succeeded = routine_.obtain(question, answer.values);
  } else {
    latest_ = &answer;
    const Novelty novelty{is_new_x, question.quantity == Quantity::hessian &&
                                        std::exchange(has_new_multipliers_, false)};
    has_succeeded = host_->call(name_of(question.quantity), [&] {
      return call_callback(question, novelty, {.values = answer.values.data()});
    }) != 0;
  }
  if (file_ && (has_succeeded || !limits_.is_stop_requested()))
    file_->append(question, has_succeeded, answer.values);
  return has_succeeded;
}

const char* Callbacks::name_of(Quantity quantity) const {
  return ForEachQuantity<const char*>{{problem_.objective_name(), "constraints",
                                       problem_.gradient_name(), "Jacobian", "Hessian"}}[quantity];
}

int Callbacks::call_callback(const Question& question, Novelty novelty, const Outputs& to) const {
  const Problem& p = problem_;
  const double* x = to.values == nullptr ? nullptr : question.x.data();
  const int new_x = novelty.of_x ? 1 : 0;
  const int size = p.size_of(question.quantity);
  switch (question.quantity) {
    case Quantity::objective:
      return p.is_fit() ? p.residuals(p.n, x, new_x, size, to.values, user_data_)
                        : p.objective(p.n, x, new_x, to.values, user_data_);
    case Quantity::constraints:
      return p.constraints(p.n, x, new_x, p.m, to.values, user_data_);
    case Quantity::gradient:
      return p.is_fit() ? p.residual_jacobian(p.n, x, new_x, p.residual_count, size, to.rows,
                                              to.columns, to.values, user_data_)
                        : p.gradient(p.n, x, new_x, to.values, user_data_);
    case Quantity::jacobian:
      return p.jacobian(p.n, x, new_x, p.m, size, to.rows, to.columns, to.values, user_data_);
    case Quantity::hessian:
      return p.hessian(p.n, x, new_x, question.objective_factor, p.m, question.multipliers.data(),
                       novelty.of_multipliers ? 1 : 0, size, to.rows, to.columns, to.values,
                       user_data_);
  }
  return 0;
}

}  // namespace weir
