#include "solver/methods.h"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "method/composite_step/composite_step.h"
#include "method/feasibility/feasibility.h"
#include "method/filter_sqp/filter_sqp.h"
#include "method/interior_point/interior_point.h"
#include "method/l1_trust_region/l1_trust_region.h"
#include "method/levenberg_marquardt/levenberg_marquardt.h"
#include "method/line_search_filter/line_search_filter.h"
#include "method/trust_region_filter/trust_region_filter.h"

namespace weir {
namespace {

template <SqpVariant variant, Storage storage>
std::unique_ptr<Method> make_sqp(const Oracles& oracles, SharedKktSystem& kkt) {
  return make_filter_sqp(oracles, kkt, variant, storage);
}

constexpr MethodEntry method_table[] = {
    {"filter-sqp", make_sqp<SqpVariant::filter, Storage::dense>, true},
    {"filter-sqp", make_sqp<SqpVariant::filter, Storage::sparse>, false},
    {"interior-point", make_interior_point, false},
    {"line-search-filter", make_line_search_filter, true},
    {"penalty-sqp", make_sqp<SqpVariant::penalty_only, Storage::dense>, true},
    {"penalty-sqp", make_sqp<SqpVariant::penalty_only, Storage::sparse>, false},
    {"l1-trust-region", make_l1_trust_region, true},
    {"trust-region-filter", make_trust_region_filter, true},
    {"composite-step", make_composite_step, true, true},
    {"levenberg-marquardt", make_levenberg_marquardt, true},  // only by the choice of `auto`
    {"feasibility", make_feasibility, false, false, true},    // only as an attempt
};

// A dense method holds about fifteen n by n matrices: 2 GB at this size.
constexpr int most_dense_variables = 4000;

}  // namespace

const MethodEntry& find_method(std::string_view name, bool dense) {
  const MethodEntry* found = nullptr;
  for (const MethodEntry& entry : method_table) {
    if (entry.name == name && (found == nullptr || entry.dense == dense)) found = &entry;
  }
  if (found == nullptr) throw Error(Status::internal_error, concat("no method is named ", name));
  return *found;
}

const MethodEntry& named_method(const Options& options, int variables) {
  return find_method(options.method, options.storage == "auto"
                                         ? variables <= most_variables_for_dense_sqp
                                         : options.storage == "dense");
}

void check_method_fits(const Problem& problem) {
  if (problem.options.method == "auto") return;
  const MethodEntry& entry = named_method(problem.options, problem.free_variables());
  for (int k = 0; entry.equalities_only && k < problem.n + problem.m; ++k) {
    const bool unbounded =
        k < problem.n && std::isinf(problem.lower[k]) && std::isinf(problem.upper[k]);
    if (unbounded || problem.lower[k] == problem.upper[k]) continue;
    throw Error(
        Status::invalid_problem,
        concat(entry.name, " takes only equality constraints, but ", problem.label(k).view(),
               k < problem.n ? " has a bound" : " is an inequality",
               "; use the method auto or filter-sqp"));
  }
  if (const int n = problem.free_variables(); entry.dense && n > most_dense_variables) {
    throw Error(
        Status::too_large,
        concat("the problem has ", n, " free variables, but ", entry.name,
               " uses dense matrices and takes at most ", most_dense_variables,
               "; use the method auto, interior-point or filter-sqp, with the storage auto"));
  }
}

void MethodCache::prepare_warm_solves(const MethodEntry& first) {
  get(first).prepare();
  if (oracles_.problem.options().method == "auto") get(find_method("filter-sqp", false));
  kkt_.get().prepare_pivoting();
}

Method& MethodCache::get(const MethodEntry& entry) {
  const int history = oracles_.problem.options().limited_memory_max_history;
  if (std::exchange(history_, history) != history) clear();
  methods_.resize(std::size(method_table));
  std::unique_ptr<Method>& method = methods_[&entry - method_table];
  if (!method) method = entry.make(oracles_, kkt_);
  return *method;
}

}  // namespace weir
