#include "kkt/projection.h"

namespace weir {
namespace {

// The factor on a held variable's weight, which makes its step a rounding error.
constexpr double holding_factor = 1e30;

}  // namespace

bool Projection::factor(const Point& point, View sizes, const std::vector<bool>& is_held,
                        const SparseMatrix* hessian) {
  is_held_ = is_held;
  for (int j = 0; j < problem_.n(); ++j)
    diagonal_[j] = (is_held[j] ? holding_factor : 1) / (sizes[j] * sizes[j]);
  for (int k = problem_.n(); k < problem_.size(); ++k) diagonal_[k] = is_held[k] ? infinity : 0;
  system_.reset();
  system_.pivot_stably();
  system_.load_without_hessian(point);
  if (hessian != nullptr) system_.load_hessian(*hessian);
  return system_.factor_convex(diagonal_, 0);
}

// A solve that is not accurate still gives a direction, and the callers test what it leads to.
void Projection::solve(Span stacked) {
  system_.solve(stacked, {});
  for (int j = 0; j < problem_.n(); ++j) {
    if (is_held_[j]) stacked[j] = 0;
  }
}

}  // namespace weir
