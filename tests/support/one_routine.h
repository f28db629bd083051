// A client's callbacks behind weir_set_functions, as one routine or as the caller's own loop.
#pragma once

#include "support/client.h"

namespace weir::test {

class OneRoutine {
 public:
  // The client's matrices must be dense.
  OneRoutine(Client& client, int gives);

  weir_status solve();
  weir_status solve_in_reverse();

  // The steps of reverse communication.
  weir_status begin();
  weir_status next();
  weir_status answer();

  // Whether it stores the derivatives whenever it is asked for the values.
  bool volunteers = false;
  // The points of each request for values or first derivatives.
  std::vector<int> requests;

 private:
  static int routine(int wanted, int points, int n, const double* x, int m, double* objective,
                     double* constraints, double* gradient, double* jacobian, void* self);

  Client& client_;
  int gives_;
  int wanted_ = 0;
  int points_ = 0;
  Numbers x_;
};

}  // namespace weir::test
