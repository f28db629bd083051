#include "acceptance/filter.h"

namespace weir {

void Filter::reset(double violation_limit) {
  corners_.clear();
  violation_limit_ = violation_limit;
}

bool Filter::accepts(const Measures& point) const {
  return point.violation <= violation_limit_ &&
         std::ranges::all_of(corners_,
                             [&](const Measures& corner) { return point.escapes(corner); });
}

void Filter::add(const Measures& corner) {
  std::erase_if(corners_, [&](const Measures& old) {
    return old.violation >= corner.violation && old.objective >= corner.objective;
  });
  if (corners_.size() == capacity) {
    const auto widest = std::ranges::max_element(corners_, {}, &Measures::violation);
    violation_limit_ = std::min(violation_limit_, widest->violation);
    corners_.erase(widest);
  }
  corners_.push_back(corner);
}

}  // namespace weir
