"""SciPy's three kinds of constraint, stacked into the one function g that the library takes."""

import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import scipy.optimize
import scipy.sparse

from ._arrays import Vector, real_array, spread, wrong_shape
from ._functions import Function, derivative
from ._handle import Pattern
from ._matrices import Layout, dense, sparse
from ._workers import Differenced


class Block:
    """The rows of one constraint."""

    def __init__(self, constraint: Any, name: str, x: Vector) -> None:
        self.name = name
        self._value_name = f"the value of {name}"
        self.is_linear = isinstance(constraint, scipy.optimize.LinearConstraint)
        self.hessian: Callable[..., Any] | None = None
        self.functions: list[Function] = []
        self.function: Callable[[Vector], Any]
        self.jacobian: Callable[[Vector], Any] | None = None
        if np.any(getattr(constraint, "keep_feasible", False)):
            message = f"{name}.keep_feasible is ignored: Weir's iterates keep only to the bounds"
            warnings.warn(message, scipy.optimize.OptimizeWarning, stacklevel=2)
        if self.is_linear:
            self._take_matrix(constraint.A, len(x))
            self.set_bounds(constraint.lb, constraint.ub)
        elif isinstance(constraint, scipy.optimize.NonlinearConstraint):
            sparsity = constraint.finite_diff_jac_sparsity
            self._take_function(constraint.fun, constraint.jac, (), sparsity, x)
            self.hessian = derivative(constraint.hess, f"{name}.hess")
            self.set_bounds(constraint.lb, constraint.ub)
        elif isinstance(constraint, Mapping):
            kind = str(constraint.get("type")).lower()
            if kind not in ("eq", "ineq") or not callable(constraint.get("fun")):
                raise ValueError(f"{name} needs a 'type' of 'eq' or 'ineq', and a callable 'fun'")
            arguments = constraint.get("args", ())
            self._take_function(constraint["fun"], constraint.get("jac"), arguments, None, x)
            self.set_bounds(0, 0 if kind == "eq" else np.inf)
        else:
            raise TypeError(
                f"{name} must be a LinearConstraint, a NonlinearConstraint or a dict, "
                f"not {type(constraint).__name__}"
            )

    def set_bounds(self, lower: Any, upper: Any) -> None:
        self.lower = spread(lower, self.size, f"{self.name}.lb")
        self.upper = spread(upper, self.size, f"{self.name}.ub")

    def values(self, x: Vector) -> Vector:
        values = real_array(self.function(x), self._value_name).ravel()
        if len(values) != self.size:
            raise wrong_shape(self._value_name, values.shape, (self.size,))
        return values

    def _take_matrix(self, matrix: Any, n: int) -> None:
        name = f"{self.name}.A"
        if scipy.sparse.issparse(matrix):
            self.size: int = matrix.shape[0]
            matrix = sparse(matrix, (self.size, n), name).tocsr()
        else:
            self.size = len(np.atleast_2d(matrix))
            matrix = dense(matrix, (self.size, n), name)
        self.layout = Layout(name, (self.size, n), matrix)
        self.function = matrix.dot
        self.jacobian = lambda x: matrix

    def _take_function(self, fun: Any, jac: Any, arguments: Any, sparsity: Any, x: Vector) -> None:
        self.function = function = Function(fun, lambda: arguments)
        self.functions.append(function)
        self.size = real_array(function.sample(x), self._value_name).size
        sample = None if sparsity is None else scipy.sparse.coo_matrix(sparsity)
        if given := derivative(jac, f"{self.name}.jac"):
            self.jacobian = jacobian = Function(given, lambda: arguments)
            self.functions.append(jacobian)
            sample = jacobian.sample(x)
        self.layout = Layout(f"the Jacobian of {self.name}", (self.size, len(x)), sample)


class Constraints:
    def __init__(self, constraints: Any, x: Vector) -> None:
        is_many = constraints is None or isinstance(constraints, list | tuple | np.ndarray)
        listed = ([] if constraints is None else constraints) if is_many else [constraints]
        self.blocks = [
            each if isinstance(each, Block) else Block(each, f"constraints[{k}]", x)
            for k, each in enumerate(listed)
        ]
        self.size = 0
        self.rows: list[slice] = []
        for block in self.blocks:
            self.rows.append(slice(self.size, self.size + block.size))
            self.size += block.size
        self.has_jacobian = all(block.jacobian for block in self.blocks)
        self.has_hessian = all(block.is_linear or block.hessian for block in self.blocks)

    def stack(self, parts: list[Vector]) -> Vector:
        if len(parts) == 1:
            return parts[0]
        return np.concatenate(parts) if parts else np.empty(0)

    def split(self, stacked: Vector) -> list[Vector]:
        return [stacked[rows] for rows in self.rows]

    def bounds(self) -> tuple[Vector, Vector]:
        return (
            self.stack([block.lower for block in self.blocks]),
            self.stack([block.upper for block in self.blocks]),
        )

    def linear_flags(self) -> Any:
        flags = np.empty(self.size, np.intc)
        for block, rows in zip(self.blocks, self.rows, strict=True):
            flags[rows] = block.is_linear
        return flags

    def differenced(self) -> Differenced | None:
        """None if no finite differences are needed."""
        functions = [block.functions[0] for block in self.blocks if block.functions]
        return None if self.has_jacobian else Differenced(self.values, functions)

    def pattern(self) -> Pattern | None:
        """None if the Jacobian is dense."""
        if all(block.layout.keys is None for block in self.blocks):
            return None
        parts = [block.layout.positions() for block in self.blocks]
        rows = [own + place.start for (own, _), place in zip(parts, self.rows, strict=True)]
        return np.concatenate(rows), np.concatenate([columns for _, columns in parts])

    def values(self, x: Vector) -> Vector:
        return self.stack([block.values(x.copy()) for block in self.blocks])

    def jacobian(self, x: Vector) -> Vector:
        return self.stack(
            [
                block.layout.values(block.jacobian(x.copy()))
                for block in self.blocks
                if block.jacobian
            ]
        )

    def hessians(self, x: Vector, multipliers: Vector) -> list[tuple[str, Any]]:
        return [
            (f"the Hessian of {block.name}", block.hessian(x.copy(), multipliers[rows]))
            for block, rows in zip(self.blocks, self.rows, strict=True)
            if block.hessian
        ]
