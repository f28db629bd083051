// Prints the time of HS071 through Ipopt's C++ interface, from making the application to freeing
// it, beside that through weir.h in the same run.
#include <chrono>
#include <cstdio>

#include "IpIpoptApplication.hpp"
#include "hs071_native.h"

int main() try {
  using Clock = std::chrono::steady_clock;
  using Microseconds = std::chrono::duration<double, std::micro>;
  constexpr int rounds = 2000;
  const Ipopt::SmartPtr<weir::test::Hs071> problem = new weir::test::Hs071;
  Microseconds native = Microseconds::max();
  Microseconds layered = native;
  for (int round = 0; round < rounds; ++round) {
    const Clock::time_point start = Clock::now();
    if (weir::test::solve_natively(*problem, nullptr) != WEIR_OK) return 1;
    const Clock::time_point middle = Clock::now();
    {
      const Ipopt::SmartPtr<Ipopt::IpoptApplication> application = IpoptApplicationFactory();
      application->Options()->SetIntegerValue("print_level", 0);
      application->Initialize();
      if (application->OptimizeTNLP(problem) != Ipopt::Solve_Succeeded) return 1;
    }
    layered = std::min<Microseconds>(layered, Clock::now() - middle);
    native = std::min<Microseconds>(native, middle - start);
  }
  std::printf("weir.h %.1f us, TNLP %.1f us, ratio %.2f\n", native.count(), layered.count(),
              layered / native);
} catch (...) {
  return 1;
}
