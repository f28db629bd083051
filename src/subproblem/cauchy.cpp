#include "subproblem/cauchy.h"

namespace weir {

CauchyPoint quadratic_cauchy_point(double slope, double curvature, double from, double to) {
  const auto at = [&](double size) {
    return CauchyPoint{size, -size * (slope + 0.5 * size * curvature)};
  };
  if (curvature > 0) return at(std::clamp(-slope / curvature, from, to));
  return at(to).decrease >= at(from).decrease ? at(to) : at(from);
}

// The model is quadratic between the sizes at which a row crosses a bound.
CauchyPoint PenaltyCauchy::find(const Linearization& model, View step, double curvature,
                                double penalty) {
  double slope = dot(model.gradient, step);
  kinks_.clear();
  for (int k = model.n; k < model.size(); ++k) {
    const double rate = model.normal(k).dot(step);
    if (rate == 0) continue;
    const double price = penalty * std::abs(rate);
    slope -= price;  // the slope before the row crosses either bound
    for (const double crossing : {model.lower[k] / rate, model.upper[k] / rate}) {
      if (crossing <= 0) slope += price;
      if (crossing > 0 && crossing < 1) kinks_.push_back({crossing, price});
    }
  }
  std::ranges::sort(kinks_, {}, &Kink::size);

  CauchyPoint best;
  double from = 0;
  double offset = 0;  // keeps the model continuous from piece to piece
  for (size_t piece = 0; piece <= kinks_.size(); ++piece) {
    const Kink end = piece < kinks_.size() ? kinks_[piece] : Kink{1, 0};
    const CauchyPoint point = quadratic_cauchy_point(slope, curvature, from, end.size);
    if (point.decrease + offset >= best.decrease) best = {point.size, point.decrease + offset};
    slope += end.slope_increase;
    offset += end.slope_increase * end.size;
    from = end.size;
  }
  return best;
}

}  // namespace weir
