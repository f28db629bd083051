"""Random convex functions, each with its value and gradient at one point p.

Coefficients are multiples of 1/16, so sums and products of a few of them are exact. If there is a
ray, whose entries are 0 and +-1, no function that is drawn rises along it.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from math import exp, fsum, log
from random import Random

import expression
from expression import Expression, total

# Numbers are drawn on a grid with this many steps to 1.
GRID = 16

# The least and the most of each, as counts or as steps of the grid.
VARIABLES_IN_FORM = (2, 6)
SLOPE_STEPS = (2, 32)
CENTRE_STEPS = (-16, 16)
SQUARES_IN_ROW = (1, 4)
SQUARE_WEIGHT_STEPS = (1, 16)
EXPONENTIALS_IN_SUM = (2, 4)
ENTROPIES_IN_ROW = (1, 5)

SIGNS = (-1, 1)
# Levelling a form can cancel it. It is then drawn again, and in the end left at zero.
FORM_ATTEMPTS = 100

# The entries of a vector by variable; those left out are 0.
Sparse = dict[int, float]


@dataclass
class Function:
    expression: Expression = field(default_factory=Expression)
    value: float = 0.0
    gradient: Sparse = field(default_factory=dict)


Weighted = tuple[float, Function]


def on_grid(random: Random, steps: tuple[int, int]) -> float:
    return random.randint(*steps) / GRID


def combine(terms: Iterable[Weighted]) -> Function:
    terms = list(terms)
    gradient: Sparse = {}
    for weight, function in terms:
        for j, slope in function.gradient.items():
            gradient[j] = gradient.get(j, 0.0) + weight * slope
    return Function(
        total(function.expression * weight for weight, function in terms),
        fsum(weight * function.value for weight, function in terms),
        gradient,
    )


@dataclass
class Functions:
    """Draws functions of x. Each linear form in them is drawn with the `included` variables."""

    random: Random
    x: list[Expression]
    point: list[float]
    ray: Sparse
    positive: list[int]  # the variables that may stand under a logarithm

    def linear(self, slopes: Sparse) -> Function:
        slopes = {j: slope for j, slope in slopes.items() if slope}
        return Function(
            total(self.x[j] * slope for j, slope in slopes.items()),
            fsum(slope * self.point[j] for j, slope in slopes.items()),
            slopes,
        )

    def form(self, *included: int, is_level: bool = False) -> Function:
        """A sparse linear function that does not rise along the ray, or is level along it."""
        random, n = self.random, len(self.x)
        for _ in range(FORM_ATTEMPTS):
            chosen = random.sample(range(n), min(n, random.randint(*VARIABLES_IN_FORM)))
            slopes = {
                j: random.choice(SIGNS) * on_grid(random, SLOPE_STEPS)
                for j in sorted({*chosen, *included})
            }
            rise = sum(slope * self.ray.get(j, 0) for j, slope in slopes.items())
            if rise > 0 and not is_level:
                slopes = {j: -slope for j, slope in slopes.items()}
            elif rise and is_level:
                j = next(j for j in slopes if j in self.ray)
                slopes[j] -= rise * self.ray[j]
            if any(slopes.values()):
                break
        return self.linear(slopes)

    def centred(self, form: Function) -> Function:
        """The form, shifted so that its value at p is at most 1 in size."""
        value = on_grid(self.random, CENTRE_STEPS)
        return Function(form.expression + (value - form.value), value, form.gradient)

    def square(self, *included: int) -> Function:
        base = self.centred(self.form(*included, is_level=True))
        gradient = combine([(2 * base.value, base)]).gradient
        return Function(base.expression**2, base.value**2, gradient)

    def log_sum_exp(self, *included: int) -> Function:
        """The first exponent is level, so that the logarithm's argument does not vanish."""
        count = self.random.randint(*EXPONENTIALS_IN_SUM)
        exponents = [self.centred(self.form(*included, is_level=k == 0)) for k in range(count)]
        argument = fsum(exp(exponent.value) for exponent in exponents)
        return Function(
            expression.log(total(expression.exp(exponent.expression) for exponent in exponents)),
            log(argument),
            combine((exp(exponent.value) / argument, exponent) for exponent in exponents).gradient,
        )

    def entropy(self, j: int) -> Function:
        x, p = self.x[j], self.point[j]
        return Function(x * expression.log(x), p * log(p), {j: log(p) + 1})

    def form_with_squares(self) -> Function:
        terms = [(1.0, self.form())]
        for _ in range(self.random.randint(*SQUARES_IN_ROW)):
            terms.append((on_grid(self.random, SQUARE_WEIGHT_STEPS), self.square()))
        return combine(terms)

    def form_with_entropies(self) -> Function:
        count = min(len(self.positive), self.random.randint(*ENTROPIES_IN_ROW))
        entropies = [(1.0, self.entropy(j)) for j in self.random.sample(self.positive, count)]
        return combine([(1.0, self.form()), *entropies])
