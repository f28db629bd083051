// A program for Ipopt's C++ interface, in C++11. It is compiled against Weir and against the real
// Ipopt, and must print the same for both.
#include <cstdio>
#include <sstream>
#include <stdexcept>

#include "IpIpoptApplication.hpp"
#include "IpSolveStatistics.hpp"
#include "hs071_tnlp.h"

using Ipopt::SmartPtr;
using weir::test::Hs071;

namespace {

SmartPtr<Ipopt::IpoptApplication> quiet_application() {
  SmartPtr<Ipopt::IpoptApplication> application = new Ipopt::IpoptApplication(false);
  application->Options()->SetNumericValue("tol", 1e-10);
  application->Initialize("");
  return application;
}

void print(const char* title, int status, const Hs071& problem) {
  std::printf("%s: status %d, success %d, f %.5f, x", title, status,
              problem.ending == Ipopt::SUCCESS ? 1 : 0, problem.objective);
  for (const double value : problem.x) std::printf(" %.4f", value);
  std::printf(", lambda %.4f %.4f, z %.4f\n", problem.lambda[0], problem.lambda[1],
              problem.z_lower[0]);
}

void solve_in_several_ways() {
  const char* const settings[][2] = {{"hessian_approximation", "exact"},
                                     {"hessian_approximation", "limited-memory"},
                                     {"nlp_scaling_method", "user-scaling"}};
  for (const auto& setting : settings) {
    for (const int base : {0, 1}) {
      const SmartPtr<Hs071> problem = new Hs071(base);
      const SmartPtr<Ipopt::IpoptApplication> application = quiet_application();
      application->Options()->SetStringValue(setting[0], setting[1]);
      print(setting[1], application->OptimizeTNLP(GetRawPtr(problem)), *problem);
      std::printf("statistics: f %.5f\n", application->Statistics()->FinalObjective());
    }
  }
}

void solve_again_with_another_bound() {
  const SmartPtr<Hs071> problem = new Hs071;
  const SmartPtr<Ipopt::IpoptApplication> application = quiet_application();
  application->OptimizeTNLP(GetRawPtr(problem));
  problem->least_product = 26;
  application->Options()->SetStringValue("warm_start_init_point", "yes");
  print("again", application->ReOptimizeTNLP(GetRawPtr(problem)), *problem);
}

void end_early() {
  const SmartPtr<Hs071> problem = new Hs071;
  const SmartPtr<Ipopt::IpoptApplication> application = quiet_application();
  problem->on_iteration = [](int iteration, const Ipopt::IpoptData*) { return iteration < 2; };
  int status = application->OptimizeTNLP(GetRawPtr(problem));
  std::printf("stop: %d %d after %d\n", status,
              problem->ending == Ipopt::USER_REQUESTED_STOP ? 1 : 0,
              application->Statistics()->IterationCount());
  std::istringstream file("max_iter 1  # from a file\n");
  application->Initialize(file);
  application->Options()->SetIntegerValue("max_iter", 100);
  status = application->OptimizeTNLP(GetRawPtr(problem));
  std::printf("limit: %d %d\n", status, problem->ending == Ipopt::MAXITER_EXCEEDED ? 1 : 0);
  problem->on_iteration = [](int, const Ipopt::IpoptData*) -> bool {
    throw std::runtime_error("thrown");
  };
  application->RethrowNonIpoptException(true);
  try {
    application->OptimizeTNLP(GetRawPtr(problem));
  } catch (const std::runtime_error& error) {
    std::printf("exception: %s\n", error.what());
  }
  application->RethrowNonIpoptException(false);
  std::printf("exception: %d\n", application->OptimizeTNLP(GetRawPtr(problem)));
}

void use_options() {
  const SmartPtr<Ipopt::IpoptApplication> application = quiet_application();
  const SmartPtr<Ipopt::OptionsList> options = application->clone()->Options();
  std::printf("refused: %d %d %d\n", options->SetStringValue("no_such_option", "yes") ? 1 : 0,
              options->SetNumericValue("tol", -1) ? 1 : 0,
              options->SetStringValue("mu_strategy", "other") ? 1 : 0);
  double tol = 0;
  int iterations = 0;
  std::string word;
  const bool is_set = options->GetNumericValue("tol", tol, "");
  const bool is_default = !options->GetIntegerValue("max_iter", iterations, "");
  options->GetStringValue("jacobian_approximation", word, "");
  std::printf("read: %d %g %d %d %s\n", is_set ? 1 : 0, tol, is_default ? 1 : 0, iterations,
              word.c_str());
  const SmartPtr<Ipopt::RegisteredOptions> registry = application->RegOptions();
  std::printf("types: %d %d %d %d\n", registry->GetOption("bound_push")->Type(),
              registry->GetOption("max_iter")->Type(),
              registry->RegisteredOptionsList().at("linear_solver")->Type(),
              IsValid(registry->GetOption("no_such_option")) ? 1 : 0);
}

}  // namespace

int main() try {
  solve_in_several_ways();
  solve_again_with_another_bound();
  end_early();
  use_options();
} catch (...) {
  return 1;
}
