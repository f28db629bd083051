// A library with Ipopt's C interface that solves nothing. On files/disc.nl it makes a known series
// of calls and returns the known solution, or misbehaves in the way that its options ask for.
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <string>

#include "IpStdCInterface.h"

struct IpoptProblemInfo {
  Eval_F_CB objective;
  Eval_Grad_F_CB gradient;
  Intermediate_CB iteration = nullptr;
  std::string act{};
  int calls = 1;
  int status = 0;
  double error = 0;
};

IpoptProblem CreateIpoptProblem(Index, const Number*, const Number*, Index, const Number*,
                                const Number*, Index, Index, Index, Eval_F_CB objective, Eval_G_CB,
                                Eval_Grad_F_CB gradient, Eval_Jac_G_CB, Eval_H_CB) {
  return std::make_unique<IpoptProblemInfo>(IpoptProblemInfo{objective, gradient}).release();
}

void FreeIpoptProblem(IpoptProblem problem) { std::default_delete<IpoptProblemInfo>()(problem); }

Bool AddIpoptStrOption(IpoptProblem problem, const char* name, const char* value) {
  if (name != std::string("act")) return false;
  problem->act = value;
  return true;
}

Bool AddIpoptNumOption(IpoptProblem problem, const char* name, Number value) {
  if (name != std::string("error")) return false;
  problem->error = value;
  return true;
}

Bool AddIpoptIntOption(IpoptProblem problem, const char* name, Int value) {
  const std::string word = name;
  if (word == "calls") problem->calls = value;
  if (word == "status") problem->status = value;
  return word == "calls" || word == "status";
}

Bool SetIntermediateCallback(IpoptProblem problem, Intermediate_CB callback) {
  problem->iteration = callback;
  return true;
}

ApplicationReturnStatus IpoptSolve(IpoptProblem problem, Number* x, Number*, Number* objective,
                                   Number* y, Number* z_lower, Number*, UserDataPtr data) {
  if (problem->act == "inspect") return y == nullptr ? Internal_Error : User_Requested_Stop;
  std::array<double, 3> point{0, 0, problem->act == "stray" ? 1.0 : 2.0};
  for (int k = 0; k < problem->calls; ++k) problem->objective(3, point.data(), 1, objective, data);
  std::array<double, 3> gradient{};
  problem->gradient(3, point.data(), 0, gradient.data(), data);
  if (problem->iteration != nullptr) problem->iteration(0, 7, 0, 0, 0, 0, 0, 0, 0, 0, 0, data);

  if (problem->act == "abort") std::abort();
  if (problem->act == "exit") std::_Exit(0);
  while (problem->act == "hang") pause();
  if (problem->act == "threads") {
    const char* threads = std::getenv("OPENBLAS_NUM_THREADS");
    if (threads == nullptr || threads != std::string("1")) return Internal_Error;
  }
  std::ranges::copy(std::array{0.6, 0.8, 2.0}, x);
  y[0] = 4;
  z_lower[2] = 1 + problem->error;
  return static_cast<ApplicationReturnStatus>(problem->status);
}
