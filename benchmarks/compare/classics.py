"""Ten problems of Hock and Schittkowski with gradients: weir.minimize beside SciPy's methods."""

import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.optimize

import weir

type Function = Callable[[Any], Any]
REPEATS = 7
# A result counts if its objective is within this share of the published one, or of 1.
TOLERANCE = 1e-5


@dataclass
class Classic:
    name: str
    start: list[float]
    optimum: float
    objective: Function
    gradient: Function
    bounds: Any = None
    # Values and Jacobian, of g(x) = 0 and of g(x) >= 0.
    eq: tuple[Function, Function] | None = None
    ineq: tuple[Function, Function] | None = None


CLASSICS = [
    Classic("hs001", [-2, 1], 0,
            lambda x: 100 * (x[1] - x[0]**2)**2 + (1 - x[0])**2,
            lambda x: [400 * x[0] * (x[0]**2 - x[1]) + 2 * (x[0] - 1), 200 * (x[1] - x[0]**2)],
            [(None, None), (-1.5, None)]),
    Classic("hs006", [-1.2, 1], 0,
            lambda x: (1 - x[0])**2, lambda x: [2 * (x[0] - 1), 0.0],
            eq=(lambda x: [10 * (x[1] - x[0]**2)], lambda x: [[-20 * x[0], 10]])),
    Classic("hs007", [2, 2], -(3**0.5),
            lambda x: np.log(1 + x[0]**2) - x[1], lambda x: [2 * x[0] / (1 + x[0]**2), -1],
            eq=(lambda x: [(1 + x[0]**2)**2 + x[1]**2 - 4],
                lambda x: [[4 * x[0] * (1 + x[0]**2), 2 * x[1]]])),
    Classic("hs014", [2, 2], 9 - 2.875 * 7**0.5,
            lambda x: (x[0] - 2)**2 + (x[1] - 1)**2, lambda x: 2 * (x - [2, 1]),
            eq=(lambda x: [x[0] - 2 * x[1] + 1], lambda x: [[1.0, -2]]),
            ineq=(lambda x: [1 - x[0]**2 / 4 - x[1]**2], lambda x: [[-x[0] / 2, -2 * x[1]]])),
    Classic("hs021", [-1, -1], -99.96,
            lambda x: x[0]**2 / 100 + x[1]**2 - 100, lambda x: x * [0.02, 2],
            [(2, 50), (-50, 50)],
            ineq=(lambda x: [10 * x[0] - x[1] - 10], lambda x: [[10.0, -1]])),
    Classic("hs029", [1, 1, 1], -16 * 2**0.5,
            lambda x: -x[0] * x[1] * x[2], lambda x: [-x[1] * x[2], -x[0] * x[2], -x[0] * x[1]],
            ineq=(lambda x: [48 - x**2 @ [1, 2, 4]], lambda x: [x * [-2, -4, -8]])),
    Classic("hs039", [2, 2, 2, 2], -1,
            lambda x: -x[0], lambda x: [-1.0, 0, 0, 0],
            eq=(lambda x: [x[1] - x[0]**3 - x[2]**2, x[0]**2 - x[1] - x[3]**2],
                lambda x: [[-3 * x[0]**2, 1, -2 * x[2], 0], [2 * x[0], -1, 0, -2 * x[3]]])),
    Classic("hs043", [0, 0, 0, 0], -44,
            lambda x: x**2 @ [1, 1, 2, 1] + x @ [-5, -5, -21, 7],
            lambda x: x * [2, 2, 4, 2] + [-5, -5, -21, 7],
            ineq=(lambda x: [8 - x @ x - x @ [1, -1, 1, -1],
                             10 - x**2 @ [1, 2, 1, 2] + x[0] + x[3],
                             5 - x**2 @ [2, 1, 1, 0] - x @ [2, -1, 0, -1]],
                  lambda x: [-2 * x - [1, -1, 1, -1],
                             x * [-2, -4, -2, -4] + [1, 0, 0, 1],
                             x * [-4, -2, -2, 0] - [2, -1, 0, -1]])),
    Classic("hs065", [-5, 5, 0], 0.9535288567,
            lambda x: (x[0] - x[1])**2 + (x[0] + x[1] - 10)**2 / 9 + (x[2] - 5)**2,
            lambda x: (np.array([1, -1, 0]) * 2 * (x[0] - x[1]) + [0, 0, 2 * (x[2] - 5)]
                       + np.array([1, 1, 0]) * 2 * (x[0] + x[1] - 10) / 9),
            [(-4.5, 4.5), (-4.5, 4.5), (-5, 5)],
            ineq=(lambda x: [48 - x @ x], lambda x: [-2 * x])),
    Classic("hs071", [1, 5, 5, 1], 17.0140173,
            lambda x: x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2],
            lambda x: [x[3] * (2 * x[0] + x[1] + x[2]), x[0] * x[3], x[0] * x[3] + 1,
                       x[0] * (x[0] + x[1] + x[2])],
            [(1, 5)] * 4,
            eq=(lambda x: [x @ x - 40], lambda x: [2 * x]),
            ineq=(lambda x: [np.prod(x) - 25], lambda x: [np.prod(x) / x])),
]  # fmt: skip


def measure(classic: Classic, minimize: Callable[..., Any], **settings: Any) -> tuple[int, float]:
    """The calls of the objective, and the best time."""
    kinds = (("eq", classic.eq), ("ineq", classic.ineq))
    constraints = [{"type": kind, "fun": pair[0], "jac": pair[1]} for kind, pair in kinds if pair]
    seconds = np.inf
    for _ in range(REPEATS):
        begun = time.perf_counter()
        result = minimize(
            classic.objective,
            np.array(classic.start, float),
            jac=classic.gradient,
            bounds=classic.bounds,
            constraints=constraints,
            **settings,
        )
        seconds = min(seconds, time.perf_counter() - begun)
    if not abs(result.fun - classic.optimum) <= TOLERANCE * max(1, abs(classic.optimum)):
        print(f"  {classic.name} with {settings}: ends at {result.fun}, not {classic.optimum}")
    return result.nfev, seconds


def main() -> None:
    warnings.simplefilter("ignore")
    # SLSQP's tolerance is on the objective, so 1e-12 there is near 1e-6 on the gradient.
    peers: list[dict[str, Any]] = [
        {"method": "SLSQP"},
        {"method": "SLSQP", "tol": 1e-12},
        {"method": "trust-constr"},
    ]
    for peer in peers:
        ratios = [
            np.divide(measure(each, weir.minimize), measure(each, scipy.optimize.minimize, **peer))
            for each in CLASSICS
        ]
        calls, seconds = np.exp(np.mean(np.log(ratios), axis=0))
        print(f"Weir over {peer}, as geometric means: calls {calls:.2f}, time {seconds:.3f}")


if __name__ == "__main__":
    main()
