// The table of methods, and the workspace of those that a handle has used.
#pragma once

#include <memory>
#include <string_view>
#include <utility>
#include <vector>

#include "method/method.h"

namespace weir {

// Up to this size, dense SQP is the quickest method. Each of its iterations costs n^3.
inline constexpr int most_variables_for_dense_sqp = 100;

struct MethodEntry {
  bool has_barrier() const { return !dense && (seeks_feasibility || name == "interior-point"); }

  std::string_view name;
  std::unique_ptr<Method> (*make)(const Oracles&, SharedKktSystem&);
  bool dense;  // whether it stores n by n matrices
  bool equalities_only = false;
  bool seeks_feasibility = false;  // whether it ignores the objective
};

// A method that has only one kind of storage has that.
const MethodEntry& find_method(std::string_view name, bool dense = true);
// The method that the options name, with the storage that they ask for or that suits the size.
const MethodEntry& named_method(const Options& options, int variables);

// Throws Error if the method that the options name cannot take the problem.
void check_method_fits(const Problem& problem);

class MethodCache {
 public:
  explicit MethodCache(const Oracles& oracles) : oracles_(oracles), kkt_(oracles) {}

  // Makes the method when it is first needed, and again if the options have changed its workspace.
  Method& get(const MethodEntry& entry);
  // Makes the workspace that a warm solve of a large problem may need.
  void prepare_warm_solves(const MethodEntry& first);
  // To be called when the plan for the Hessian has changed.
  void clear() {
    methods_.clear();
    kkt_.clear();
  }

 private:
  Oracles oracles_;
  SharedKktSystem kkt_;
  std::vector<std::unique_ptr<Method>> methods_;
  int history_ = 0;  // the limited_memory_max_history that they were made for
};

}  // namespace weir
