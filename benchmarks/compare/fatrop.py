"""Fatrop on four plants of weir-closed-loop, through CasADi: the same problems and disturbances.

Usage: fatrop.py [SEED]

Prints, for each plant, the steps solved, the closed loop's cost, and the microseconds outside the
functions in the median, mean and worst warm step. Fatrop starts from the shifted plan, with a
small barrier parameter; CasADi hands it no multipliers.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from typing import Any

import casadi
import numpy as np

STEPS = 100
REPEATS = 3
TERMINAL_WEIGHT = 10
GRAVITY = 9.81
FIRST_MU = 1e-1
WARM_MU = 1e-5


@dataclass
class Variable:
    start: float = 0
    target: float = 0
    weight: float = 0
    noise: float = 0
    lower: float = -inf
    upper: float = inf


@dataclass
class Plant:
    name: str
    horizon: int
    period: float
    states: list[Variable]
    controls: list[Variable]
    rates: Callable[[Any, Any], Any]
    path: Callable[[Any, Any], Any] | None = None


def cartpole(horizon: int, period: float) -> Plant:
    def rates(s: Any, u: Any) -> Any:
        mass, length = 0.1, 0.5
        sine, cosine = casadi.sin(s[1]), casadi.cos(s[1])
        reaction = mass * sine * (length * s[3] ** 2 - GRAVITY * cosine)
        push = (u[0] + reaction) / (mass * sine**2 + 1)
        return casadi.vertcat(s[2], s[3], push, (GRAVITY * sine - cosine * push) / length)

    states = [
        Variable(weight=2),
        Variable(start=3, weight=10),
        Variable(weight=0.1, noise=0.02, lower=-2.5, upper=2.5),
        Variable(weight=0.1, noise=0.05),
    ]
    force = Variable(weight=0.02, lower=-20, upper=20)
    return Plant(f"cartpole{horizon}", horizon, period, states, [force], rates)


def quadrotor() -> Plant:
    def rates(s: Any, u: Any) -> Any:
        thrust = u[0] + u[1]
        along = -thrust * casadi.sin(s[2]) - 2 * s[3]
        up = thrust * casadi.cos(s[2]) - GRAVITY
        return casadi.vertcat(s[3], s[4], s[5], along, up, 8 * (u[0] - u[1]))

    def path(s: Any, u: Any) -> Any:
        return (s[0] - 4) ** 2 + (s[1] + 0.6) ** 2 + u[2] - 1

    states = [
        Variable(target=8, weight=1),
        Variable(start=0.3, weight=2),
        Variable(weight=1, lower=-0.5, upper=0.5),
        Variable(weight=0.2, noise=0.01),
        Variable(weight=0.2, noise=0.01),
        Variable(weight=0.1, noise=0.02),
    ]
    thrust = Variable(start=GRAVITY / 2, target=GRAVITY / 2, weight=0.1, lower=1, upper=7)
    slack = Variable(target=-0.5, weight=100, lower=0)
    return Plant("quadrotor", 50, 0.05, states, [thrust, thrust, slack], rates, path)


def chain() -> Plant:
    def rates(s: Any, u: Any) -> Any:
        places = [casadi.SX.zeros(3)] + [s[i : i + 3] for i in range(0, 12, 3)]
        spans = [after - before for before, after in zip(places, places[1:], strict=False)]
        pulls = [20 * (1 - 0.5 / casadi.norm_2(span)) * span for span in spans] + [u]
        forces = casadi.vertcat(*(pulls[k + 1] - pulls[k] for k in range(4)))
        return casadi.vertcat(s[12:], forces - 0.2 * s[12:])

    distances = [0.55 * (mass + 1) for mass in range(4)]
    states = [
        Variable(start=distance * share, target=distance * (axis == 0), weight=5)
        for distance in distances
        for axis, share in enumerate([0.3, 0.8, 0.5])
    ]
    states += [Variable(weight=0.5, noise=0.01)] * 9
    states += [Variable(weight=0.5, noise=0.01, lower=-0.6, upper=0.6)] * 3
    force = Variable(weight=0.05, lower=-2, upper=2)
    return Plant("chain", 40, 0.05, states, [force] * 3, rates)


def runge_kutta(plant: Plant) -> Any:
    s, u = casadi.SX.sym("s", len(plant.states)), casadi.SX.sym("u", len(plant.controls))
    h = plant.period
    k1 = plant.rates(s, u)
    k2 = plant.rates(s + h / 2 * k1, u)
    k3 = plant.rates(s + h / 2 * k2, u)
    k4 = plant.rates(s + h * k3, u)
    return casadi.Function("step", [s, u], [s + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4)])


def cost(variables: list[Variable], values: Any) -> Any:
    return sum(each.weight * (values[j] - each.target) ** 2 for j, each in enumerate(variables))


class Controller:
    """Fatrop wants each stage's dynamics first, and then its other rows."""

    def __init__(self, plant: Plant, advance: Any) -> None:
        stage = plant.states + plant.controls
        self.variables = stage * plant.horizon + plant.states
        n, size = len(plant.states), len(stage)
        x, measured = casadi.SX.sym("x", len(self.variables)), casadi.SX.sym("measured", n)
        objective = TERMINAL_WEIGHT * cost(plant.states, x[-n:])
        rows, upper = [], []
        for k in range(plant.horizon):
            z = x[k * size : (k + 1) * size]
            objective += cost(stage, z)
            rows.append(x[(k + 1) * size : (k + 1) * size + n] - advance(z[:n], z[n:]))
            rows += [z[:n] - measured] if k == 0 else []
            upper += [0.0] * (2 * n if k == 0 else n)
            if plant.path:
                rows.append(plant.path(z[:n], z[n:]))
                upper.append(inf)
        self.bounds = {
            "lbx": [-inf] * n + [each.lower for each in self.variables[n:]],
            "ubx": [inf] * n + [each.upper for each in self.variables[n:]],
            "lbg": 0,
            "ubg": upper,
        }
        problem = {"x": x, "p": measured, "f": objective, "g": casadi.vertcat(*rows)}
        options = {
            "structure_detection": "auto",
            "equality": [bound == 0 for bound in upper],
            "print_time": False,
            "record_time": True,
        }
        self.cold, self.warm = (
            casadi.nlpsol(
                "solver",
                "fatrop",
                problem,
                options | {"fatrop": {"print_level": 0, "tol": 1e-6, "mu_init": mu}},
            )
            for mu in (FIRST_MU, WARM_MU)
        )


