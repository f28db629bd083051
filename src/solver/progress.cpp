#include "solver/progress.h"

#include <cmath>

namespace weir {
namespace {

constexpr double marked_fall = 0.1;
constexpr double slight_fall = 1e-7;

}  // namespace

bool Progress::Fall::record(double value, double share) {
  const bool has_fallen = value + share * std::abs(value) < level;
  since = has_fallen ? 0 : since + 1;
  if (has_fallen) level = value;
  return has_fallen;
}

void Progress::record(double kkt_error, double violation, double objective) {
  improved_ = objective < latest_objective_ && violation <= latest_violation_;
  latest_violation_ = violation;
  latest_objective_ = objective;
  error_.record(kkt_error, marked_fall);
  violation_.record(violation, marked_fall);
  objective_.record(objective, marked_fall);
  // The objective may have had to rise for the violation to halve, and is then measured afresh.
  if (slight_objective_.record(objective, slight_fall) ||
      violation < violation_at_slight_fall_ / 2) {
    slight_objective_.level = objective;
    violation_at_slight_fall_ = violation;
  }
}

}  // namespace weir
