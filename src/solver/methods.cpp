#include "solver/methods.h"

#include "method/filter_sqp/filter_sqp.h"

namespace weir {
namespace {

constexpr MethodEntry methods[] = {
    {"filter-sqp", make_filter_sqp, true},
};

// A dense method holds about fifteen n by n matrices: 2 GB at this size.
constexpr int most_dense_variables = 4000;

}  // namespace

const MethodEntry& choose_method(const Problem& problem) {
  const auto* entry = std::ranges::find(methods, problem.options.method, &MethodEntry::name);
  if (entry == std::end(methods)) {
    throw Error(Status::internal_error, concat("no method is named ", problem.options.method));
  }
  if (const int n = problem.free_variables(); entry->dense && n > most_dense_variables) {
    throw Error(Status::too_large,
                concat("the problem has ", n, " free variables, but ", entry->name,
                       " uses dense matrices and takes at most ", most_dense_variables));
  }
  return *entry;
}

}  // namespace weir
