#include "closed_loop/plants.h"

#include <array>
#include <cmath>

#include "closed_loop/runge_kutta.h"

namespace weir::closed_loop {
namespace {

using std::cos;
using std::sin;
using std::sqrt;

constexpr double gravity = 9.81;

// A pole on a cart of unit mass, to be swung up from hanging. The angle is 0 when it is upright.
template <int Horizon, int StepsPerSecond>
struct CartPole {
  enum { position, angle, speed, spin, force };
  static constexpr int states = 4, controls = 1, path_rows = 0, horizon = Horizon;
  static constexpr double period = 1.0 / StepsPerSecond;
  static constexpr double pole_mass = 0.1, pole_length = 0.5;

  static std::vector<Variable> variables() {
    std::vector<Variable> z(states + controls);
    z[position] = {.weight = 2};
    z[angle] = {.start = 3, .weight = 10};
    z[speed] = {.weight = 0.1, .noise = 0.02, .lower = -2.5, .upper = 2.5};
    z[spin] = {.weight = 0.1, .noise = 0.05};
    z[force] = {.weight = 0.02, .lower = -20, .upper = 20};
    return z;
  }

  template <typename Number>
  static void rates(const Number* z, Number* rate) {
    const Number sine = sin(z[angle]), cosine = cos(z[angle]);
    const Number reaction = pole_mass * sine * (pole_length * z[spin] * z[spin] - gravity * cosine);
    rate[position] = z[speed];
    rate[angle] = z[spin];
    rate[speed] = (z[force] + reaction) * (1 / (pole_mass * sine * sine + 1));
    rate[spin] = 1 / pole_length * (gravity * sine - cosine * rate[speed]);
  }
};

// A planar quadrotor of unit mass, which flies around a disc of radius 1. The disc is a soft
// constraint: a slack, posed as a third control, lets the path enter it at a price.
// The tight variant has a speed limit in place of drag, which the noise leaves barely feasible.
template <bool Tight>
struct Quadrotor {
  enum { x, y, tilt, speed_x, speed_y, spin, left_thrust, right_thrust, slack };
  static constexpr int states = 6, controls = 3, path_rows = 1, horizon = 50;
  static constexpr double period = 0.05;
  static constexpr double drag = Tight ? 0 : 2, speed_limit = Tight ? 2 : no_bound;
  static constexpr double arm_over_inertia = 8, hover_thrust = gravity / 2;
  static constexpr double disc_x = 4, disc_y = Tight ? -0.2 : -0.6;

  static std::vector<Variable> variables() {
    std::vector<Variable> z(states + controls);
    z[x] = {.target = 8, .weight = 1};
    z[y] = {.start = 0.3, .weight = 2};
    z[tilt] = {.weight = 1, .lower = -0.5, .upper = 0.5};
    z[speed_x] = {.weight = 0.2, .noise = 0.01, .lower = -speed_limit, .upper = speed_limit};
    z[speed_y] = {.weight = 0.2, .noise = 0.01};
    z[spin] = {.weight = 0.1, .noise = 0.02};
    z[left_thrust] = {
        .start = hover_thrust, .target = hover_thrust, .weight = 0.1, .lower = 1, .upper = 7};
    z[right_thrust] = z[left_thrust];
    // A target below the bound gives the penalty a slope at 0, so the slack is 0 where it can be.
    z[slack] = {.target = -0.5, .weight = 100, .lower = 0};
    return z;
  }

  template <typename Number>
  static void rates(const Number* z, Number* rate) {
    const Number thrust = z[left_thrust] + z[right_thrust];
    rate[x] = z[speed_x];
    rate[y] = z[speed_y];
    rate[tilt] = z[spin];
    rate[speed_x] = -1 * thrust * sin(z[tilt]) - drag * z[speed_x];
    rate[speed_y] = thrust * cos(z[tilt]) - gravity;
    rate[spin] = arm_over_inertia * (z[left_thrust] - z[right_thrust]);
  }

  template <typename Number>
  static Number path(const Number* z) {
    const Number dx = z[x] - disc_x, dy = z[y] - disc_y;
    return dx * dx + dy * dy + z[slack] - 1;
  }
};

// Four unit masses in space, joined by springs to one another and to a wall at the origin. A force
// on the last one is to bring them to rest along the first axis. The variables are all positions,
// all velocities, and the force.
struct Chain {
  static constexpr int masses = 4, axes = 3, coordinates = masses * axes;
  static constexpr int last_mass = coordinates - axes;
  static constexpr int states = 2 * coordinates, controls = axes, path_rows = 0, horizon = 40;
  static constexpr double period = 0.05;
  static constexpr double stiffness = 20, rest_length = 0.5, damping = 0.2;

  static std::vector<Variable> variables() {
    constexpr double spacing = 0.55, last_speed_limit = 0.6;
    constexpr std::array<double, axes> start_direction{0.3, 0.8, 0.5};
    const Variable force{.weight = 0.05, .lower = -2, .upper = 2};
    std::vector<Variable> z(states + controls, force);
    for (int i = 0; i < coordinates; ++i) {
      const int mass = i / axes, axis = i % axes;
      const double distance = spacing * (mass + 1);
      double limit = no_bound;
      if (i >= last_mass) limit = last_speed_limit;
      z[i] = {.start = distance * start_direction[axis],
              .target = axis == 0 ? distance : 0,
              .weight = 5};
      z[coordinates + i] = {.weight = 0.5, .noise = 0.01, .lower = -limit, .upper = limit};
    }
    return z;
  }

