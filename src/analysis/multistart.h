// Solves from the caller's point and from further starts, and keeps the best result.
//
// The first start is solved in full. A later one is given up once it is heading for a minimum that
// is known, or fails or is slow without having found anything lower.
#pragma once

#include "solver/driver.h"

namespace weir {

class Multistart {
 public:
  Multistart(Driver& driver, Record& record, const Surroundings& surroundings)
      : driver_(driver), record_(record), surroundings_(surroundings) {}

  // Takes the outcome of the solve from the caller's x, and leaves the best of all in the record
  // and in `message`.
  Status go_on(View x, Status status, Line& message);

 private:
  struct Outcome {
    Status status = Status::stalled;
    Line message = {};
    bool has_solution = false;
    Solution solution = {};
    Vector scaling = {};
  };

  bool is_better(Status status, const EarlierStarts& earlier) const;
  void take(int number, Status status, EarlierStarts& earlier);
  void write_minima(const EarlierStarts& earlier) const;

  Driver& driver_;
  Record& record_;
  const Surroundings& surroundings_;
  Outcome best_;
};

}  // namespace weir
