// Prints the rate of the sparse factorization on grids of one, two and three dimensions, beside
// that of dgemm in the same run.
#include <chrono>
#include <cstdio>

#include "linalg/assembly_tree.h"
#include "linalg/lapack.h"
#include "linalg/symmetric_solver.h"

namespace weir {
namespace {

double best_seconds(auto work) {
  using Clock = std::chrono::steady_clock;
  double best = infinity;
  for (int run = 0; run < 5; ++run) {
    const Clock::time_point start = Clock::now();
    work();
    best = std::min(best, std::chrono::duration<double>(Clock::now() - start).count());
  }
  return best;
}

double dgemm_rate() {
  const int n = 1000;
  const double one = 1;
  const Vector a(size_t{1} * n * n, 1);
  Vector c = a;
  return 2.0 * n * n * n / best_seconds([&] {
           dgemm_("N", "T", &n, &n, &n, &one, a.data(), &n, a.data(), &n, &one, c.data(), &n, 1, 1);
         });
}

// The lower triangle of the Laplacian.
struct Grid {
  Grid(int side, int dimensions) {
    const int nodes = static_cast<int>(std::lround(std::pow(side, dimensions)));
    for (int node = 0; node < nodes; ++node) {
      for (int stride = nodes / side; stride > 0; stride /= side) {
        if (node / stride % side > 0) add(node - stride, -1);
      }
      add(node, 2 * dimensions);
      pattern.starts.push_back(pattern.nonzeros());
    }
  }

  void add(int column, double value) {
    pattern.columns.push_back(column);
    values.push_back(value);
  }

  Pattern pattern{{0}, {}};
  Vector values;
};

// A pivot with h rows below it takes h divisions, and h (h + 1) / 2 products and differences.
double operations(const AssemblyTree& tree) {
  double sum = 0;
  for (int front = 0; front < tree.fronts(); ++front) {
    const int below = length(tree.below.row(front));
    const int width = tree.first_column[front + 1] - tree.first_column[front];
    for (int rows = below; rows < below + width; ++rows) sum += rows * (rows + 2.0);
  }
  return sum;
}

}  // namespace
}  // namespace weir

int main() {
  using namespace weir;
  const double peer = dgemm_rate();
  std::printf("dgemm of order 1000: %.1f Gflop/s\n", peer / 1e9);
  for (const auto& [side, dimensions] : {std::pair{100000, 1}, {300, 2}, {30, 3}}) {
    const Grid grid(side, dimensions);
    Limits limits;
    const AssemblyTree tree(grid.pattern, find_ordering(grid.pattern, {}, limits), limits);
    SymmetricSolver solver(grid.pattern, limits);
    const double rate = operations(tree) / best_seconds([&] { solver.factor(grid.values); });
    std::printf("grid of %d^%d, largest front %d: %.2f Gflop/s, %.3f of dgemm's\n", side,
                dimensions, tree.largest_front, rate / 1e9, rate / peer);
  }
}
