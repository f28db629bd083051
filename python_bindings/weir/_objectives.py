"""What is minimized: a function, half a sum of squared residuals, or nothing."""

from collections.abc import Callable
from typing import Any, Protocol

import numpy as np
import scipy.sparse

from ._arrays import Vector, shaped, vector
from ._functions import APPROXIMATIONS, Function, Pair, derivative
from ._handle import Handle
from ._library import DENSE, WeirError
from ._matrices import Layout
from ._workers import Differenced

type Arguments = Callable[[], Any]


class Objective(Protocol):
    functions: list[Function]
    hessian: Function | None
    residual_count: int

    def differenced(self) -> Differenced | None:
        """None if no finite differences are needed."""

    def connect(self, handle: Handle) -> None:
        """Gives the handle its callbacks."""

    def describe(self, handle: Handle) -> dict[str, Any]:
        """Its entries of the result."""


class NoObjective:
    """f = 0, for a system of equations and inequalities."""

    residual_count = 0

    def __init__(self) -> None:
        self.functions: list[Function] = []
        self.hessian: Function | None = Function(
            lambda x: scipy.sparse.csr_matrix((len(x), len(x))), tuple
        )

    def differenced(self) -> Differenced | None:
        return None

    def connect(self, handle: Handle) -> None:
        if handle.m == 0:
            raise ValueError("there is no objective and no constraints, so nothing to solve")

    def describe(self, handle: Handle) -> dict[str, Any]:
        return {"fun": handle.objective()}


class Scalar:
    residual_count = 0

    def __init__(self, fun: Any, jac: Any, hess: Any, arguments: Arguments) -> None:
        function = Function(fun, arguments)
        self.functions = [function]
        self.value: Callable[[Vector], Any] = function
        self.gradient: Callable[[Vector], Any] | None = None
        self.hessian: Function | None = None
        self.wants_differences = isinstance(hess, str) and hess in APPROXIMATIONS
        if jac is True:
            pair = Pair(function)
            self.value, self.gradient = pair.value, pair.gradient
        elif given := derivative(jac, "jac"):
            self.gradient = Function(given, arguments)
        if given := derivative(hess, "hess"):
            self.hessian = Function(given, arguments)

    def values(self, x: Vector) -> Vector:
        return shaped(self.value(x), (), "the value of fun")

    def differenced(self) -> Differenced | None:
        return None if self.gradient else Differenced(self.values, self.functions)

    def connect(self, handle: Handle) -> None:

        def gradient(x: Vector) -> Vector:
            assert self.gradient is not None
            return shaped(self.gradient(x), x.shape, "the value of jac")

        handle.call(
            "set_objective",
            handle.scalar_callback("objective", self.values, 1),
            handle.scalar_callback("gradient", self.gradient and gradient, handle.n),
        )
        if self.wants_differences:
            handle.set_option("hessian_approximation", "finite-difference-values")

    def describe(self, handle: Handle) -> dict[str, Any]:
        return {"fun": handle.objective(), "jac": handle.array("gradient", handle.n)}


class Residuals:
    hessian: Function | None = None

    def __init__(self, fun: Any, jac: Any, sparsity: Any, arguments: Arguments, x: Vector) -> None:
        self.function = Function(fun, arguments)
        self.functions = [self.function]
        self.residual_count = len(vector(self.function.sample(x), "the value of fun"))
        self.jacobian: Function | None = None
        sample = None if sparsity is None else scipy.sparse.coo_matrix(sparsity)
        if given := derivative(jac, "jac"):
            self.jacobian = Function(given, arguments)
            self.functions.append(self.jacobian)
            sample = self.jacobian.sample(x)
        name = "the value of jac" if self.jacobian else "jac_sparsity"
        self.layout = Layout(name, (self.residual_count, len(x)), sample)

    def values(self, x: Vector) -> Vector:
        return shaped(self.function(x), (self.residual_count,), "the value of fun")

    def differenced(self) -> Differenced | None:
        return None if self.jacobian else Differenced(self.values, self.functions)

    def connect(self, handle: Handle) -> None:

        def jacobian(x: Vector) -> Vector:
            assert self.jacobian is not None
            return self.layout.values(self.jacobian(x))

        pattern = None if self.layout.keys is None else self.layout.positions()
        handle.call(
            "set_residuals",
            self.residual_count,
            handle.vector_callback("objective", self.values),
            handle.jacobian_callback("gradient", jacobian, pattern),
            DENSE if pattern is None else self.layout.size,
        )
        if self.jacobian is None:
            handle.set_option("gradient_approximation", "finite-difference-values")

    def describe(self, handle: Handle) -> dict[str, Any]:
        n = handle.n
        entries = {
            "cost": handle.objective(),
            "fun": handle.array("residuals", self.residual_count),
            "jac": self.layout.matrix(handle.array("residual_jacobian", self.layout.size)),
            "grad": handle.array("gradient", n),
            "standard_errors": None,
            "covariance": None,
        }
        try:
            entries["standard_errors"] = handle.array("standard_errors", n)
        except WeirError:  # There are too many variables.
            return entries
        entries["covariance"] = np.reshape(handle.array("covariance", n * n), (n, n))
        return entries
