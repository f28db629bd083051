// The policy of a solve: which method runs first, and what is tried after each ending. The table
// itself is in attempts.cpp.
#pragma once

#include <array>
#include <optional>

#include "solver/methods.h"
#include "solver/opening.h"
#include "solver/supervisor.h"

namespace weir {

// One row of the table: after which endings a further run is made, and how.
struct Attempt {
  enum class Method {
    first,      // the one that the option names, or that `auto` chooses
    postponed,  // the same, but only if the solve was opened by another
    latest,     // the one whose run has just ended
    // These run only under `auto`, and only if another method went first.
    interior_point,
    line_search_filter,
    // After a stall, only if Examiner::is_feasibility_open().
    feasibility,
  };
  enum class From {
    start,
    last_iterate,
    best,
    ahead,         // the best point, extrapolated along its move since the last such attempt
    near_best,     // a tenth of each variable's size away
    around_start,  // its whole size away from the start, in another direction each time
    lower_point,   // the lower or less violated point that a probe has found
    near_optimum,  // only if the optimum is degenerate
    off_plateau,   // only if the objective is flat at the best point: from below it, or the start
  };
  enum class Steps { normal, cautious };  // see Start::cautious
  // The scaling of the run.
  enum class Units {
    kept,
    original,  // those of the first run
    refitted,  // to the point that the run starts from
    // With these two, the attempt is made only if the scaling comes out very different.
    different,     // as `refitted`
    equilibrated,  // with no regard for the caller's units
  };

  // What is to be mended first. The attempt is made only if that changes something.
  enum class Remedy {
    none,
    measure_noise,
    difference_hessian,
    replace_hessian,  // by a quasi-Newton model, if it keeps failing
    ignore_hessian,   // for a quasi-Newton model, in this run only
  };

  Endings after;
  Method method;
  From from;
  Steps steps;
  Units units;
  std::optional<StallRule> stall_rule;  // or that of the run before
  int times;                            // the most that it is made in one solve
  Remedy remedy = Remedy::none;
};

// Walks the table during one solve.
class Attempts {
 public:
  Attempts(const ScaledProblem& problem, const Record& record);

  const MethodEntry& first_method() const { return *first_; }
  // The method of the first run: first_method(), unless the opening postpones that.
  const MethodEntry& open(Opening opening);
  // The first row that follows this ending, is not used up, and is affordable; or nullptr. It
  // counts as used from now on.
  const Attempt* next(Ending ending, const MethodEntry& latest, bool is_feasibility_open);
  const MethodEntry& method_of(const Attempt& attempt, const MethodEntry& latest) const;
  // How often the attempt that next() has just given was made before.
  int earlier_tries(const Attempt& attempt) const;
  // A slow run is given up only where the other family of methods might take over.
  StallRule stall_rule(StallRule wanted) const {
    return has_two_families_ ? wanted : StallRule::no_progress;
  }
  // Whether a run of this method is to stay near its start, since `auto` has another to hand over
  // to.
  bool stays_near(const MethodEntry& method) const {
    return automatic_ && !method.dense && &method != first_ && method.name == "filter-sqp";
  }
  // The most work that a run of this method may take now.
  double budget(const MethodEntry& method) const;
  // The work that each iteration of this method adds to its budget.
  double allowance(const MethodEntry& method) const;
  // Counts the work that a run has done against the budget.
  void charge(const MethodEntry& method, double work);
  // Whether a run that ends so would be followed by another.
  bool follows(Ending ending) const;
  // Uses up an attempt that would be of no use next time either.
  void retire(const Attempt& attempt);
  // Lets the rows that follow this ending be used again.
  void renew(Ending ending);

 private:
  static constexpr size_t most_table_rows = 26;

  bool is_offered(const Attempt& attempt, const MethodEntry& method) const;
  bool is_dense_fallback(const MethodEntry& method) const;
  bool is_affordable(const Attempt& attempt, const MethodEntry& method, Ending ending) const;

  const ScaledProblem& problem_;
  const Record& record_;
  bool automatic_;
  bool has_two_families_;
  const MethodEntry* opener_ = nullptr;
  const MethodEntry* first_;
  std::array<int, most_table_rows> made_ = {};  // how often each row has been used
  double fallback_work_ = 0;  // of the dense methods that `auto` has fallen back on
};

}  // namespace weir
