#include "solver/probes/path.h"

#include <algorithm>

namespace weir {
namespace {

// A step below this share of the longest may point anywhere through errors alone.
constexpr double least_counted_share = 1e-3;
// So may one below this share of max(1, |x|), as in a solve that starts at a stationary point.
constexpr double least_counted_step = 1e-5;
// A step explores a new direction if this share of it lies outside the earlier ones.
constexpr double least_new_share = 1e-4;

}  // namespace

void Path::reset(bool keeps_basis) {
  keeps_basis_ = keeps_basis;
  if (keeps_basis) basis_.reshape(n_, n_);
  last_x_.clear();
  rank_ = steps_ = 0;
  longest_ = 0;
}

void Path::record(View x) {
  if (!keeps_basis_ || rank_ == n_) return;
  const Span step = basis_.column(rank_);
  for (int j = 0; j < n_; ++j) step[j] = last_x_.empty() ? 0 : x[j] - last_x_[j];
  last_x_.assign(x.begin(), x.end());
  const double whole = two_norm(step);
  longest_ = std::max(longest_, whole);
  if (!(whole >
        std::max(least_counted_share * longest_, least_counted_step * std::max(1.0, max_norm(x)))))
    return;
  ++steps_;
  for (int k = 0; k < rank_; ++k) add_scaled(step, -dot(step, direction(k)), direction(k));
  const double rest = two_norm(step);
  if (rest <= least_new_share * whole) return;
  scale(step, 1 / rest);
  ++rank_;
}

}  // namespace weir
