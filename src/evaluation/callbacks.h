// Answers requests, and is the only caller of the caller's functions. A quantity comes from the
// evaluation file if that has it; and else from the one routine, the caller's loop or its own
// callback. Each quantity's last answer is cached, so that none is asked the same thing twice in a
// row. Everything here is in the caller's units and order.
#pragma once

#include "core/host.h"
#include "core/limits.h"
#include "evaluation/evaluation_file.h"
#include "evaluation/request.h"
#include "problem/structure.h"

namespace weir {

struct EvaluationCounts {
  ForEachQuantity<long> calls;  // with those that the evaluation file has answered
  long replayed = 0;
  long requested_points = 0;  // of the routine or of the caller's loop
};

class Callbacks {
 public:
  Callbacks(const Problem& problem, Limits& limits)
      : problem_(problem), limits_(limits), routine_(problem, limits) {}

  // Forgets the last solve, whose answers may no longer hold.
  void begin_solve(const Host& host, void* user_data);

  // The positions of the values, counted from 0. In a dense Hessian's upper triangle the row is -1.
  // These throw Error on a pattern that cannot be had or is out of range.
  void jacobian_pattern(Triplets& triplets);
  void hessian_pattern(Triplets& triplets);
  void residual_pattern(Triplets& triplets);
  void read_patterns(Positions& positions) {
    jacobian_pattern(positions.jacobian);
    hessian_pattern(positions.hessian);
    residual_pattern(positions.residuals);
  }

  // Hands the answer at each point to take(index of the point, answer), for as long as that returns
  // true, and returns whether it always did. Throws an Interruption in place of a call that a limit
  // forbids.
  bool answer(const Request& request, auto take) {
    for (int k = 0; k < length(request.points); ++k) {
      if (!take(k, answer_at(request.points[k], request))) return false;
    }
    return true;
  }
  // The same for a request of one point, and for one of a single quantity.
  Answer answer(View x, Quantities wanted) { return answer_at(x, {{&x, 1}, wanted}); }
  const Vector* objective(View x) { return answer(x, {.objective = true}).objective; }
  const Vector* constraints(View x) { return answer(x, {.constraints = true}).constraints; }
  const Vector* gradient(View x) { return answer(x, {.gradient = true}).gradient; }
  const Vector* jacobian(View x) { return answer(x, {.jacobian = true}).jacobian; }
  const Vector* hessian(View x, double objective_factor, View multipliers) {
    return answer_at(x, {{&x, 1}, {.hessian = true}, objective_factor, multipliers}).hessian;
  }

  // A batch makes no difference but in time. Points that are about to be asked for, up to this
  // many, are announced with the flags of their quantities, and then sent in one request.
  int batch_size(int wanted) const;
  void announce(View x, int wanted);
  void send_batch(int wanted) { routine_.ask_for_batch(wanted); }
  RoutineCall* waiting_call() const { return routine_.waiting_call(); }

  // Opens the option's evaluation file, if it names one, until close_file().
  void open_file(const Positions& positions);
  void close_file() { file_.reset(); }

  EvaluationCounts counts() const;
  Limits& limits() const { return limits_; }

 private:
  struct Cached {
    Vector x;
    Vector values;
    bool known = false;
    bool refused = false;
  };
  struct Novelty {
    bool of_x = false;
    bool of_multipliers = false;
  };
  // Either the pattern or the values.
  struct Outputs {
    int* rows = nullptr;
    int* columns = nullptr;
    double* values = nullptr;
  };

  Answer answer_at(View x, const Request& request);
  const Vector* ask_for_hessian(const Question& question);
  const Vector* ask(const Question& question);
  bool evaluate(const Question& question, bool is_new_x, Cached& answer);
  const char* name_of(Quantity quantity) const;
  int call_callback(const Question& question, Novelty novelty, const Outputs& to) const;
  void dense_pattern(int rows, Triplets& triplets) const;
  void read_pattern(Quantity quantity, const char* name, Triplets& triplets);

  const Problem& problem_;
  Limits& limits_;
  const Host* host_ = nullptr;
  void* user_data_ = nullptr;
  Routine routine_;
  std::optional<EvaluationFile> file_;
  EvaluationCounts counts_;
  ForEachQuantity<Cached> cached_;
  const Cached* latest_ = nullptr;  // of the most recent callback, whose x decides new_x
  double hessian_factor_ = 0;
  Vector hessian_multipliers_;
  bool has_new_multipliers_ = false;  // since the Hessian's callback was last called
};

}  // namespace weir