  template <typename Number>
  static void rates(const Number* z, Number* rate) {
    const Number* velocity = z + coordinates;
    const Number* force = z + states;
    Number* acceleration = rate + coordinates;
    for (int i = 0; i < coordinates; ++i) {
      rate[i] = velocity[i];
      acceleration[i] = -damping * velocity[i];
    }
    for (int a = 0; a < axes; ++a) {
      acceleration[last_mass + a] = acceleration[last_mass + a] + force[a];
    }
    // The spring between the mass whose coordinates begin at i and the mass, or wall, before it.
    for (int i = 0; i < coordinates; i += axes) {
      std::array<Number, axes> span;
      for (int a = 0; a < axes; ++a) span[a] = i > 0 ? z[i + a] - z[i + a - axes] : z[a];
      const Number length = sqrt(span[0] * span[0] + span[1] * span[1] + span[2] * span[2]);
      const Number tension_per_length = -stiffness * rest_length / length + stiffness;
      for (int a = 0; a < axes; ++a) {
        const Number pull = tension_per_length * span[a];
        acceleration[i + a] = acceleration[i + a] - pull;
        if (i > 0) acceleration[i + a - axes] = acceleration[i + a - axes] + pull;
      }
    }
  }
};

// The next two plants have a free final time. It is a state that stays constant along the plan, and
// multiplies all rates, so that the horizon is one unit long.

// A car that drives along a line, past a round obstacle. A slack softens it, as for the quadrotor.
struct Car {
  enum { x, y, heading, speed, duration, acceleration, turn_rate, slack };
  static constexpr int states = 5, controls = 3, path_rows = 1, horizon = 40;
  static constexpr double period = 1.0 / horizon;
  static constexpr double obstacle_x = 10, obstacle_y = -0.5, obstacle_radius = 2;

  static std::vector<Variable> variables() {
    std::vector<Variable> z(states + controls);
    z[x] = {.target = 20, .weight = 0.1};
    z[y] = {.weight = 0.1, .noise = 0.005};
    z[heading] = {.weight = 0.1, .noise = 0.005};
    z[speed] = {.start = 1, .weight = 0.05, .noise = 0.02, .lower = -1, .upper = 5};
    z[duration] = {.start = 5, .weight = 0.3, .lower = 1, .upper = 10, .is_chosen = true};
    z[acceleration] = {.weight = 0.1, .lower = -3, .upper = 2};
    z[turn_rate] = {.weight = 1, .lower = -0.8, .upper = 0.8};
    z[slack] = {.target = -0.5, .weight = 20, .lower = 0};
    return z;
  }

  template <typename Number>
  static void rates(const Number* z, Number* rate) {
    rate[x] = z[duration] * z[speed] * cos(z[heading]);
    rate[y] = z[duration] * z[speed] * sin(z[heading]);
    rate[heading] = z[duration] * z[turn_rate];
    rate[speed] = z[duration] * z[acceleration];
    rate[duration] = 0 * z[duration];
  }

  template <typename Number>
  static Number path(const Number* z) {
    const Number dx = z[x] - obstacle_x, dy = z[y] - obstacle_y;
    return dx * dx + dy * dy + z[slack] - obstacle_radius * obstacle_radius;
  }
};

// An overhead crane that carries a swinging load. Its two motors share a limit on their effort,
// which is a hard path constraint.
struct Crane {
  enum { trolley, rope, angle, trolley_speed, rope_speed, spin, duration, push, hoist };
  static constexpr int states = 7, controls = 2, path_rows = 1, horizon = 60;
  static constexpr double period = 1.0 / horizon;

  static std::vector<Variable> variables() {
    std::vector<Variable> z(states + controls);
    z[trolley] = {.target = 6, .weight = 0.5};
    z[rope] = {.start = 4, .target = 2, .weight = 0.5, .lower = 1};
    z[angle] = {.weight = 20};
    z[trolley_speed] = {.weight = 0.1, .noise = 0.005, .lower = -2, .upper = 2};
    z[rope_speed] = {.weight = 0.1, .noise = 0.005};
    z[spin] = {.weight = 1, .noise = 0.005};
    z[duration] = {.start = 5, .weight = 0.1, .lower = 2, .upper = 12, .is_chosen = true};
    z[push] = z[hoist] = {.weight = 0.2};
    return z;
  }

  template <typename Number>
  static void rates(const Number* z, Number* rate) {
    const Number swing =
        gravity * sin(z[angle]) + z[push] * cos(z[angle]) + 2 * z[rope_speed] * z[spin];
    rate[trolley] = z[duration] * z[trolley_speed];
    rate[rope] = z[duration] * z[rope_speed];
    rate[angle] = z[duration] * z[spin];
    rate[trolley_speed] = z[duration] * z[push];
    rate[rope_speed] = z[duration] * z[hoist];
    rate[spin] = z[duration] * swing * (-1 / z[rope]);
    rate[duration] = 0 * z[duration];
  }

  template <typename Number>
  static Number path(const Number* z) {
    return -1 * (z[push] * z[push] + z[hoist] * z[hoist]) + 1;
  }
};

}  // namespace

std::vector<Plant> all_plants() {
  Plant tight = RungeKutta<Quadrotor<true>>::plant("quadrotor_tight");
  tight.only_by_name = true;
  return {RungeKutta<CartPole<20, 20>>::plant("cartpole20"),
          RungeKutta<CartPole<100, 40>>::plant("cartpole100"),
          RungeKutta<Quadrotor<false>>::plant("quadrotor"),
          tight,
          RungeKutta<Chain>::plant("chain"),
          RungeKutta<Car>::plant("car"),
          RungeKutta<Crane>::plant("crane")};
}

}  // namespace weir::closed_loop
