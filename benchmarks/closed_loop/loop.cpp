#include "closed_loop/loop.h"

#include <algorithm>
#include <random>

namespace weir::closed_loop {
namespace {

// A constraint counts as active within this distance, since a barrier method stays inside.
constexpr double active_distance = 1e-4;

// The last `count` entries keep their values, so that the last stage is repeated.
void shift(std::vector<double>& values, int count) {
  std::copy(values.begin() + count, values.end(), values.begin());
}

// Moves the plan and its multipliers one stage towards the present.
void shift_plan(const Plant& plant, Iterate& plan) {
  shift(plan.x, plant.stage_variables);
  shift(plan.z_lower, plant.stage_variables);
  shift(plan.z_upper, plant.stage_variables);
  // The dynamics rows F(z_0) - s_1 = 0 become the initial condition s_0 - measured = 0. The state
  // changes its sign between the two, and so do the multipliers.
  const auto stages = plan.y.begin() + plant.states;
  for (int i = 0; i < plant.states; ++i) plan.y[i] = plant.variables[i].is_chosen ? 0 : -stages[i];
  std::copy(stages + plant.stage_rows, plan.y.end(), stages);
}

// The cold guess: the plant stays at the measured state, under constant controls.
void reset_plan(const ShootingProblem& problem, std::vector<double>& x) {
  const Plant& plant = problem.plant();
  for (int j = 0; j < problem.variables(); ++j) {
    const int i = j % plant.stage_variables;
    x[j] = i < plant.states ? problem.state()[i] : plant.variables[i].start;
  }
}

void count_active(const ShootingProblem& problem, const std::vector<double>& x,
                  ActiveCounts& counts) {
  const Plant& plant = problem.plant();
  const auto& [lower, upper] = problem.variable_bounds();
  bool state_bound = false, control_bound = false, path = false;
  for (int j = 0; j < problem.variables(); ++j) {
    // Skips free variables, and the slack, whose lower bound is nearly always active.
    if (upper[j] == no_bound) continue;
    bool& touched = j % plant.stage_variables < plant.states ? state_bound : control_bound;
    touched = touched || std::min(x[j] - lower[j], upper[j] - x[j]) < active_distance;
  }
  std::vector<double> stage(plant.stage_rows);
  for (int k = 0; plant.stage_rows > plant.states && k < plant.horizon; ++k) {
    plant.values(&x[k * plant.stage_variables], stage.data());
    path = path || stage.back() < active_distance;
  }
  counts.state_bound += state_bound;
  counts.control_bound += control_bound;
  counts.path += path;
}

// Uniform on [-1, 1). std::uniform_real_distribution would differ between standard libraries.
double disturbance(std::mt19937& random) {
  constexpr double half_range = 0x1p31;
  return random() / half_range - 1;
}

// Advances the state by one period under the plan's first controls, and returns that period's cost.
double apply_controls(ShootingProblem& problem, const std::vector<double>& x,
                      std::mt19937& random) {
  const Plant& plant = problem.plant();
  std::vector<double> z = problem.state();
  for (int i = 0; i < plant.states; ++i) {
    if (plant.variables[i].is_chosen) z[i] = x[i];
  }
  z.insert(z.end(), x.begin() + plant.states, x.begin() + plant.stage_variables);
  std::vector<double> next(plant.stage_rows);
  plant.values(z.data(), next.data());
  for (int i = 0; i < plant.states; ++i) {
    problem.state()[i] = next[i] + plant.variables[i].noise * disturbance(random);
  }
  double cost = 0;
  for (int j = 0; j < plant.stage_variables; ++j) cost += problem.cost(j, z[j]);
  return cost;
}

Run simulate(const Plant& plant, const Arguments& arguments) {
  ShootingProblem problem(plant);
  const std::unique_ptr<Solver> solver = make_solver(problem, arguments);
  const std::vector<double> zeros(problem.variables());
  Iterate plan{zeros, std::vector<double>(problem.rows()), zeros, zeros};
  std::mt19937 random(arguments.seed);
  Run run;
  run.variables = problem.variables();
  run.rows = problem.rows();
  for (int step = 0; step < arguments.steps; ++step) {
    const Start start = step == 0 ? Start::cold : arguments.start;
    shift_plan(plant, plan);
    std::ranges::copy(problem.state(), plan.x.begin());
    if (start == Start::cold) reset_plan(problem, plan.x);
    run.steps.push_back(solver->solve(plan, start == Start::warm));
    count_active(problem, plan.x, run.active);
    run.cost += apply_controls(problem, plan.x, random);
  }
  return run;
}

}  // namespace

Run measure(const Plant& plant, const Arguments& arguments) {
  Run run = simulate(plant, arguments);
  for (int repeat = 1; repeat < arguments.repeats; ++repeat) {
    const Run again = simulate(plant, arguments);
    for (int step = 0; step < arguments.steps; ++step) {
      Outcome& best = run.steps[step];
      const Outcome& other = again.steps[step];
      best.total_microseconds = std::min(best.total_microseconds, other.total_microseconds);
      best.solver_microseconds = std::min(best.solver_microseconds, other.solver_microseconds);
    }
  }
  return run;
}

}  // namespace weir::closed_loop
