#include "support/one_routine.h"

namespace weir::test {
namespace {

// The user data is the client, for those of its callbacks that stay in use.
thread_local OneRoutine* running_routine = nullptr;

}  // namespace

OneRoutine::OneRoutine(Client& client, int gives) : client_(client), gives_(gives) {}

int OneRoutine::routine(int wanted, int points, int n, const double* x, int m, double* objective,
                        double* constraints, double* gradient, double* jacobian, void* self) {
  OneRoutine& own = *running_routine;
  own.requests.push_back(points);
  if (own.volunteers) wanted |= own.gives_ & (WEIR_GRADIENT | WEIR_JACOBIAN);
  bool works = true;
  const auto wants = [&](int flag) { return works && (wanted & flag) != 0; };
  for (ptrdiff_t k = 0; k < points; ++k) {
    const double* point = x + k * n;
    if (wants(WEIR_OBJECTIVE)) works = Functions::objective(n, point, 1, objective + k, self) != 0;
    if (wants(WEIR_CONSTRAINTS))
      works = Functions::constraints(n, point, 1, m, constraints + k * m, self) != 0;
    if (wants(WEIR_GRADIENT)) works = Functions::gradient(n, point, 1, gradient + k * n, self) != 0;
    if (wants(WEIR_JACOBIAN)) {
      works = Functions::jacobian(n, point, 1, m, m * n, nullptr, nullptr, jacobian + k * m * n,
                                  self) != 0;
    }
  }
  return works ? wanted : 0;
}

weir_status OneRoutine::solve() {
  running_routine = this;
  EXPECT_EQ(weir_set_functions(client_.handle(), gives_, 0, routine), WEIR_OK) << client_.error();
  return client_.solve();
}

weir_status OneRoutine::begin() {
  EXPECT_EQ(weir_set_functions(client_.handle(), gives_, 0, nullptr), WEIR_OK) << client_.error();
  x_ = client_.x = client_.problem.start;
  x_.resize(x_.size() * static_cast<size_t>(client_.value("batch_size")));
  return weir_begin(client_.handle(), x_.data(), static_cast<Functions*>(&client_));
}

weir_status OneRoutine::next() {
  const weir_status status = weir_next(client_.handle(), &wanted_, &points_, x_.data());
  if (status >= 0 && status != WEIR_REQUEST)
    std::copy_n(x_.begin(), client_.x.size(), client_.x.begin());
  return status;
}

weir_status OneRoutine::answer() {
  const int n = client_.problem.n();
  const int m = client_.problem.m();
  const size_t points = points_;
  Numbers objective(points);
  Numbers constraints(points * m);
  Numbers gradient(points * n);
  Numbers jacobian(points * m * n);
  Numbers hessian(size_t{1} * n * n);
  Functions* functions = &client_;
  int stored = 0;
  if (wanted_ == WEIR_HESSIAN) {
    Numbers y(m);
    EXPECT_EQ(weir_get_array(client_.handle(), "hessian_multipliers", m, y.data()), WEIR_OK);
    stored = Functions::hessian(n, x_.data(), 1, client_.value("objective_factor"), m, y.data(), 1,
                                n * n, nullptr, nullptr, hessian.data(), functions);
  } else {
    running_routine = this;
    stored = routine(wanted_, points_, n, x_.data(), m, objective.data(), constraints.data(),
                     gradient.data(), jacobian.data(), functions);
  }
  return weir_answer(client_.handle(), stored, objective.data(), constraints.data(),
                     gradient.data(), jacobian.data(), hessian.data());
}

weir_status OneRoutine::solve_in_reverse() {
  weir_status status = begin();
  while (status == WEIR_OK && (status = next()) == WEIR_REQUEST) {
    status = answer();
    EXPECT_EQ(status, WEIR_OK) << client_.error();
  }
  return status;
}

}  // namespace weir::test
