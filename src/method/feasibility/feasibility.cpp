#include "method/feasibility/feasibility.h"

#include "method/restoration.h"

namespace weir {
namespace {

class Feasibility final : public Method {
 public:
  Feasibility(const Oracles& oracles, KktSystem& system)
      : barrier_(oracles, system),
        restoration_(oracles, barrier_),
        current_(oracles.hessians.make_iterate()),
        no_multipliers_(oracles.problem.size()) {}

  Ending run(const Start& start, Monitor& monitor) override {
    current_ = start.point;
    barrier_.reset();
    if (monitor.finished(current_, no_multipliers_, {}) ||
        monitor.finished_before(current_, {}, no_multipliers_))
      return monitor.ending();
    return restoration_.solve(current_, monitor);
  }

 private:
  Barrier barrier_;
  Restoration restoration_;
  Iterate current_;
  Vector no_multipliers_;
};

}  // namespace

std::unique_ptr<Method> make_feasibility(const Oracles& oracles, SharedKktSystem& kkt) {
  return std::make_unique<Feasibility>(oracles, kkt.get());
}

}  // namespace weir
