#include "hessian/convexified.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "linalg/cholesky.h"

namespace weir {
namespace {

// An eigenvalue or pivot below this share of its block's largest is mostly rounding error.
constexpr double relative_floor = 1e-12;

}  // namespace

ConvexifiedHessian::ConvexifiedHessian(int n, Limits& limits)
    : limits_(limits),
      root_(n, n),
      inverse_root_(n, n),
      order_(n),
      block_(n, n),
      eigen_(n, limits) {}

void ConvexifiedHessian::compute(const Matrix& hessian, double floor) {
  fill(root_.entries(), 0);
  fill(inverse_root_.entries(), 0);
  modification_ = 0;
  std::iota(order_.begin(), order_.end(), 0);
  for (int first = 0, end = 0; first < length(order_); first = end) {
    grow_block(hessian, first, end);
    const Members members = Members(order_).subspan(first, end - first);
    if (const int j = members[0]; members.size() == 1) {
      root_(j, j) = std::sqrt(raise_eigenvalue(hessian(j, j), floor));
      inverse_root_(j, j) = 1 / root_(j, j);
      continue;
    }
    load_block(hessian, members);
    if (take_if_definite(members, floor)) continue;
    load_block(hessian, members);
    take_absolute_values(members, floor);
  }
}

// Moves the variables that are coupled to order_[first], directly or not, to just after it.
void ConvexifiedHessian::grow_block(const Matrix& hessian, int first, int& end) {
  end = first + 1;
  for (int visited = first; visited < end; ++visited) {
    limits_.checkpoint(length(order_));
    const View column = hessian.column(order_[visited]);
    for (int k = end; k < length(order_); ++k) {
      if (column[order_[k]] != 0) std::swap(order_[k], order_[end++]);
    }
  }
}

void ConvexifiedHessian::load_block(const Matrix& hessian, Members members) {
  const int size = length(members);
  block_.reshape(size, size);
  for (int j = 0; j < size; ++j) {
    for (int i = 0; i < size; ++i) block_(i, j) = hessian(members[i], members[j]);
  }
}

bool ConvexifiedHessian::take_if_definite(Members members, double floor) {
  const int size = length(members);
  if (!cholesky(block_, limits_)) return false;
  for (int j = 0; j < size; ++j) {
    const View column = block_.column(j).first(j + 1);
    if (column[j] * column[j] < std::max(floor, relative_floor * dot(column, column))) return false;
  }
  for (int j = 0; j < size; ++j) {
    for (int i = 0; i <= j; ++i) root_(members[j], members[i]) = block_(i, j);
  }
  invert_upper(block_, limits_);
  for (int j = 0; j < size; ++j) {
    for (int i = 0; i <= j; ++i) inverse_root_(members[i], members[j]) = block_(i, j);
  }
  return true;
}

// If the eigenvalue decomposition fails, the block becomes max(1, floor) times the identity.
void ConvexifiedHessian::take_absolute_values(Members members, double floor) {
  const int size = length(members);
  const bool decomposed = eigen_.decompose(block_);
  if (decomposed) {
    floor = std::max(floor, relative_floor * max_norm(eigen_.values()));
  } else {
    block_.set_diagonal_matrix(1);
  }
  for (int j = 0; j < size; ++j) {
    const double root = std::sqrt(raise_eigenvalue(decomposed ? eigen_.values()[j] : -1, floor));
    for (int i = 0; i < size; ++i) {
      root_(members[i], members[j]) = block_(i, j) * root;
      inverse_root_(members[i], members[j]) = block_(i, j) / root;
    }
  }
}

double ConvexifiedHessian::raise_eigenvalue(double eigenvalue, double floor) {
  const double result = std::max(std::abs(eigenvalue), floor);
  modification_ = std::max(modification_, result - eigenvalue);
  return result;
}

double ConvexifiedHessian::curvature(View step) const {
  double sum = 0;
  for (int j = 0; j < root_.columns(); ++j) {
    const double component = dot(root_.column(j), step);
    sum += component * component;
  }
  return sum;
}

}  // namespace weir
