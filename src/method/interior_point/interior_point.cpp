#include "method/interior_point/interior_point.h"

#include "method/interior_point/steps.h"
#include "method/restoration.h"

namespace weir {
namespace interior_point {
namespace {

constexpr int most_recenterings = 3;
// The expansion stands in while its miss is expected to stay below this share of the KKT error.
constexpr double trusted_miss = 0.03;
// A leap is kept if its real miss is below this share of the KKT error that it started from.
constexpr double tolerated_miss = 0.5;
constexpr int longest_leap = 30;

class InteriorPoint final : public Method, private RestorationGoal {
 public:
  explicit InteriorPoint(Model& model)
      : model_(model),
        barrier_(model),
        steps_(model, barrier_),
        restoration_(model, barrier_),
        expansion_(model),
        before_leap_{barrier_.make_point()} {}

  Ending run(const Start& start, Monitor& monitor) override {
    begin(start);
    const Point& point = steps_.point;
    while (!monitor.finished(point, multipliers(), steps_.report)) {
      if (!barrier_.system.load(point, multipliers())) return Ending::evaluation_failed;
      expansion_.center_at(point);
      if (!watch_.runs_out(point, monitor) && (leap(monitor) || step())) continue;
      if (monitor.is_feasible() || point.violation == 0) {
        if (!recenter()) return no_step_found(steps_.evaluation_failed());
      } else if (const auto ending = restore(monitor)) {
        return *ending;
      }
    }
    return Ending::monitor;
  }

 private:
  View multipliers() const { return steps_.state.at.multipliers; }

  void begin(const Start& start) {
    barrier_.reset(start.warm);
    steps_.begin(start);
    expansion_.forget_miss();
    watch_ = {};
    recenterings_ = undone_leaps_ = pause_ = 0;
  }

  bool step() {
    if (!steps_.take()) return false;
    expansion_.compare(steps_.point, multipliers());
    return true;
  }

  // Steps on the expansion for as long as it is trusted, and evaluates only at the end.
  bool leap(Monitor& monitor) {
    if (--pause_ > 0 || expansion_.miss() == infinity) return false;
    const double first_error = steps_.error();
    if (!(expansion_.miss() <= trusted_miss * first_error)) return false;
    before_leap_ = steps_.state;
    int taken = 0;
    while (steps_.take(&expansion_) && ++taken < longest_leap && can_go_on(monitor)) {
    }
    Point& point = steps_.point;
    if (taken > 0 && model_.evaluate_with_derivatives(point) &&
        expansion_.compare(point, multipliers()) <= tolerated_miss * first_error) {
      steps_.clear_filter();
      StepReport& report = steps_.report;
      report = {"q", expansion_.distance(), 1, 1, report.penalty, report.regularization};
      return true;
    }
    point = expansion_.center();
    steps_.state = before_leap_;
    pause_ = ++undone_leaps_;
    return false;
  }

  bool can_go_on(Monitor& monitor) {
    return steps_.state.stuck_steps == 0 &&
           expansion_.expected_miss() <= trusted_miss * steps_.error() &&
           !monitor.would_finish(steps_.point, multipliers());
  }

  // At a feasible point restoration cannot help. Fresh slacks, multipliers and filter may.
  bool recenter() {
    if (++recenterings_ > most_recenterings) return false;
    steps_.clear_filter();
    barrier_.system.reset();
    resume({.kind = "r"});
    return true;
  }

  std::optional<Ending> restore(Monitor& monitor) {
    steps_.bar_point();
    const std::optional<Ending> ending = restoration_.run(steps_.point, *this, monitor);
    if (!ending) resume(restoration_.report());
    return ending;
  }

  void resume(const StepReport& report) {
    watch_ = {};
    expansion_.forget_miss();
    steps_.recenter();
    steps_.report = report;
  }

  bool is_met(const Point& point) override { return steps_.admits(point); }

  Model& model_;
  Barrier barrier_;
  Steps steps_;
  Restoration restoration_;
  ViolationWatch watch_;
  Expansion expansion_;
  Steps::State before_leap_;
  int undone_leaps_ = 0;
  int pause_ = 0;  // iterations until the next leap
  int recenterings_ = 0;
};

}  // namespace
}  // namespace interior_point

std::unique_ptr<Method> make_interior_point(Model& model) {
  return std::make_unique<interior_point::InteriorPoint>(model);
}

}  // namespace weir
