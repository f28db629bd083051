"""Two problems like those of topology optimization, with gradients only: Weir beside NLopt's MMA.

Each minimizes the sum of e_j / (0.001 + z_j^3) over 50,000 x_j in [0, 1] with a mean of at most
0.4. The e_j span three decades. z is x in the first, and x smoothed on a grid in the second.

PyPI has no NLopt 2.11 for Python 3.15. Take conda-forge's, or run this script with Python 3.14 and
the build's folder `python` on PYTHONPATH.
"""

from collections.abc import Callable
from typing import Any

import nlopt
import numpy as np
from scipy.ndimage import uniform_filter
from scipy.optimize import Bounds, LinearConstraint

import weir

GRID = (250, 200)
N = GRID[0] * GRID[1]
VOLUME = 0.4
FLOOR = 1e-3
ENERGIES = 10 ** np.random.default_rng(1).uniform(-3, 0, N)
MMA_TOLERANCE = 1e-6
MMA_EVALUATIONS = 1000


class Compliance:
    def __init__(self, smooth: Callable[[Any], Any]) -> None:
        self.smooth = smooth
        # The objective at each call; infinity where the volume is exceeded.
        self.history: list[float] = []

    def __call__(self, x: Any) -> tuple[float, Any]:
        z = self.smooth(x)
        stiffness = FLOOR + z**3
        value = float(np.sum(ENERGIES / stiffness))
        self.history.append(value if x.mean() <= VOLUME * (1 + MMA_TOLERANCE) else np.inf)
        return value, self.smooth(-3 * ENERGIES * (z / stiffness) ** 2)


def solve_by_mma(compliance: Compliance) -> None:
    def objective(x: Any, gradient: Any) -> float:
        value, gradient[:] = compliance(x)
        return value

    def volume(x: Any, gradient: Any) -> float:
        gradient[:] = 1 / N
        return float(x.mean() - VOLUME)

    solver = nlopt.opt(nlopt.LD_MMA, N)
    solver.set_lower_bounds(0)
    solver.set_upper_bounds(1)
    solver.set_min_objective(objective)
    solver.add_inequality_constraint(volume, 1e-8)
    solver.set_ftol_rel(MMA_TOLERANCE)
    solver.set_maxeval(MMA_EVALUATIONS)
    solver.optimize(np.full(N, VOLUME))


def main() -> None:
    filters: dict[str, Callable[[Any], Any]] = {
        "plain": lambda x: x,
        "smoothed": lambda x: uniform_filter(x.reshape(GRID), 3, mode="wrap").ravel(),
    }
    for name, smooth in filters.items():
        theirs, ours = Compliance(smooth), Compliance(smooth)
        solve_by_mma(theirs)
        mean = LinearConstraint(np.full((1, N), 1 / N), -np.inf, VOLUME)
        result = weir.minimize(
            ours, np.full(N, VOLUME), jac=True, bounds=Bounds(0, 1), constraints=mean
        )
        goal = min(theirs.history)
        reached = next((k + 1 for k, value in enumerate(ours.history) if value <= goal), "never")
        print(f"{name}: MMA ends at {goal:.2f} after {len(theirs.history)} calls")
        print(f"  Weir is {result.message} at {result.fun:.2f} after {len(ours.history)} calls")
        print(f"  the call at which Weir reaches MMA's objective: {reached}")


if __name__ == "__main__":
    main()
