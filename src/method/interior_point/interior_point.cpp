#include "method/interior_point/interior_point.h"

#include "method/interior_point/model_steps.h"
#include "method/restoration.h"

namespace weir {
namespace interior_point {
namespace {

// At a feasible point with no acceptable step, slacks and multipliers are reset so many times at
// most.
constexpr int most_recenterings = 3;

// A larger problem gets the workspace for restoration only once it needs it.
constexpr int largest_prepared_size = 100;

// An iteration passes through phases until one of them has moved the iterate, or the run ends.
enum class Phase {
  quadratic_program,
  model_steps,
  newton_step,
  restoration,          // until the filter accepts a point
  restoration_in_full,  // until a point is feasible
  recentering,
  moved,
  ended,
};

class InteriorPoint final : public Method, private RestorationGoal {
 public:
  InteriorPoint(const Oracles& oracles, KktSystem& system)
      : oracles_(oracles),
        barrier_(oracles, system),
        steps_(oracles, barrier_),
        model_(oracles, barrier_, steps_) {
    if (oracles.problem.size() <= largest_prepared_size) prepare();
  }

  void prepare() override {
    if (!restoration_) restoration_.emplace(oracles_, barrier_);
  }

  Ending run(const Start& start, Monitor& monitor) override {
    begin(start, monitor);
    const Iterate& point = steps_.point;
    while (!monitor.finished(point, steps_.multipliers(), steps_.report)) {
      if (model_.is_optimal_by_last_factors(monitor)) break;
      if (!steps_.load()) return Ending::evaluation_failed;
      if (monitor.wants_next_step() &&
          monitor.finished_before(point, steps_.next_step(), steps_.multipliers()))
        break;
      steps_.lower_least_mu(monitor.error(), monitor.objective_size());
      model_.center();

      Phase phase = first_phase();
      while (phase != Phase::moved && phase != Phase::ended) phase = go_through(phase);
      if (phase == Phase::ended) return ending_;
    }
    return monitor.ending();
  }

 private:
  void begin(const Start& start, Monitor& monitor) {
    monitor_ = &monitor;
    barrier_.reset(start.warm);
    steps_.begin(start);
    model_.begin(start);
    recenterings_ = 0;
  }

  Phase first_phase() const {
    if (monitor_->advises_restoration()) return recovery();
    return model_.shows_quadratic_program() ? Phase::quadratic_program : Phase::model_steps;
  }

  // Returns the next phase.
  Phase go_through(Phase phase) {
    switch (phase) {
      case Phase::quadratic_program:
        return after(model_.solve_quadratic_program(*monitor_), Phase::model_steps);
      case Phase::model_steps:
        return after(model_.take_steps(*monitor_), Phase::newton_step);
      case Phase::newton_step:
        if (!steps_.take()) return recovery();
        model_.compare();
        return Phase::moved;

      case Phase::restoration:
        return restore(infinity);
      case Phase::restoration_in_full:
        return restore(0);
      case Phase::recentering:
        return recenter();
      default:
        return phase;
    }
  }

  // A model without a solution is infeasible, or unbounded from a feasible point. That point must
  // be found near the centre, since far out the rows hold only up to their rounding.
  Phase after(ModelSteps::Outcome outcome, Phase next) const {
    if (outcome == ModelSteps::Outcome::moved) return Phase::moved;
    const bool needs_feasible_point =
        outcome == ModelSteps::Outcome::no_solution && recovery() == Phase::restoration;
    return needs_feasible_point ? Phase::restoration_in_full : next;
  }

  // At a feasible point restoration cannot help. Fresh slacks, multipliers and filter may.
  Phase recovery() const {
    return monitor_->is_feasible() || steps_.point.violation == 0 ? Phase::recentering
                                                                  : Phase::restoration;
  }

  Phase recenter() {
    if (++recenterings_ > most_recenterings) return end(steps_.ending());
    steps_.clear_filter();
    barrier_.system.reset();
    return resume({.kind = StepKind::restoration});
  }

  Phase restore(double wanted_violation) {
    wanted_violation_ = wanted_violation;
    steps_.add_point_to_filter();
    prepare();
    const std::optional<Ending> ending = restoration_->run(steps_.point, *this, *monitor_);
    return ending ? end(*ending) : resume(restoration_->report());
  }

  bool is_met(const Point& point) override {
    return (point.violation <= wanted_violation_ || monitor_->is_feasible()) &&
           steps_.admits(point);
  }

  Phase resume(const StepReport& report) {
    model_.forget_error();
    steps_.recenter();
    steps_.report = report;
    return Phase::moved;
  }

  Phase end(Ending ending) {
    ending_ = ending;
    return Phase::ended;
  }

  Oracles oracles_;
  Barrier barrier_;
  Steps steps_;
  ModelSteps model_;
  std::optional<Restoration> restoration_;
  Monitor* monitor_ = nullptr;
  Ending ending_ = Ending::stalled;  // after Phase::ended
  double wanted_violation_ = 0;      // by the present restoration

  int recenterings_ = 0;
};

}  // namespace
}  // namespace interior_point

std::unique_ptr<Method> make_interior_point(const Oracles& oracles, SharedKktSystem& kkt) {
  return std::make_unique<interior_point::InteriorPoint>(oracles, kkt.get());
}

}  // namespace weir
