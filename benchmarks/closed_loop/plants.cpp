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

}  // namespace

std::vector<Plant> all_plants() {
  Plant tight = RungeKutta<Quadrotor<true>>::plant("quadrotor_tight");
  tight.only_by_name = true;
  return {RungeKutta<CartPole<20, 20>>::plant("cartpole20"),
          RungeKutta<CartPole<100, 40>>::plant("cartpole100"),
          RungeKutta<Quadrotor<false>>::plant("quadrotor"), tight,
          RungeKutta<Chain>::plant("chain")};
}

}  // namespace weir::closed_loop
