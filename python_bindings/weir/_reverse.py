"""Reverse communication: the caller's own loop takes requests and hands in their answers."""

import weakref
from collections.abc import Callable, Collection, Iterator, Mapping
from ctypes import byref, c_int
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from ._arrays import Vector, shaped, spread, variable_bounds, vector
from ._handle import Handle
from ._library import FLAGS, REQUEST, Status
from ._results import result_of


@dataclass(frozen=True)
class Request:
    """The quantities in `wanted` are needed at each row of `points`.

    There is one row, which is also `x`, unless the option `batch_size` allows more. A Hessian is
    that of `objective_factor * f + multipliers @ g`.
    """

    wanted: frozenset[str]
    points: Vector
    objective_factor: float | None = None
    multipliers: Vector | None = None

    @property
    def x(self) -> Vector:
        if len(self.points) != 1:
            raise ValueError(f"this request has {len(self.points)} points, so read `points`")
        point: Vector = self.points[0]
        return point


class ReverseProblem:
    """One solve that asks its caller for values, and calls no function itself.

        for request in problem:
            problem.answer(objective=f(request.x), gradient=df(request.x))
        print(problem.result)

    `gives` names what the caller computes: "objective", "constraints", "gradient", "jacobian" and
    "hessian". The other derivatives are approximated. `constraint_bounds` is a pair of arrays.
    With a number of `residuals`, the objective is those of a fit, and the gradient their Jacobian.
    A matrix is dense, unless `patterns` has its rows and columns under its name; an answer then has
    its entries in that order. `options` are Weir's own.

    `result` is None until the loop has ended, and then like that of `minimize`.
    """

    def __init__(
        self,
        x0: Any,
        gives: Collection[str],
        *,
        bounds: Any = None,
        constraint_bounds: tuple[Any, Any] = ((), ()),
        residuals: int = 0,
        patterns: Mapping[str, tuple[Any, Any]] | None = None,
        options: Mapping[str, Any] | None = None,
    ) -> None:
        x = vector(x0, "x0")
        n, m = len(x), max(np.size(side) for side in constraint_bounds)
        self.result: OptimizeResult | None = None
        self._handle = handle = Handle(n, m)
        weakref.finalize(self, handle.close)
        self._shapes: dict[str, tuple[int, ...]] = {
            "objective": (residuals,) if residuals else (),
            "constraints": (m,),
            "gradient": (residuals, n) if residuals else (n,),
            "jacobian": (m, n),
            "hessian": (n, n),
        }
        self._has_starts = "starts" in (options or {})
        for name, value in (options or {}).items():
            handle.set_option(name, value)
        handle.call("set_variable_bounds", *variable_bounds(bounds, n))
        sides = [spread(side, m, "constraint_bounds") for side in constraint_bounds]
        handle.call("set_constraint_bounds", *sides)
        handle.call("set_functions", flags_of(gives), residuals, None)
        for name, pattern in (patterns or {}).items():
            rows, columns = (np.array(each, np.intc, ndmin=1) for each in pattern)
            if rows.shape != columns.shape:
                raise ValueError(f"the pattern of {name} has unequal numbers of rows and columns")
            handle.call("set_pattern", flags_of([name]), rows.size, rows, columns)
            self._shapes[name] = (rows.size,)
        self._points = np.empty((int(handle.value("batch_size")), n))
        self._points[0] = x
        self._count = c_int(1)
        self._wanted = c_int(0)
        handle.run("begin", x, None)

    def __iter__(self) -> Iterator[Request]:
        return iter(self.ask, None)

    def ask(self) -> Request | None:
        """The next request, or None once the solve has ended."""
        if self.result is not None:
            return None
        handle = self._handle
        status = handle.run("next", byref(self._wanted), byref(self._count), self._points)
        if status != REQUEST:
            x = self._points[0].copy()
            self.result = result_of(handle, x, Status(status), np.asarray, self._has_starts)
            return None
        wanted = frozenset(name for name, flag in FLAGS.items() if self._wanted.value & flag)
        points = self._points[: self._count.value].copy()
        if "hessian" not in wanted:
            return Request(wanted, points)
        multipliers = handle.array("hessian_multipliers", handle.m)
        return Request(wanted, points, handle.value("objective_factor"), multipliers)

    def answer(self, **values: Any) -> None:
        """Takes the wanted quantities by their names, with a first axis for the points of a batch.

        Derivatives that come unasked save a later request. No values mean that there are none here.
        """
        flags = flags_of(values)
        missing = [name for name, flag in FLAGS.items() if self._wanted.value & flag & ~flags]
        if values and missing:
            raise ValueError(f"the answer lacks {' and '.join(missing)}")
        arrays = [
            np.array(shaped(values[name], (self._count.value, *shape), name), order="C")
            if name in values
            else None
            for name, shape in self._shapes.items()
        ]
        self._handle.call("answer", flags, *arrays)

    def solve(self, routine: Callable[[Request], Mapping[str, Any]]) -> OptimizeResult:
        """Runs the loop with one routine, which returns the arguments of `answer`."""
        for request in self:
            self.answer(**routine(request))
        return self.result

    def stop(self) -> OptimizeResult:
        """Ends the solve at the best point so far."""
        self._handle.call("stop")
        self.ask()
        return self.result

    def close(self) -> None:
        """Frees the library's memory and its evaluation file now, even in the middle of a solve."""
        self._handle.close()


def flags_of(names: Collection[str]) -> int:
    if isinstance(names, str):
        names = [names]
    if unknown := [name for name in names if name not in FLAGS]:
        raise ValueError(f"{unknown[0]!r} is none of the quantities {list(FLAGS)}")
    return sum(FLAGS[name] for name in set(names))
