"""An optimization problem, built one variable and one constraint at a time."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

from expression import Expression, Operand, as_expression


class Bounds(NamedTuple):
    lower: float
    upper: float


class Constraint(NamedTuple):
    """The bounds are on the body without its constant, which has been moved into them."""

    body: Expression
    bounds: Bounds


@dataclass
class Model:
    start: list[float] = field(default_factory=list)
    bounds: list[Bounds] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)
    objective: Expression | None = None

    def variable(self, start: float = 0, lower: float = -inf, upper: float = inf) -> Expression:
        self.start.append(float(start))
        self.bounds.append(Bounds(float(lower), float(upper)))
        return Expression(linear={len(self.start) - 1: 1.0})

    def between(self, lower: float, value: Operand, upper: float) -> None:
        body = as_expression(value)
        bounds = Bounds(lower - body.constant, upper - body.constant)
        self.constraints.append(Constraint(body, bounds))

    def equal(self, left: Operand, right: Operand = 0.0) -> None:
        self.between(0, left - right, 0)

    def at_most(self, left: Operand, right: Operand) -> None:
        self.between(-inf, left - right, 0)

    def pin(self, variables: Iterable[Expression], values: Iterable[Operand | None]) -> None:
        """Adds an equation for each variable whose value is not None."""
        for variable, value in zip(variables, values, strict=True):
            if value is not None:
                self.equal(variable, value)

    def minimize(self, objective: Expression) -> "Model":
        self.objective = objective
        return self
