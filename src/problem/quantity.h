// What can be evaluated at a point. For a fit, the objective and the gradient stand for the
// residuals and their Jacobian.
#pragma once

#include <array>

namespace weir {

enum class Quantity { objective, constraints, gradient, jacobian, hessian };

inline constexpr std::array all_quantities = {Quantity::objective, Quantity::constraints,
                                              Quantity::gradient, Quantity::jacobian,
                                              Quantity::hessian};

// Sets of quantities are sums of these, which are the flags of weir.h.
constexpr int flag_of(Quantity quantity) { return 1 << static_cast<int>(quantity); }
inline constexpr int value_flags = flag_of(Quantity::objective) | flag_of(Quantity::constraints);
inline constexpr int slope_flags = flag_of(Quantity::gradient) | flag_of(Quantity::jacobian);
inline constexpr int all_flags = value_flags | slope_flags | flag_of(Quantity::hessian);

constexpr bool includes(int flags, Quantity quantity) { return (flags & flag_of(quantity)) != 0; }

template <typename Entry>
struct ForEachQuantity {
  Entry& operator[](Quantity quantity) { return entries.at(static_cast<int>(quantity)); }
  const Entry& operator[](Quantity quantity) const {
    return entries.at(static_cast<int>(quantity));
  }

  std::array<Entry, all_quantities.size()> entries = {};
};

}  // namespace weir
