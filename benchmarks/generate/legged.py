#!/usr/bin/env python3
"""Writes trajectory problems of legged robots as AMPL .nl files. None has an objective.

A rigid body moves in the vertical plane, on massless legs, from rest to rest. A gait is a list of
phases, each of unknown duration and with certain feet on the ground. Such a foot stays in place and
pushes within its friction cone. A foot in the air stays above the ground. Every foot stays in a
box that is fixed to the body. Units are metres, seconds and radians, and forces are per unit mass.
"""

import argparse
import sys
from collections.abc import Callable, Sequence
from itertools import pairwise
from math import inf
from pathlib import Path
from typing import NamedTuple

from expression import Expression, Operand, as_expression, cos, exp, sin, total
from model import Model
from nl_format import nl_text

GRAVITY = 9.81
INERTIA = 0.08  # per unit mass
FRICTION = 0.6
LARGEST_FORCE = 4 * GRAVITY
LARGEST_PITCH = 0.6
# The box of a foot has its centre this far below the hip, and these half widths.
LEG_LENGTH, REACH_ALONG, REACH_ACROSS = 0.55, 0.25, 0.12
SHORTEST_PHASE, GUESSED_PHASE, LONGEST_PHASE = 0.1, 0.25, 0.5
INTERVALS_PER_PHASE = 4

SLOPE = 0.3
STEP_HEIGHT, STEP_POSITION, STEP_SHARPNESS = 0.25, 0.9, 15.0
WAVE_HEIGHT, WAVE_NUMBER = 0.08, 5.0


class Pair(NamedTuple):
    x: Expression
    z: Expression


class Body(NamedTuple):
    x: Expression
    z: Expression
    pitch: Expression


class State(NamedTuple):
    position: Body
    velocity: Body


class Ground(NamedTuple):
    height: Expression
    slope: Expression


Terrain = Callable[[Expression], Ground]


def flat(_x: Expression) -> Ground:
    return Ground(as_expression(0), as_expression(0))


def slope(x: Expression) -> Ground:
    return Ground(SLOPE * x, as_expression(SLOPE))


def step(x: Expression) -> Ground:
    """A logistic curve, too steep in its middle to stand on."""
    share = (1 + exp(-STEP_SHARPNESS * (x - STEP_POSITION))) ** -1
    return Ground(STEP_HEIGHT * share, STEP_HEIGHT * STEP_SHARPNESS * share * (1 - share))


def waves(x: Expression) -> Ground:
    phase = WAVE_NUMBER * x
    return Ground(WAVE_HEIGHT * sin(phase), WAVE_HEIGHT * WAVE_NUMBER * cos(phase))


class Robot(NamedTuple):
    hips: Sequence[float]  # Where each leg is attached, along the body.
    cycle: Sequence[set[int]]  # The feet on the ground in each phase.
    stride: float  # The distance to cover in each cycle.


ROBOTS = {
    "hopper": Robot([0], [set(), {0}], 0.4),
    "biped": Robot([0, 0], [{0}, {0, 1}, {1}, {0, 1}], 0.5),
    "bounder": Robot([-0.3, 0.3], [{0}, set(), {1}, {0, 1}], 0.6),
}
TERRAINS = {"flat": flat, "slope": slope, "step": step, "waves": waves}
# The number of cycles of each robot's gait on each terrain.
CYCLES = {
    "hopper": {"flat": 3, "slope": 6, "step": 5, "waves": 12},
    "biped": {"flat": 2, "slope": 4, "step": 4, "waves": 8},
    "bounder": {"flat": 2, "slope": 5, "step": 3, "waves": 8},
}


