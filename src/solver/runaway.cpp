#include "solver/runaway.h"

#include <utility>

namespace weir {

void Runaway::begin_solve(const Point& start) {
  moderate_.begin_solve(start);
  divergence_.begin_solve();
  followed_growth_ = 0;
  suspect_.clear();
  is_suspect_due_ = false;
}

void Runaway::take_first_feasible(const Point& point) {
  if (!can_show_feasibility(growth(point))) moderate_.include(point);
  moderate_.set_origin(point);
  followed_growth_ = 0;
  is_suspect_due_ = !suspect_.empty();
}

void Runaway::suspect(View far) {
  suspect_.assign(far.begin(), far.end());
  for (int j = 0; j < length(far); ++j) suspect_[j] *= oracles_.problem.units()[j];
  is_suspect_due_ = true;
}

bool Runaway::follow_if_due(const Point& iterate, double factor) {
  if (std::exchange(is_suspect_due_, false)) {
    Vector far = suspect_;
    for (int j = 0; j < length(far); ++j) far[j] *= oracles_.problem.scaling().factors[j];
    if (search().is_unbounded_through(far)) return true;
  }
  const double grown = growth(iterate);
  return grown >= far_growth && grown > factor * followed_growth_ && follow(iterate);
}

bool Runaway::follow(const Point& point) {
  followed_growth_ = growth(point);
  return search().is_unbounded_through(point.x());
}

}  // namespace weir
