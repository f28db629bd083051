#include "evaluation/routine.h"

namespace weir {

void Routine::begin_solve(const Host& host, void* user_data) {
  host_ = &host;
  user_data_ = user_data;
  single_.points = batch_.points = 0;
  gathered_.clear();
  waiting_ = nullptr;
  points_ = value_points_ = 0;
}

// The distance between the columns of a dense Jacobian, or between its rows; 0 if it has no gaps.
int Routine::leading_dimension(Quantity quantity) const {
  const bool is_jacobian =
      quantity == Quantity::jacobian || (quantity == Quantity::gradient && problem_.is_fit());
  return is_jacobian && problem_.nonzeros[quantity] == dense_layout
             ? problem_.options.leading_dimension
             : 0;
}

int Routine::size_of(Quantity quantity) const {
  const int distance = leading_dimension(quantity);
  if (distance == 0) return problem_.size_of(quantity);
  return distance * (problem_.is_row_major() ? problem_.rows_of(quantity) : problem_.n);
}

void Routine::copy_out(Quantity quantity, View stored, Span values) const {
  const size_t distance = leading_dimension(quantity);
  if (distance == 0) return copy(stored, values);
  const size_t run = problem_.is_row_major() ? problem_.n : problem_.rows_of(quantity);
  for (size_t k = 0; k * run < values.size(); ++k)
    copy(stored.subspan(k * distance, run), values.subspan(k * run));
}

// The index of the question's point in a call that answers it, or -1.
int Routine::find(const RoutineCall& call, const Question& question) const {
  if (question.quantity == Quantity::hessian ||
      !includes(call.wanted | call.stored, question.quantity))
    return -1;
  const size_t n = problem_.n;
  for (int k = 0; k < call.points; ++k) {
    if (are_identical(View(call.x).subspan(k * n, n), question.x)) return k;
  }
  return -1;
}

// A batch that fails as a whole does not say where, so its points are asked for again singly.
bool Routine::obtain(const Question& question, Span values) {
  const Quantity quantity = question.quantity;
  int index = batch_.stored != 0 ? find(batch_, question) : -1;
  const RoutineCall& call = index >= 0 ? batch_ : single_;
  if (index < 0 && (index = find(single_, question)) < 0) {
    single_.x.assign(question.x.begin(), question.x.end());
    single_.points = 1;
    single_.objective_factor = question.objective_factor;
    single_.multipliers = question.multipliers;
    make(single_, includes(value_flags, quantity)   ? value_flags
                  : includes(slope_flags, quantity) ? slope_flags
                                                    : flag_of(quantity));
    index = 0;
  }
  if (call.stored == 0) return false;
  const size_t size = size_of(quantity);
  copy_out(quantity, View(call.results[quantity]).subspan(index * size, size), values);
  return true;
}

void Routine::add_to_batch(View x) { gathered_.insert(gathered_.end(), x.begin(), x.end()); }

void Routine::ask_for_batch(int wanted) {
  long points = length(gathered_) / std::max(problem_.n, 1);
  if ((wanted & value_flags) != 0)
    points = std::min(points, problem_.options.max_evaluations - value_points_);
  batch_.x.swap(gathered_);
  gathered_.clear();
  batch_.stored = batch_.points = 0;
  if (points <= 1) return;
  batch_.points = static_cast<int>(points);
  batch_.x.resize(points * problem_.n);
  limits_.poll();
  make(batch_, wanted);
}

void Routine::make(RoutineCall& call, int wanted) {
  const int given = problem_.routine_flags_in_use();
  call.wanted = wanted & given;
  call.stored = 0;
  if ((call.wanted & value_flags) != 0) {
    limits_.allow_evaluation(value_points_);
    value_points_ += call.points;
  }
  points_ += call.points;
  for (const Quantity quantity : all_quantities) {
    const bool has_room =
        includes(quantity == Quantity::hessian ? call.wanted : problem_.routine_flags, quantity);
    // No pointer is NULL, even where there is nothing to store.
    call.results[quantity].reserve(1);
    call.results[quantity].assign(has_room ? size_t{1} * call.points * size_of(quantity) : 0, 0);
  }
  int stored = 0;
  if (host_->has_callers_loop()) {
    waiting_ = &call;
    host_->return_to_callers_loop();
    waiting_ = nullptr;
    stored = call.stored;
  } else {
    const auto array = [&](Quantity quantity) { return call.results[quantity].data(); };
    stored = host_->call("functions", [&] {
      return problem_.routine(call.wanted, call.points, problem_.n, call.x.data(), problem_.m,
                              array(Quantity::objective), array(Quantity::constraints),
                              array(Quantity::gradient), array(Quantity::jacobian), user_data_);
    });
  }
  // Only the derivatives can come unasked, so a plain 1 claims nothing more.
  call.stored = stored > 0 ? call.wanted | (stored & slope_flags & given) : 0;
}

}  // namespace weir
