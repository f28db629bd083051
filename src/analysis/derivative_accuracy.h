// The relative errors that are assumed for derivatives, by their source. The analyses of a solution
// (fit_statistics.h, sensitivity.h) decide the rank of a matrix by them.
#pragma once

namespace weir::derivative_accuracy {

inline constexpr double given = 1e-12;             // by a callback
inline constexpr double differenced = 1e-7;        // one finite difference
inline constexpr double twice_differenced = 1e-4;  // second derivatives from values alone
inline constexpr double noisy = 1e-4;              // one finite difference of noisy values

}  // namespace weir::derivative_accuracy
