"""A problem that is kept between solves."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np
from scipy.optimize import OptimizeResult

from ._arrays import Vector, spread, variable_bounds, vector, wrong_shape
from ._constraints import Constraints
from ._handle import Handle
from ._library import DENSE, IterationCallback, Status, WeirError
from ._matrices import Layout, PatternGrew, lower_sum
from ._objectives import NoObjective, Objective, Residuals, Scalar
from ._results import result_of
from ._workers import Workers

# The status of a result whose callback has stopped the solve, as in SciPy.
STOPPED_BY_CALLBACK = 99


@dataclass(frozen=True)
class Sensitivity:
    """The first-order changes of a result's entries of the same names.

    `status` is OPTIMAL; or ONE_SIDED if they hold only in the direction given; or NOT_UNIQUE if
    others would do as well. `message` then names the cause.
    """

    x: Vector
    v: list[Vector]
    lower_multipliers: Vector
    upper_multipliers: Vector
    status: Status
    message: str


class CallbackStop(Exception):
    """The callback has raised StopIteration."""


class Problem:
    """A problem that can be solved again and again, each time from the last solution.

    The arguments are those of `minimize`, and `options` are Weir's own and `workers`. Between
    solves you may assign to `args`, and call the methods that set bounds and options. A problem
    belongs to one thread at a time.

    With None as `fun`, any point that satisfies the constraints and bounds is a solution.
    """

    def __init__(
        self,
        fun: Callable[..., Any] | None,
        x0: Any,
        args: Any = (),
        *,
        jac: Any = None,
        hess: Any = None,
        bounds: Any = None,
        constraints: Any = (),
        options: Mapping[str, Any] | None = None,
    ) -> None:
        self._begin(x0, args, bounds)
        objective: Objective
        if fun is not None:
            objective = Scalar(fun, jac, hess, self._arguments)
        elif jac is None and hess is None:
            objective = NoObjective()
        else:
            raise ValueError("fun is None, so jac and hess must be None too")
        self._finish(objective, constraints, options)

    @classmethod
    def from_residuals(
        cls,
        fun: Callable[..., Any],
        x0: Any,
        args: Any = (),
        *,
        jac: Any = None,
        jac_sparsity: Any = None,
        bounds: Any = None,
        constraints: Any = (),
        options: Mapping[str, Any] | None = None,
    ) -> Self:
        """A least-squares fit, in which `fun` gives the residuals and `jac` their Jacobian."""
        problem = cls.__new__(cls)
        problem._begin(x0, args, bounds)
        residuals = Residuals(fun, jac, jac_sparsity, problem._arguments, problem._x)
        problem._finish(residuals, constraints, options)
        return problem

    def _begin(self, x0: Any, args: Any, bounds: Any) -> None:
        self.args = args
        x = vector(x0, "x0")
        if x.size == 0 or not np.isfinite(x).all():
            raise ValueError(f"x0 must be one or more numbers, all finite, but is {x!r:.60}")
        self._bounds = variable_bounds(bounds, len(x))
        self._x = np.minimum(np.maximum(x, self._bounds[0]), self._bounds[1])

    def _finish(
        self, objective: Objective, constraints: Any, options: Mapping[str, Any] | None
    ) -> None:
        self._objective = objective
        self._constraints = Constraints(constraints, self._x)
        self._handle = Handle(len(self._x), self._constraints.size)
        self._hessian_layout: Layout | None = None
        self._samples_args = self.args
        self._reported_calls = 0
        self._options = {"warm_start_init_point": True, **(options or {})}
        self._workers = Workers(self._options.pop("workers", None))
        if objective.hessian and self._constraints.has_hessian:
            sample = self._hessian(self._x, 1, np.ones(self._constraints.size))
            self._hessian_layout = Layout("the Hessian", (len(self._x),) * 2, sample)
        self._handle.call("set_variable_bounds", *self._bounds)
        self._connect()

    def _arguments(self) -> tuple[Any, ...]:
        return self.args if isinstance(self.args, tuple) else (self.args,)

    def _hessian(self, x: Vector, factor: float, multipliers: Vector) -> Any:
        assert self._objective.hessian is not None
        own = lower_sum([("the value of hess", self._objective.hessian(x.copy()))], len(x))
        terms = [("the value of hess", factor * own), *self._constraints.hessians(x, multipliers)]
        return lower_sum(terms, len(x))

    def _connect(self) -> None:
        """Gives the handle the callbacks with their present patterns, and the options."""
        handle, constraints = self._handle, self._constraints
        self._objective.connect(handle)
        if constraints.size > 0:
            pattern = constraints.pattern()
            handle.call(
                "set_constraints",
                handle.vector_callback("constraints", constraints.values),
                handle.jacobian_callback("jacobian", constraints.jacobian, pattern),
                DENSE if pattern is None else len(pattern[0]),
            )
            handle.call("set_constraint_bounds", *constraints.bounds())
            handle.call("set_linear_constraints", constraints.linear_flags())
            if not constraints.has_jacobian:
                handle.set_option("jacobian_approximation", "finite-difference-values")
        differenced = {
            "objective": self._objective.differenced(),
            "constraints": constraints.differenced(),
        }
        self._workers.connect(handle, differenced, self._objective.residual_count)
        if layout := self._hessian_layout:
            self._connect_hessian(layout)
        for name, value in self._options.items():
            handle.set_option(name, value)

    def _connect_hessian(self, layout: Layout) -> None:
        def values(x: Vector, factor: float, multipliers: Vector) -> Vector:
            matrix = self._hessian(x, factor, multipliers)
            is_whole = layout.keys is not None and isinstance(matrix, np.ndarray)
            return layout.values(np.tril(matrix) if is_whole else matrix)

        pattern = None if layout.keys is None else layout.positions()
        callback = self._handle.hessian_callback(values, pattern)
        self._handle.call("set_hessian", callback, DENSE if pattern is None else layout.size)

    def set_bounds(self, bounds: Any) -> None:
        """Replaces the bounds of the variables. Equal bounds make one a parameter."""
        new = variable_bounds(bounds, len(self._x))
        self._handle.call("set_variable_bounds", *new)
        self._bounds = new

    def set_constraint_bounds(self, index: int, lower: Any, upper: Any) -> None:
        """Replaces the bounds of the constraint at this place in `constraints`."""
        blocks = self._constraints.blocks
        if not -len(blocks) <= index < len(blocks):
            raise ValueError(f"index is {index}, but there are {len(blocks)} constraints")
        block = blocks[index]
        old = block.lower, block.upper
        try:
            block.set_bounds(lower, upper)
            self._handle.call("set_constraint_bounds", *self._constraints.bounds())
        except ValueError:
            block.lower, block.upper = old
            raise

    def set_options(self, **options: Any) -> None:
        for name, value in options.items():
            self._handle.set_option(name, value)
            self._options[name] = value

    def solve(
        self, x0: Any = None, callback: Callable[[OptimizeResult], Any] | None = None
    ) -> OptimizeResult:
        """Solves from x0, or else from the last result.

        The callback gets `x`, `fun`, `nit` and `constr_violation` after each iteration, and may
        raise StopIteration. In a fit, its `fun` is the cost.
        """
        x = self._x.copy() if x0 is None else vector(x0, "x0")
        if x.shape != self._x.shape:
            raise wrong_shape("x0", x.shape, self._x.shape)
        if self.args is not self._samples_args:
            for function in self._objective.functions:
                function.forget()
        handle = self._handle
        on_iteration = None if callback is None else partial(self._report, callback)
        handle.call(
            "set_iteration_callback", handle.callback("iteration", IterationCallback, on_iteration)
        )
        iterations = 0
        while True:
            try:
                return self._result(x, Status(handle.run("solve", x, None)), iterations)
            except PatternGrew:
                iterations += int(handle.value("iterations"))
                self._connect()
            except CallbackStop:
                result = self._result(x, Status.STOPPED, iterations)
                result.update(
                    status=STOPPED_BY_CALLBACK, message="`callback` raised `StopIteration`."
                )
                return result

    def _report(self, callback: Callable[[OptimizeResult], Any], *_addresses: int) -> None:
        handle = self._handle
        iterations = int(handle.value("iterations"))
        if iterations == 0:
            return
        x = np.empty(handle.n)
        handle.call("get_variables", x)
        violation = handle.value("constraint_violation")
        state = OptimizeResult(
            x=x, fun=handle.objective(), nit=iterations, constr_violation=violation
        )
        try:
            callback(state)
        except StopIteration:
            raise CallbackStop from None

    def _result(self, x: Vector, status: Status, earlier_iterations: int) -> OptimizeResult:
        self._x = x.copy()
        functions = self._objective.functions
        calls = functions[0].calls if functions else 0
        has_starts = "starts" in self._options
        result = result_of(self._handle, x, status, self._constraints.split, has_starts)
        result.update(nit=earlier_iterations + result.nit, nfev=calls - self._reported_calls)
        self._reported_calls = calls
        if "constr" in result:
            result.update(self._objective.describe(self._handle))
        return result

    def sensitivity(self, variable_changes: Any = 0, constraint_changes: Any = None) -> Sensitivity:
        """How the last solution changes, to first order, when bounds move.

        `variable_changes` has the change of each variable's bounds, and `constraint_changes` an
        entry for each constraint with the change of its rows' bounds. Raises WeirError, naming the
        cause, where the solution has no derivative.
        """
        handle, blocks = self._handle, self._constraints.blocks
        listed = [0] * len(blocks) if constraint_changes is None else list(constraint_changes)
        if len(listed) != len(blocks):
            raise wrong_shape("constraint_changes", (len(listed),), (len(blocks),))
        of_rows = self._constraints.stack(
            [
                spread(each, block.size, block.name)
                for each, block in zip(listed, blocks, strict=True)
            ]
        )
        of_variables = spread(variable_changes, handle.n, "variable_changes")
        x, lower, upper = (np.empty(handle.n) for _ in range(3))
        rows = np.empty(handle.m)
        while True:
            try:
                status = handle.run(
                    "get_sensitivity", of_variables, of_rows, x, rows, lower, upper, None
                )
                break
            except PatternGrew:
                self._connect()
                self.solve()
        if status not in (Status.OPTIMAL, Status.ONE_SIDED, Status.NOT_UNIQUE):
            raise WeirError(handle.last_error())
        return Sensitivity(
            x, self._constraints.split(rows), lower, upper, Status(status), handle.last_error()
        )

    def close(self) -> None:
        """Frees the library's memory now, and not when Python next collects cycles."""
        self._workers.close()
        self._handle.close()
