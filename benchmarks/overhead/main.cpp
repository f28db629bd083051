// weir-overhead: the time to create, solve and free HS071 by each route, and its ratio to weir.h.
// The routes take turns and each keeps its quickest batch, so that other load affects them alike.
#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <limits>

#include "routes.h"

namespace {

constexpr int batches = 200;
constexpr int solves_per_batch = 20;

struct Route {
  const char* name;
  int (*solve)(Trace*);
  double microseconds = std::numeric_limits<double>::infinity();
};

}  // namespace

int main() {
  std::array routes{Route{"weir.h", through_header}, Route{"Fortran module", through_module},
                    Route{"libweir_ipopt", through_drop_in}};
  for (int batch = 0; batch < batches; ++batch) {
    for (Route& route : routes) {
      const auto start = std::chrono::steady_clock::now();
      for (int solve = 0; solve < solves_per_batch; ++solve) {
        if (route.solve(nullptr) == 0) continue;
        std::fprintf(stderr, "weir-overhead: the solve through %s failed\n", route.name);
        return 1;
      }
      const std::chrono::duration<double, std::micro> time =
          std::chrono::steady_clock::now() - start;
      route.microseconds = std::min(route.microseconds, time.count() / solves_per_batch);
    }
  }
  std::printf("%-16s %12s %6s\n", "route", "microseconds", "ratio");
  for (const Route& route : routes) {
    std::printf("%-16s %12.1f %6.2f\n", route.name, route.microseconds,
                route.microseconds / routes[0].microseconds);
  }
}
