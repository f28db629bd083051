"""`scipy.optimize.least_squares`, with Weir behind it."""

from collections.abc import Callable, Mapping
from contextlib import closing
from functools import partial
from typing import Any

import numpy as np
import scipy.sparse
from scipy.optimize import Bounds, OptimizeResult

from ._arrays import Vector, variable_bounds, vector
from ._functions import Function
from ._library import Status
from ._matrices import dense
from ._minimize import adapted, weir_options
from ._problem import Problem

type Rho = Callable[[Vector], Any]

# Each gives rho(z) and its derivative, for squared residuals z.
LOSSES: dict[str, Rho] = {
    "soft_l1": lambda z: (2 * z / (np.sqrt(1 + z) + 1), 1 / np.sqrt(1 + z)),
    "huber": lambda z: (np.where(z <= 1, z, 2 * np.sqrt(z) - 1), 1 / np.sqrt(np.maximum(z, 1))),
    "cauchy": lambda z: (np.log1p(z), 1 / (1 + z)),
    "arctan": lambda z: (np.arctan(z), 1 / (1 + z * z)),
}
# A bound is active within this share of its value.
ACTIVE_SHARE = 1e-7
# Of the central difference of a loss's slope, as a share of f_scale.
SLOPE_STEP = 1e-4
SCIPY_METHODS = ("trf", "dogbox", "lm")
# These only evaluate: the method does not first move inside the bounds.
AT_THE_START = {"max_iter": 0, "method": "filter-sqp"}
# SciPy's statuses for a fit: above 0 is success.
CONVERGED, AT_LIMIT, FAILED, STOPPED = 1, 0, -1, -2
STATUSES = {
    Status.ITERATION_LIMIT: AT_LIMIT,
    Status.EVALUATION_LIMIT: AT_LIMIT,
    Status.TIME_LIMIT: AT_LIMIT,
    Status.STOPPED: STOPPED,
}


class Robust:
    """Residuals whose squares are the losses of the given ones."""

    def __init__(self, fun: Callable[[Vector], Any], jac: Any, rho: Rho, scale: float) -> None:
        self.fun = fun
        self.jac = jac
        self.rho = rho
        self.scale = scale
        self.point = b""
        self.raw = np.empty(0)

    def raw_at(self, x: Vector) -> Vector:
        if x.tobytes() != self.point:
            self.raw = vector(self.fun(x.copy()), "the value of fun")
            self.point = x.tobytes()
        return self.raw

    def residuals(self, x: Vector) -> Any:
        raw = self.raw_at(x)
        return np.sign(raw) * self.scale * np.sqrt(self.rho((raw / self.scale) ** 2)[0])

    def jacobian(self, x: Vector) -> Any:
        squares = (self.raw_at(x) / self.scale) ** 2
        loss, slope = self.rho(squares)[:2]
        factors = np.sqrt(np.divide(squares, loss, out=1 / slope, where=loss > 0)) * slope
        matrix = self.jac(x)
        if scipy.sparse.issparse(matrix):
            return scipy.sparse.diags(factors) @ matrix
        return factors[:, None] * dense(matrix, (len(factors), len(x)), "the value of jac")

    def variance_ratio(self, raw: Vector) -> float:
        """The covariance of the robust estimate, over that which s^2 (J'J)^-1 gives at its x.

        It is mean(psi^2) / mean(psi')^2 over mean(r^2), for the loss's slope psi (Huber, 1973).
        """

        def psi(values: Vector) -> Any:
            return values * self.rho((values / self.scale) ** 2)[1]

        step = SLOPE_STEP * self.scale
        slope = np.mean(psi(raw + step) - psi(raw - step)) / (2 * step)
        squares = np.mean(raw**2)
        return float(np.mean(psi(raw) ** 2) / slope**2 / squares) if squares > 0 else 1.0


def least_squares(
    fun: Callable[..., Any],
    x0: Any,
    jac: Any = "2-point",
    bounds: Any = (-np.inf, np.inf),
    method: str = "trf",
    ftol: float | None = None,
    xtol: float | None = None,
    gtol: float | None = None,
    x_scale: Any = None,
    loss: Any = "linear",
    f_scale: float = 1.0,
    diff_step: Any = None,
    tr_solver: Any = None,
    tr_options: Any = None,
    jac_sparsity: Any = None,
    max_nfev: int | None = None,
    verbose: int = 0,
    args: Any = (),
    kwargs: Mapping[str, Any] | None = None,
    callback: Callable[..., Any] | None = None,
    workers: Any = None,
    *,
    constraints: Any = (),
    options: Mapping[str, Any] | None = None,
) -> OptimizeResult:
    """Minimizes half the sum of the squares of `fun(x)`, as `scipy.optimize.least_squares` does.

    `workers`, `constraints` and `options` are as for `minimize`. `gtol` sets Weir's `tol`. Weir
    needs none of `ftol`, `xtol`, `x_scale`, `diff_step`, `tr_solver` and `tr_options`, and ignores
    them. `nfev` and `max_nfev` count every call of `fun`, finite differences included.

    The result also has the multipliers, `standard_errors` and `covariance`. A standard error is
    infinite where the data do not determine a parameter. Both are None beyond 1000 variables.
    """

    def bind(function: Callable[..., Any]) -> Function:
        return Function(partial(function, **(kwargs or {})), lambda: args)

    residuals = bind(fun)
    jacobian = bind(jac) if callable(jac) else jac
    robust = None
    if callable(loss) or loss != "linear":
        if not callable(loss) and loss not in LOSSES:
            raise ValueError(f"loss must be callable or one of {['linear', *LOSSES]}, not {loss!r}")
        robust = Robust(residuals, jacobian, loss if callable(loss) else LOSSES[loss], f_scale)
        residuals = Function(robust.residuals, tuple, residuals)
        jacobian = robust.jacobian if callable(jac) else jac
    if not isinstance(bounds, Bounds):
        if len(bounds) != 2:
            raise ValueError(
                f"bounds must be a Bounds or (lower, upper), but has length {len(bounds)}"
            )
        bounds = Bounds(*bounds)

    given = {"gtol": gtol, "maxfev": max_nfev, "verbose": verbose, "workers": workers}
    chosen = {} if method in SCIPY_METHODS else {"method": method}
    pose = partial(
        Problem.from_residuals, jac_sparsity=jac_sparsity, bounds=bounds, constraints=constraints
    )
    settings = weir_options({**given, **chosen, **(options or {})})
    problem = pose(residuals, x0, jac=jacobian, options=settings)
    with closing(problem):
        result = problem.solve(callback=callback and adapted(callback))
    if "cost" not in result and result.weir_status == Status.EVALUATION_FAILED:
        raise ValueError(f"the fit cannot start: {result.message}")

    lower, upper = variable_bounds(bounds, len(result.x))
    at_lower, at_upper = (np.isclose(result.x, side, ACTIVE_SHARE) for side in (lower, upper))
    result.active_mask = np.where(at_lower, -1, at_upper.astype(int))
    result.status = CONVERGED if result.success else STATUSES.get(result.weir_status, FAILED)
    if robust:
        result.fun = robust.raw_at(result.x)
    if robust and result.get("covariance") is not None:
        with closing(pose(robust.fun, result.x, jac=robust.jac, options=AT_THE_START)) as plain:
            result.covariance = robust.variance_ratio(result.fun) * plain.solve().covariance
        result.standard_errors = np.sqrt(np.diag(result.covariance))
    return result
