"""Expressions in a model's variables, built with Python's operators.

The linear part is kept apart, as a .nl file wants it. Each nonlinear term is kept as its text in
the file's prefix notation: "o2" is an operator, "n1.5" a number and "v3" a variable, one a line.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass, field

# The operators' numbers in a .nl file.
PLUS = 0
TIMES = 2
DIVIDE = 3
POWER = 5
SQRT = 39
SIN = 41
LOG = 43
EXP = 44
COS = 46
SUM = 54


@dataclass(slots=True, eq=False)
class Expression:
    """constant + the sum of linear[j] x_j + the sum of the nonlinear terms."""

    constant: float = 0.0
    linear: dict[int, float] = field(default_factory=dict)
    terms: Sequence[str] = ()
    nonlinear_variables: Set[int] = frozenset()

    def __add__(self, other: Operand) -> Expression:
        return total((self, other))

    def __radd__(self, other: float) -> Expression:
        return self + other

    def __neg__(self) -> Expression:
        return self * -1.0

    def __sub__(self, other: Operand) -> Expression:
        return self + -other

    def __rsub__(self, other: float) -> Expression:
        return -self + other

    def __mul__(self, other: Operand) -> Expression:
        if isinstance(other, Expression):
            return apply(TIMES, self, other)
        linear = {j: coefficient * other for j, coefficient in self.linear.items()}
        terms = [product_text(other, sum_text(self.terms))] if self.terms else []
        return Expression(self.constant * other, linear, terms, self.nonlinear_variables)

    def __rmul__(self, other: float) -> Expression:
        return self * other

    def __truediv__(self, other: Operand) -> Expression:
        return apply(DIVIDE, self, other) if isinstance(other, Expression) else self * (1 / other)

    def __pow__(self, other: float) -> Expression:
        return apply(POWER, self, other)

    def text(self) -> str:
        """The whole expression in prefix notation, its linear part included."""
        linear = [
            f"v{j}\n" if coefficient == 1 else product_text(coefficient, f"v{j}\n")
            for j, coefficient in self.linear.items()
        ]
        constant = [number_text(self.constant)] if self.constant else []
        return sum_text([*linear, *self.terms, *constant])


Operand = Expression | float


def as_expression(value: Operand) -> Expression:
    return value if isinstance(value, Expression) else Expression(float(value))


def number_text(value: float) -> str:
    return f"n{value!r}\n"


def product_text(factor: float, text: str) -> str:
    return f"o{TIMES}\n{number_text(factor)}{text}"


def sum_text(terms: Sequence[str]) -> str:
    """The format's operator for a list of terms takes three or more."""
    match terms:
        case []:
            return number_text(0)
        case [only]:
            return only
        case [first, second]:
            return f"o{PLUS}\n{first}{second}"
    return f"o{SUM}\n{len(terms)}\n" + "".join(terms)


def total(items: Iterable[Operand]) -> Expression:
    """The sum, in linear time. Python's sum would copy every partial sum."""
    constant = 0.0
    linear: dict[int, float] = {}
    terms: list[str] = []
    variables: set[int] = set()
    for item in map(as_expression, items):
        constant += item.constant
        for j, coefficient in item.linear.items():
            linear[j] = linear.get(j, 0.0) + coefficient
        terms += item.terms
        variables |= item.nonlinear_variables
    return Expression(constant, linear, terms, variables)


def apply(operator: int, *operands: Operand) -> Expression:
    """One nonlinear term."""
    text = f"o{operator}\n"
    variables: set[int] = set()
    for operand in map(as_expression, operands):
        text += operand.text()
        variables.update(operand.nonlinear_variables, operand.linear)
    return Expression(terms=[text], nonlinear_variables=variables)


def sqrt(operand: Expression) -> Expression:
    return apply(SQRT, operand)


def sin(operand: Expression) -> Expression:
    return apply(SIN, operand)


def cos(operand: Expression) -> Expression:
    return apply(COS, operand)


def exp(operand: Expression) -> Expression:
    return apply(EXP, operand)


def log(operand: Expression) -> Expression:
    return apply(LOG, operand)