def simulate(plant: Plant, advance: Any, controller: Controller, seed: int) -> Any:
    n, size = len(plant.states), len(plant.states + plant.controls)
    # The same stream as that of C++'s mt19937.
    random = np.random.RandomState(seed)
    noise = np.array([each.noise for each in plant.states])
    x = np.array([each.start for each in controller.variables], dtype=float)
    state, solved, total, times = x[:n].copy(), 0, 0.0, []
    for step in range(STEPS):
        solver = controller.warm if step > 0 else controller.cold
        x = np.concatenate([state, x[size + n :], x[-size:]])
        x = solver(x0=x, p=state, **controller.bounds)["x"].full().ravel()
        stats = solver.stats()
        solved += stats["success"]
        functions = sum(value for key, value in stats.items() if key.startswith("t_wall_nlp"))
        times.append(1e6 * (stats["t_wall_total"] - functions))
        total += cost(plant.states + plant.controls, np.concatenate([state, x[n:size]]))
        draws = random.randint(0, 2**32, n, dtype=np.uint32) / 2**31 - 1
        state = advance(state, x[n:size]).full().ravel() + noise * draws
    return solved, total, times[1:]


def main() -> None:
    seed = int(sys.argv[1]) if len(sys.argv) > 1 else 1
    for plant in (cartpole(20, 1 / 20), cartpole(100, 1 / 40), quadrotor(), chain()):
        advance = runge_kutta(plant)
        controller = Controller(plant, advance)
        runs = [simulate(plant, advance, controller, seed) for _ in range(REPEATS)]
        solved, total, _ = runs[0]
        times = np.min([run[2] for run in runs], axis=0)
        print(
            f"{plant.name}: solved {solved}, cost {total:.3f}, median {np.median(times):.0f}, "
            f"mean {times.mean():.0f}, worst {times.max():.0f}",
            flush=True,
        )


if __name__ == "__main__":
    main()
