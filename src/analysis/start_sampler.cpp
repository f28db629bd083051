#include "analysis/start_sampler.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>

namespace weir {
namespace {

// The half-widths of an interval around the caller's start, in multiples of max(1, |x_j|).
constexpr std::array sampling_radii = {1.0, 2.0, 3.0};
// A box up to this many times max(1, |x_j|) wide is sampled whole.
constexpr double widest_box = 30;

// The finalizer of SplitMix64 (Steele, Lea and Flood, 2014).
std::uint64_t split_mix(std::uint64_t value) {
  value += 0x9e3779b97f4a7c15;
  value = (value ^ value >> 30) * 0xbf58476d1ce4e5b9;
  value = (value ^ value >> 27) * 0x94d049bb133111eb;
  return value ^ value >> 31;
}

}  // namespace

StartSampler::StartSampler(const Problem& problem, View x)
    : problem_(problem), center_(problem.n), start_(problem.n) {
  for (int j = 0; j < problem.n; ++j)
    center_[j] = std::clamp(x[j], problem.lower[j], problem.upper[j]);
}

StartSampler::Interval StartSampler::interval(int j, double radius) const {
  const double size = std::max(1.0, std::abs(center_[j]));
  const Interval box{problem_.lower[j], problem_.upper[j]};
  if (box.high - box.low <= widest_box * size) return box;
  return {std::max(box.low, center_[j] - radius * size),
          std::min(box.high, center_[j] + radius * size)};
}

// Uniform in [0, 1), and fixed by the seed, the variable and the purpose.
double StartSampler::draw(int j, int purpose) const {
  constexpr int digits = std::numeric_limits<double>::digits;
  const std::uint64_t bits = split_mix(split_mix(split_mix(problem_.options.seed) + j) + purpose);
  return std::ldexp(
      static_cast<double>(bits >> (std::numeric_limits<std::uint64_t>::digits - digits)), -digits);
}

// The parts are visited from a random one on, in random strides that are coprime to their count.
double StartSampler::position(int j, int number) const {
  constexpr int for_first_part = -1;
  constexpr int for_stride = -2;
  const long parts = problem_.options.starts - 1;
  const auto any_part = [&](int purpose) {
    return static_cast<long>(draw(j, purpose) * static_cast<double>(parts));
  };
  long stride = any_part(for_stride);
  while (std::gcd(stride, parts) != 1) ++stride;
  const long part = (any_part(for_first_part) + stride * number) % parts;
  return (static_cast<double>(part) + draw(j, number)) / static_cast<double>(parts);
}

View StartSampler::start(int number) {
  for (int j = 0; j < problem_.n; ++j) {
    const auto [low, high] = interval(j, sampling_radii.at(number % sampling_radii.size()));
    start_[j] = std::lerp(low, high, position(j, number));
  }
  return start_;
}

Vector StartSampler::widths() const {
  Vector widths(problem_.n);
  for (int j = 0; j < problem_.n; ++j) {
    const auto [low, high] = interval(j, sampling_radii.front());
    widths[j] =
        std::min(high - low, 2 * sampling_radii.front() * std::max(1.0, std::abs(center_[j])));
  }
  return widths;
}

}  // namespace weir
