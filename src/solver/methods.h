// The table of methods, and the workspace of those that a handle has used.
#pragma once

#include <memory>
#include <string_view>
#include <utility>
#include <vector>

#include "method/method.h"

namespace weir {

struct MethodEntry {
  std::string_view name;
  std::unique_ptr<Method> (*make)(const Oracles&);
  bool dense;  // whether it stores n by n matrices
  bool equalities_only = false;
  bool seeks_feasibility = false;  // whether it ignores the objective
};

const MethodEntry& find_method(std::string_view name);

// Throws Error if the method that the options name cannot take the problem.
void check_method_fits(const Problem& problem);

class MethodCache {
 public:
  explicit MethodCache(const Oracles& oracles) : oracles_(oracles) {}

  // Makes the method when it is first needed, and again if the options have changed its workspace.
  Method& get(const MethodEntry& entry);
  // To be called when the plan for the Hessian has changed.
  void clear() { methods_.clear(); }

 private:
  Oracles oracles_;
  std::vector<std::unique_ptr<Method>> methods_;
  int history_ = 0;  // the limited_memory_max_history that they were made for
};

}  // namespace weir
