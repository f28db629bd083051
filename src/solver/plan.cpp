#include "solver/plan.h"

namespace weir {
namespace {

// Dense SQP needs fewer evaluations, but its iterations cost n^3.
constexpr int crossover = 100;
// Beyond this, SQP is too slow even as a last resort.
constexpr int largest_fallback = 700;

}  // namespace

Plan::Plan(const Model& model) {
  using From = Run::From;
  const std::string_view name = model.options().method;
  const MethodEntry* sqp = &find_method("filter-sqp");
  const MethodEntry* barrier = &find_method("interior-point");
  const bool automatic = name == "auto";
  const MethodEntry* first = !automatic               ? &find_method(name)
                             : model.n() <= crossover ? sqp
                                                      : barrier;
  const bool has_second = automatic && model.n() <= largest_fallback;

  add({first, From::start, false, has_second});
  if (has_second && first == sqp) add({barrier, From::start, false, true});
  add({first, From::start, true, has_second});
  if (has_second && first == barrier) add({sqp, From::best, false, true});
  if (has_second) add({&find_method("line-search-filter"), From::start, false, true});
  add({first, From::near_best, true});
  add({first, From::around_best, true});
  if (has_second || model.uses_differences()) add({has_second ? sqp : first, From::best});
}

}  // namespace weir