class Trajectory:
    """Builds the model phase by phase. The start is a level glide that ignores the terrain."""

    def __init__(self, robot: Robot, terrain: Terrain, cycles: int) -> None:
        self.model = Model()
        self.robot, self.terrain = robot, terrain
        phases = [set(range(len(robot.hips))), *(list(robot.cycle) * cycles)]
        distance = robot.stride * cycles
        self.advance = distance / (len(phases) * INTERVALS_PER_PHASE)
        self.states = [self.new_state(0)]
        self.footholds: dict[int, Pair] = {}
        for standing in phases:
            self.add_phase(standing)
        self.rest(self.states[0], 0)
        self.rest(self.states[-1], distance)

    def new_state(self, x: float) -> State:
        variable = self.model.variable
        pitch = variable(0, -LARGEST_PITCH, LARGEST_PITCH)
        return State(
            Body(variable(x), variable(LEG_LENGTH), pitch), Body(variable(), variable(), variable())
        )

    def rest(self, state: State, x: float) -> None:
        self.model.pin(state.position, (x, None, 0))
        self.model.pin(state.velocity, (0, 0, 0))

    def new_foot(self, x: float, most_clearance: float) -> Pair:
        foot = Pair(self.model.variable(x), self.model.variable(0))
        self.model.between(0, foot.z - self.terrain(foot.x).height, most_clearance)
        return foot

    def keep_in_reach(self, foot: Pair, hip: float, body: Body) -> None:
        dx, dz = foot.x - body.x, foot.z - body.z
        along = cos(body.pitch) * dx + sin(body.pitch) * dz
        across = cos(body.pitch) * dz - sin(body.pitch) * dx
        self.model.between(-REACH_ALONG, along - hip, REACH_ALONG)
        self.model.between(-REACH_ACROSS, across + LEG_LENGTH, REACH_ACROSS)

    def new_force(self, foot: Pair, feet_standing: int) -> Pair:
        """With the ground's slope s, the normal is along (-s, 1) and the tangent along (1, s)."""
        model, incline = self.model, self.terrain(foot.x).slope
        force = Pair(model.variable(0), model.variable(GRAVITY / feet_standing, 0, LARGEST_FORCE))
        # A plain number keeps the cone on a plane linear.
        factor: Operand = incline if incline.terms else incline.constant
        normal, tangential = force.z - force.x * factor, force.x + force.z * factor
        model.at_most(tangential, FRICTION * normal)
        model.at_most(-tangential, FRICTION * normal)
        return force

    def add_phase(self, standing: set[int]) -> None:
        first = len(self.states) - 1
        middle = self.advance * (first + INTERVALS_PER_PHASE / 2)
        self.footholds = {leg: foot for leg, foot in self.footholds.items() if leg in standing}
        for leg in sorted(standing - self.footholds.keys()):
            hip = self.robot.hips[leg]
            self.footholds[leg] = self.new_foot(middle + hip, most_clearance=0)
            self.keep_in_reach(self.footholds[leg], hip, self.states[first].position)
        duration = self.model.variable(GUESSED_PHASE, SHORTEST_PHASE, LONGEST_PHASE)
        for node in range(first + 1, first + INTERVALS_PER_PHASE + 1):
            x = self.advance * node
            self.states.append(self.new_state(x))
            for leg, hip in enumerate(self.robot.hips):
                foot = self.footholds.get(leg) or self.new_foot(x + hip, most_clearance=inf)
                self.keep_in_reach(foot, hip, self.states[node].position)
        for before, after in pairwise(self.states[first:]):
            self.move(before, after, duration / INTERVALS_PER_PHASE)

    def move(self, before: State, after: State, time: Expression) -> None:
        """Newton's and Euler's laws by the midpoint rule, with constant forces."""
        x = (before.position.x + after.position.x) / 2
        z = (before.position.z + after.position.z) / 2
        feet = list(self.footholds.values())
        forces = [self.new_force(foot, len(feet)) for foot in feet]
        torque = total(
            (foot.x - x) * force.z - (foot.z - z) * force.x
            for foot, force in zip(feet, forces, strict=True)
        )
        acceleration = Body(
            total(force.x for force in forces),
            total(force.z for force in forces) - GRAVITY,
            torque / INERTIA,
        )
        for k, rate in enumerate(acceleration):
            mean_velocity = (before.velocity[k] + after.velocity[k]) / 2
            self.model.equal(after.position[k] - before.position[k], time * mean_velocity)
            self.model.equal(after.velocity[k] - before.velocity[k], time * rate)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the files go; their paths are printed")
    folder = parser.parse_args().folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for robot, terrains in CYCLES.items():
            for terrain, cycles in terrains.items():
                model = Trajectory(ROBOTS[robot], TERRAINS[terrain], cycles).model
                path = folder / f"{robot}_{terrain}.nl"
                path.write_text(nl_text(model), encoding="ascii")
                print(path, flush=True)
    except OSError as error:
        sys.exit(f"{parser.prog}: {error}")


if __name__ == "__main__":
    main()
