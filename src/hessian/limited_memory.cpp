#include "hessian/limited_memory.h"

namespace weir {

LimitedMemory::LimitedMemory(const Model& model, Secant::Scope scope)
    : limits_(model.limits()),
      secant_(model, scope),
      steps_(model.n(), model.options().limited_memory_max_history),
      changes_(model.n(), steps_.columns()),
      terms_(model.n(), 2 * steps_.columns()),
      image_(model.n()) {}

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
  multiply(secant_.step, image_);
  // The diagonal follows the latest pair, so only a curvature near zero needs damping.
  if (!(measured > 1e-4 * dot(secant_.step, image_))) secant_.damp(image_);
  const double curvature = dot(secant_.step, secant_.change);
  if (!(curvature > 0) || !std::isfinite(dot(secant_.change, secant_.change) / curvature)) return;
  diagonal_ = std::clamp(dot(secant_.change, secant_.change) / curvature, 1e-12, 1e12);
  const int slot = pairs_seen_++ % steps_.columns();
  copy(secant_.step, steps_.column(slot));
  copy(secant_.change, changes_.column(slot));
  rebuild();
}

// Algorithm 2.1. Each p_i depends on all that is before it, so they are made anew.
void LimitedMemory::rebuild() {
  const int memory = steps_.columns();
  int columns = 0;
  for (int pair = std::max(0, pairs_seen_ - memory); pair < pairs_seen_; ++pair) {
    // An interruption leaves the model of the pairs so far, which can serve a warm start.
    terms_.reshape(steps_.rows(), columns);
    limits_.checkpoint(4.0 * steps_.rows() * (columns + 2));
    terms_.reshape(steps_.rows(), columns + 2);
    const View step = steps_.column(pair % memory);
    const Span q = terms_.column(columns);
    const Span p = terms_.column(columns + 1);
    copy(changes_.column(pair % memory), q);
    multiply(step, p, columns);
    const double modelled = dot(step, p);
    if (!(modelled > 1e-10 * diagonal_ * dot(step, step))) continue;  // lost to cancellation
    scale(q, 1 / std::sqrt(dot(step, q)));
    scale(p, 1 / std::sqrt(modelled));
    columns += 2;
  }
  terms_.reshape(steps_.rows(), columns);
}

}  // namespace weir
