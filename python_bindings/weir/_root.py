"""`scipy.optimize.root`, with Weir behind it, and with bounds and further constraints."""

from collections.abc import Callable, Mapping
from contextlib import closing
from typing import Any

import numpy as np
from scipy.optimize import NonlinearConstraint, OptimizeResult

from ._arrays import Vector
from ._constraints import Block, Constraints
from ._functions import Function, Pair
from ._minimize import weir_options
from ._objectives import NoObjective
from ._problem import Problem

SCIPY_METHODS = """anderson broyden1 broyden2 df-sane diagbroyden excitingmixing hybr krylov
    linearmixing lm""".split()


class Equations(Problem):
    """A problem with no objective, whose first constraint is fun(x) = 0."""

    def __init__(
        self,
        fun: Callable[..., Any],
        x0: Any,
        args: Any,
        *,
        jac: Any,
        jac_sparsity: Any,
        bounds: Any,
        constraints: Any,
        options: Mapping[str, Any],
    ) -> None:
        self._begin(x0, args, bounds)
        self._function = Function(fun, self._arguments)
        values: Callable[[Vector], Any] = self._function
        if jac is True:
            pair = Pair(self._function)
            values, jac = pair.value, pair.gradient
        elif callable(jac):
            jac = Function(jac, self._arguments)
        equations = NonlinearConstraint(values, 0, 0, jac, finite_diff_jac_sparsity=jac_sparsity)
        blocks = [Block(equations, "fun", self._x), *Constraints(constraints, self._x).blocks]
        self._finish(NoObjective(), blocks, options)

    def find_root(self, callback: Callable[[Vector, Vector], Any] | None) -> OptimizeResult:
        """Solves, and gives the result SciPy's meaning: `fun` has the values of the equations."""

        def report(state: OptimizeResult) -> None:
            assert callback is not None
            callback(state.x, self._values())

        result = self.solve(callback=None if callback is None else report)
        result.update(
            nfev=self._function.calls, njev=int(self._handle.value("jacobian_evaluations"))
        )
        if "constr" in result:
            result.update(fun=result.constr[0], constr=result.constr[1:], v=result.v[1:])
        else:
            result.fun = np.full(self._constraints.blocks[0].size, np.nan)
        return result

    def _values(self) -> Vector:
        rows = np.empty(self._handle.m)
        self._handle.call("get_constraints", rows)
        return self._constraints.split(rows)[0]


def root(
    fun: Callable[..., Any],
    x0: Any,
    args: Any = (),
    method: str | None = None,
    jac: Any = None,
    tol: float | None = None,
    callback: Callable[[Vector, Vector], Any] | None = None,
    options: Mapping[str, Any] | None = None,
    *,
    jac_sparsity: Any = None,
    bounds: Any = None,
    constraints: Any = (),
) -> OptimizeResult:
    """Solves `fun(x) = 0` from `x0`, with the arguments of `scipy.optimize.root`.

    There may be more or fewer equations than variables. The root must also satisfy `bounds` and
    `constraints`. These, `method` and `options` are as for `minimize`. The callback gets x and
    `fun(x)` after each iteration.

    The result is like that of `minimize`, with the values of the equations as `fun` and no `jac`.
    Where no root is found, `success` is false; `least_squares` gives the best fit.
    """
    chosen: dict[str, Any] = {} if tol is None else {"tol": tol}
    settings = {**chosen, **weir_options(options or {})}
    if method is not None and method.lower() not in SCIPY_METHODS:
        settings["method"] = method
    problem = Equations(
        fun,
        x0,
        args,
        jac=jac,
        jac_sparsity=jac_sparsity,
        bounds=bounds,
        constraints=constraints,
        options=settings,
    )
    with closing(problem):
        return problem.find_root(callback)
