#include "method/monitor.h"

#include "method/iteration_table.h"

namespace weir {
namespace {

// A problem is unbounded if a variable passes the first of these while the objective falls, or if
// the objective passes the second, on its way to overflow, with no bound in sight.
constexpr double runaway_variable = 1e20;
constexpr double runaway_objective = -1e150;
// Iterations without progress that make a stall, near a solution and elsewhere.
constexpr int patience_when_acceptable = 15;
constexpr int patience = 60;

// Large problems and quasi-Newton models need more iterations to show their progress.
int patience_with_creeping(const Model& model) {
  return model.has_hessian() ? std::min(50 + model.n() / 3, 150) : 150;
}

}  // namespace

Monitor::Monitor(Model& model, Record& record)
    : model_(model), record_(record), meter_(model), no_multipliers_(model.size()) {}

void Monitor::begin_solve(const Surroundings& surroundings) {
  surroundings_ = &surroundings;
  best_rank_ = {infinity, infinity};
  conflict_violation_ = infinity;
  if (model_.uses_differences() && second_opinion_.values.empty())
    second_opinion_ = model_.make_point();
}

bool Monitor::begin_run(bool impatient) {
  impatient_ = impatient;
  progress_ = {};
  const auto limit = surroundings_->limits.reached(record_.iterations);
  if (limit) verdict_ = *limit;
  return !limit;
}

// Finite differences count only as far as a second set, with another step, confirms them.
KktError Monitor::check_differences(const Point& point, View multipliers) {
  constexpr double near_solution = 1e-4;
  const Options& options = model_.options();
  KktError error = meter_.measure(point, multipliers);
  if (error.largest() <= near_solution) model_.refine_differences();
  if (error.largest() > std::max(options.tol, options.acceptable_tol)) return error;
  second_opinion_ = point;
  const bool confirmed = model_.differentiate_again(second_opinion_);
  const KktError second = confirmed ? meter_.measure(second_opinion_, multipliers) : error;
  const double noise = confirmed ? meter_.difference_noise(point, multipliers) : near_solution;
  error.caller.stationarity =
      std::max({error.caller.stationarity, second.caller.stationarity, noise});
  error.scaled.stationarity = std::max(error.scaled.stationarity, second.scaled.stationarity);
  return error;
}

// The allowance for rounding needs the Hessian at this very point. It is evaluated only if the
// latest one suggests that it would decide the matter.
KktError Monitor::check(const Point& point, View multipliers) {
  const double tol = model_.options().tol;
  if (model_.uses_differences()) return check_differences(point, multipliers);
  if (!model_.has_hessian()) return meter_.measure(point, multipliers);
  const KktError error = meter_.measure(point, multipliers);
  const auto only_stationarity_fails = [&](const Residuals& residuals) {
    return std::max(residuals.feasibility, residuals.complementarity) <= tol &&
           residuals.stationarity <= ResidualMeter::largest_allowance + tol;
  };
  if (error.largest() > tol && only_stationarity_fails(error.caller) &&
      only_stationarity_fails(error.scaled) &&
      meter_.measure(point, multipliers, &model_.hessian()).largest() <= tol &&
      model_.evaluate_hessian(point, multipliers)) {
    return meter_.measure(point, multipliers, &model_.hessian());
  }
  return error;
}

void Monitor::publish(const Point& point, View multipliers, const KktError& error) {
  Solution& solution = record_.solution;
  solution.assign(model_, point, multipliers);
  solution.error = error;
  if (!record_.has_solution || error.largest() <= closest_.error.largest()) closest_ = solution;
  const std::pair rank(is_feasible() ? 0 : point.violation, point.objective);
  if (!record_.has_solution || rank <= best_rank_) {
    best_ = solution;
    best_rank_ = rank;
  }
  record_.has_solution = true;
}

bool Monitor::finished(const Point& point, View multipliers, const StepReport& step) {
  if (record_.has_solution) {
    ++record_.iterations;
  } else {
    start_objective_ = point.objective;
  }
  record_.solution.step = step;
  // With no gradient to balance, as in a system of equations, any feasible point is a KKT point.
  if (max_norm(point.gradient) == 0 &&
      meter_.measure(point, no_multipliers_).feasibility() <= model_.options().acceptable_tol)
    multipliers = no_multipliers_;
  publish(point, multipliers, check(point, multipliers));
  progress_.record(record_.solution.error.largest(), point.violation, point.objective);
  write_iteration(surroundings_->log, record_);

  bool go_on = true;
  if (const IterationSink& sink = surroundings_->iteration_sink; sink.callback != nullptr) {
    go_on = surroundings_->host.call("iteration", [&] {
      return sink.callback(sink.context, surroundings_->user_data);
    }) != 0;
  }
  const std::optional<Status> verdict = judge(point, go_on);
  verdict_ = verdict.value_or(Status::stalled);
  return verdict.has_value();
}

bool Monitor::optimal_with(const Point& point, View multipliers) {
  if (!is_feasible()) return false;
  const KktError error = check(point, multipliers);
  if (error.largest() < record_.solution.error.largest()) publish(point, multipliers, error);
  if (error.largest() > model_.options().tol) return false;
  verdict_ = Status::optimal;
  return true;
}

bool Monitor::would_finish(const Point& point, View multipliers) {
  return surroundings_->limits.reached(record_.iterations) ||
         meter_.measure(point, multipliers).largest() <= model_.options().tol;
}

void Monitor::note_conflict(const Point& point, View multipliers) {
  if (point.violation >= conflict_violation_) return;
  conflict_violation_ = point.violation;
  conflict_.assign(model_, point, multipliers);
  conflict_.error = meter_.measure(point, multipliers);
  conflict_.step = record_.solution.step;
}

std::optional<Status> Monitor::judge(const Point& point, bool go_on) const {
  if (!go_on) return Status::stopped;
  if (record_.solution.error.largest() <= model_.options().tol) return Status::optimal;
  if (diverges(point)) return Status::unbounded;
  if (const auto limit = surroundings_->limits.reached(record_.iterations)) return limit;
  if (has_stalled()) return Status::stalled;
  return std::nullopt;
}

// So far out, feasibility can only be asked for up to the rounding error of the constraints.
bool Monitor::diverges(const Point& point) const {
  bool far = false;
  for (int j = 0; j < model_.n() && point.objective < start_objective_; ++j) {
    const double bound_ahead = point.gradient[j] < 0 ? model_.upper()[j] : model_.lower()[j];
    far =
        far || std::abs(point.values[j]) > runaway_variable * model_.scaling().factors[j] ||
        (point.objective < runaway_objective && point.gradient[j] != 0 && std::isinf(bound_ahead));
  }
  if (!far || is_feasible()) return far;
  for (int k = model_.n(); k < model_.size(); ++k) {
    const double terms = point.jacobian.row(k - model_.n()).absolute_dot(point.x());
    const double violation = excess(point.values[k], model_.lower()[k], model_.upper()[k]);
    if (violation > model_.options().tol + 1e-12 * terms) return false;
  }
  return true;
}

bool Monitor::has_stalled() const {
  const bool acceptable = closest_.error.largest() <= model_.options().acceptable_tol;
  if (impatient_ && progress_.since_much_fell() >= patience_with_creeping(model_)) return true;
  return progress_.since_anything_fell() >= (acceptable ? patience_when_acceptable : patience);
}

}  // namespace weir
