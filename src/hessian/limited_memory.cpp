#include "hessian/limited_memory.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

// A pair is damped only if s'y is at most this share of s'Bs. That is far below Powell's share,
// since D is rescaled by each pair and so follows a fall in curvature by itself.
constexpr double least_undamped_share = 1e-4;
// The limits on D = y'y / s'y, which keep B from becoming singular or overflowing.
constexpr double least_diagonal = 1e-12;
constexpr double largest_diagonal = 1e12;
// A pair is skipped if s'Bs is at most this share of s'Ds, since it is then lost to cancellation.
constexpr double cancellation_share = 1e-10;
constexpr double rebuild_work_per_entry = 4;  // for Limits::checkpoint

}  // namespace

LimitedMemory::LimitedMemory(const ScaledProblem& problem, const HessianPlan* plan)
    : limits_(problem.limits()),
      secant_(problem, plan),
      steps_(problem.n(), problem.options().limited_memory_max_history),
      changes_(problem.n(), steps_.columns()),
      terms_(problem.n(), 2 * steps_.columns()),
      predicted_change_(problem.n()) {}

void LimitedMemory::reset(bool warm) {
  secant_.reset();
  if (warm && pairs_seen_ > 0) return;
  pairs_seen_ = 0;
  diagonal_ = 1;
  terms_.reshape(steps_.rows(), 0);
}

void LimitedMemory::multiply(View x, Span y, int columns) const {
  for (int j = 0; j < length(y); ++j) y[j] = diagonal(j) * x[j];
  for (int k = 0; k < columns; ++k)
    add_scaled(y, sign(k) * dot(terms_.column(k), x), terms_.column(k));
}

void LimitedMemory::update(const Point& point, View multipliers) {
  if (!secant_.advance(point, multipliers)) return;
  const double measured = dot(secant_.step, secant_.change);
  if (measured > 0 && pairs_seen_ == 0) diagonal_ = measured / dot(secant_.step, secant_.step);
  multiply(secant_.step, predicted_change_);
  if (!(measured > least_undamped_share * dot(secant_.step, predicted_change_)))
    secant_.damp(predicted_change_);
  const double curvature = dot(secant_.step, secant_.change);
  if (!(curvature > 0) || !std::isfinite(dot(secant_.change, secant_.change) / curvature)) return;
  diagonal_ =
      std::clamp(dot(secant_.change, secant_.change) / curvature, least_diagonal, largest_diagonal);
  const int slot = pairs_seen_++ % steps_.columns();
  copy(secant_.step, steps_.column(slot));
  copy(secant_.change, changes_.column(slot));
  rebuild();
}

// Algorithm 2.1 of the paper: q_i = y / sqrt(s'y) and p_i = Bs / sqrt(s'Bs). Each p_i depends on D
// and on all earlier pairs, so all are recomputed.
void LimitedMemory::rebuild() {
  const int memory = steps_.columns();
  int columns = 0;
  for (int pair = std::max(0, pairs_seen_ - memory); pair < pairs_seen_; ++pair) {
    // An interruption leaves the model of the pairs so far, which can serve a warm start.
    terms_.reshape(steps_.rows(), columns);
    limits_.checkpoint(rebuild_work_per_entry * steps_.rows() * (columns + 2));
    terms_.reshape(steps_.rows(), columns + 2);
    const View step = steps_.column(pair % memory);
    const Span q = terms_.column(columns);
    const Span p = terms_.column(columns + 1);
    copy(changes_.column(pair % memory), q);
    multiply(step, p, columns);
    const double modelled = dot(step, p);
    if (!(modelled > cancellation_share * diagonal_ * dot(step, step))) continue;
    scale(q, 1 / std::sqrt(dot(step, q)));
    scale(p, 1 / std::sqrt(modelled));
    columns += 2;
  }
  terms_.reshape(steps_.rows(), columns);
}

}  // namespace weir
