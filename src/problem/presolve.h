// Removes the linear rows, and fixes the variables, that the rules below allow, and recovers the
// multipliers of the problem as it was posed (Andersen and Andersen, 1995).
//
//   singleton  A row with one free variable becomes a bound on it, or fixes it.
//   forcing    A row that its variables can only just meet fixes them all on their bounds.
//   duplicate  A multiple of another row gives that row its bounds.
//   redundant  A row that the variables' bounds imply is dropped.
//
// Numbers count as equal only within rounding. A row that seems to be contradicted is left as it
// is, for the methods and the proof of infeasibility to look at.
#pragma once

#include <vector>

#include "problem/linear_rows.h"

namespace weir {

class Presolve {
 public:
  Presolve(const Problem& problem, const LinearRows& linear)
      : problem_(problem), linear_(linear), reduction_(problem) {}

  // Starts from the problem's present bounds, and the linear rows as they were last read.
  void run();
  // Leaves the problem as it is.
  void undo();

  const Reduction& reduction() const { return reduction_; }
  bool has_seen_contradiction() const { return has_seen_contradiction_; }

  // Moves the multipliers of removed rows to the bounds that replace them. Here and below, the
  // multipliers are stacked and in the caller's units.
  void fold_multipliers(Span multipliers) const;
  // The reverse. On entry, the fixed variables have the multipliers that they would have if those
  // of the removed rows were zero. `sense` is -1 when maximizing, else 1.
  void unfold_multipliers(Span multipliers, double sense) const;

 private:
  // The removal of a row that is not simply redundant.
  struct Removal {
    int row;
    // row = ratio * target + constant, where the target is a stacked index; -1 for a forcing row.
    int target;
    double ratio;
    // Which of the target's bounds are now this row's. For a forcing row, the bound that it meets.
    bool gave_lower;
    bool gave_upper;
  };
  // The range of a row over the variables' bounds is constant + [least, most]. Each of the `terms`
  // is a sum of absolute values, which sets the rounding error.
  struct Activity {
    double constant = 0;  // the offset and the fixed variables
    double terms = 0;     // of the constant
    double least = 0;
    double most = 0;
    double least_terms = 0;
    double most_terms = 0;
    int last_free = -1;  // the row's last entry with a free variable
  };
  struct Signature {
    size_t columns;  // a hash
    double shape;    // the same for any multiple of the row
    int row;
  };

  bool is_free(int j) const { return reduction_.lower[j] < reduction_.upper[j]; }
  bool is_candidate(int i) const;
  void prepare();
  void examine_queued_rows();
  Activity activity_of(int i) const;
  void examine(int i);
  void fix_by_forcing_row(int i, bool to_lower);
  void pass_bounds(int i, int target, double ratio, double constant, double terms);
  void note_change(int j);
  void merge_duplicates();
  double ratio_of(int i, int other) const;
  void add_multiplier(int i, double change, int removal, Span multipliers) const;
  double forcing_multiplier(int removal, View multipliers, double sense) const;

  const Problem& problem_;
  const LinearRows& linear_;
  Reduction reduction_;
  std::vector<Removal> removals_;
  bool has_seen_contradiction_ = false;

  Pattern rows_of_;               // row j lists the rows that variable j is in
  std::vector<int> entry_at_;     // for each of those, its entry in the matrix
  std::vector<int> free_counts_;  // the free variables in each row
  std::vector<int> fixed_by_;     // the removal that fixed each variable, or else INT_MAX
  std::vector<int> queue_;
  std::vector<bool> is_queued_;
  std::vector<Signature> signatures_;
  bool has_changed_ = false;
};

}  // namespace weir
