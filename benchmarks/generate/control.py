"""Optimal control of ordinary differential equations, by the trapezoidal rule on n intervals.

All but the beam follow COPS 3.0 (Dolan, More and Munson).
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from math import pi

from expression import Expression, Operand, cos, exp, sin, sqrt, total
from model import Model

Trajectory = Sequence[Sequence[Expression]]  # By time, then by component.


def trapezoid(model: Model, step: Operand, states: Trajectory, rates: Trajectory) -> None:
    """Makes each state follow from the one before."""
    for state_pair, rate_pair in zip(pairwise(states), pairwise(rates), strict=True):
        for before, now, rate_before, rate in zip(*state_pair, *rate_pair, strict=True):
            model.equal(now - before, 0.5 * step * (rate + rate_before))


def rocket(n: int) -> Model:
    """Goddard's rocket climbs as high as it can. The thrust has a singular arc."""
    largest_thrust, exhaust_speed, empty_mass = 3.5, 0.5, 0.6
    drag_at_ground, density_decay = 310, 500
    model = Model()
    states = [
        (
            model.variable(1, lower=1),
            model.variable(k / n * (1 - k / n), lower=0),
            model.variable(1 - (1 - empty_mass) * k / n, empty_mass, 1),
        )
        for k in range(n + 1)
    ]
    rates = []
    for height, speed, mass in states:
        thrust = model.variable(largest_thrust / 2, 0, largest_thrust)
        drag = drag_at_ground * speed**2 * exp(-density_decay * (height - 1))
        rates.append((speed, (thrust - drag - mass / height**2) / mass, -thrust / exhaust_speed))
    trapezoid(model, model.variable(1 / n, lower=0), states, rates)
    model.pin(states[0], (1, 0, 1))
    model.pin(states[n], (None, None, empty_mass))
    return model.minimize(-states[n][0])


def steering(n: int) -> Model:
    """A particle is steered into level flight at a given height and speed, in least time."""
    acceleration, height, speed = 100, 5, 45
    model = Model()
    states = [
        [model.variable(last * k / n) for last in (0, height, speed, 0)] for k in range(n + 1)
    ]
    rates = []
    for _, _, forward_speed, upward_speed in states:
        angle = model.variable(0, -pi / 2, pi / 2)
        rates.append(
            (forward_speed, upward_speed, acceleration * cos(angle), acceleration * sin(angle))
        )
    duration = model.variable(1, lower=0)
    trapezoid(model, duration / n, states, rates)
    model.pin(states[0], (0, 0, 0, 0))
    model.pin(states[n], (None, height, speed, 0))
    return model.minimize(duration)


def robot(n: int) -> Model:
    """A sliding robot arm swings to another place in least time. The controls are bang-bang."""
    length, reach_at_rest, tilt_at_rest, swing = 5, 4.5, pi / 4, 2 * pi / 3
    model = Model()
    # The reach, the angle about the vertical and the tilt from it; then their three speeds.
    states = [
        (
            model.variable(reach_at_rest, 0, length),
            model.variable(swing * (k / n) ** 2, -pi, pi),
            model.variable(tilt_at_rest, 0, pi),
            model.variable(),
            model.variable(2 * swing * k / n),
            model.variable(),
        )
        for k in range(n + 1)
    ]
    rates = []
    for reach, _, tilt, *speeds in states:
        inertia = ((length - reach) ** 3 + reach**3) / 3
        push, turn, lift = (model.variable(0, -1, 1) for _ in range(3))
        rates.append([*speeds, push / length, turn / (inertia * sin(tilt) ** 2), lift / inertia])
    duration = model.variable(1, lower=0)
    trapezoid(model, duration / n, states, rates)
    model.pin(states[0], (reach_at_rest, 0, tilt_at_rest, 0, 0, 0))
    model.pin(states[n], (reach_at_rest, swing, tilt_at_rest, 0, 0, 0))
    return model.minimize(duration)


def glider_rates(state: Sequence[Expression], lift: Expression) -> Sequence[Expression]:
    """The glider's equations of motion, for a coefficient of lift."""
    mass, wing_area, air_density, gravity = 100, 14, 1.13, 9.81
    least_drag, induced_drag = 0.034, 0.069662
    # The centre of the thermal is given in its radii.
    thermal_radius, thermal_centre, thermal_speed = 100, 2.5, 2.5
    distance, _, forward_speed, upward_speed = state
    squared_offset = (distance / thermal_radius - thermal_centre) ** 2
    speed_in_air = upward_speed - thermal_speed * (1 - squared_offset) * exp(-squared_offset)
    force = 0.5 * air_density * wing_area / mass * sqrt(forward_speed**2 + speed_in_air**2)
    drag = least_drag + induced_drag * lift**2
    return (
        forward_speed,
        upward_speed,
        -force * (lift * speed_in_air + drag * forward_speed),
        force * (lift * forward_speed - drag * speed_in_air) - gravity,
    )


def glider(n: int) -> Model:
    """A hang glider flies as far as it can through a thermal. The start is far from feasible."""
    height, descent, forward_speed, upward_speed, largest_lift = 1000, 100, 13.23, -1.288, 1.4
    model = Model()
    states = [
        (
            model.variable(forward_speed * k / n, lower=0),
            model.variable(height - descent * k / n),
            model.variable(forward_speed, lower=0),
            model.variable(upward_speed),
        )
        for k in range(n + 1)
    ]
    rates = [glider_rates(s, model.variable(largest_lift / 2, 0, largest_lift)) for s in states]
    trapezoid(model, model.variable(1, lower=0) / n, states, rates)
    model.pin(states[0], (0, height, forward_speed, upward_speed))
    model.pin(states[n], (None, height - descent, forward_speed, upward_speed))
    return model.minimize(-states[n][0])


def beam(n: int) -> Model:
    """A clamped beam buckles between two walls (CUTE's CLNLBEAM). The start is near a saddle."""
    wall, load = 0.05, 350
    model = Model()
    states = []
    for k in range(n + 1):
        start = wall * math.cos(k / n)
        free = 1 if 0 < k < n else 0  # The two ends can neither move nor turn.
        deflection = model.variable(start, -free * wall, free * wall)
        states.append((deflection, model.variable(start, -free, free)))
    moments = [model.variable() for _ in states]
    angles = [angle for _, angle in states]
    trapezoid(model, 1 / n, states, list(zip(map(sin, angles), moments, strict=True)))
    energy = (
        (0.5 if k in (0, n) else 1) / n * (moments[k] ** 2 + load * cos(angles[k]))
        for k in range(n + 1)
    )
    return model.minimize(total(energy))
