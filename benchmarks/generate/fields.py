"""Problems on grids with n inner points in each of two or three directions.

The bearing and the surface follow COPS 3.0 (Dolan, More and Munson), and the others the elliptic
control problems of Maurer and Mittelmann.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from expression import Expression, Operand, exp, sqrt, total
from model import Bounds, Model

Grid = dict[tuple[int, int], Operand]
GridFunction = Callable[[int, int], Operand]


def grid(n: int, inside: GridFunction, edge: GridFunction) -> Grid:
    return {
        (i, j): inside(i, j) if 0 < i <= n and 0 < j <= n else edge(i, j)
        for i, j in product(range(n + 2), repeat=2)
    }


def triangles(n: int, values: Grid, hx: float, hy: float) -> Iterator[tuple[int, int, Operand]]:
    """For each half of a cell: the i of its right angle, its other i, and its squared gradient."""
    for step, corners in ((1, range(n + 1)), (-1, range(1, n + 2))):
        for i, j in product(corners, corners):
            slope_x = (values[i + step, j] - values[i, j]) / hx
            slope_y = (values[i, j + step] - values[i, j]) / hy
            yield i, i + step, slope_x**2 + slope_y**2


def bearing(n: int) -> Model:
    """The pressure in a journal bearing. It is a convex QP with bounds only."""
    eccentricity, length = 0.1, 20
    model, hx, hy = Model(), 2 * math.pi / (n + 1), length / (n + 1)
    pressure = grid(n, lambda i, _: model.variable(max(math.sin(i * hx), 0), lower=0), lambda *_: 0)
    cubed_gap = [(1 + eccentricity * math.cos(i * hx)) ** 3 for i in range(n + 2)]
    # Half a triangle's area, hx hy / 4, times the mean of the cubed gap at its three corners.
    energy = total(
        hx * hy / 12 * (2 * cubed_gap[i] + cubed_gap[other]) * squared_gradient
        for i, other, squared_gradient in triangles(n, pressure, hx, hy)
    )
    work = total(hx * hy * eccentricity * math.sin(i * hx) * p for (i, _), p in pressure.items())
    return model.minimize(energy - work)


def surface(n: int) -> Model:
    """The least surface over the unit square that spans two arches and clears a block."""
    block_half_width, block_height = 0.25, 1
    model, h = Model(), 1 / (n + 1)

    def arch(i: int, _: int) -> float:
        return 1 - (2 * i * h - 1) ** 2

    def height(i: int, j: int) -> Expression:
        is_over_block = max(abs(i * h - 0.5), abs(j * h - 0.5)) <= block_half_width
        return model.variable(arch(i, j), lower=block_height if is_over_block else 0)

    def root(value: Operand) -> Operand:
        return sqrt(value) if isinstance(value, Expression) else math.sqrt(value)

    pieces = triangles(n, grid(n, height, arch), h, h)
    return model.minimize(total(h * h / 2 * root(1 + squared) for _, _, squared in pieces))


@dataclass
class EllipticControl:
    """The control u steers the state y of -laplace(y) + reaction(y) = u towards a target.

    The domain is the unit square or cube, and y is 0 on its boundary.
    """

    reaction: Callable[[Expression], Expression]
    target: Callable[[Sequence[float]], float]
    control_cost: float
    control_bounds: Bounds
    largest_state: float

    def model(self, n: int, dimensions: int) -> Model:
        model, h = Model(), 1 / (n + 1)
        points = product(range(1, n + 1), repeat=dimensions)
        states = {point: model.variable(0, upper=self.largest_state) for point in points}
        costs = []
        for point, state in states.items():
            control = model.variable(sum(self.control_bounds) / 2, *self.control_bounds)
            around = total(states.get(neighbour, 0) for neighbour in neighbours(point))
            model.equal(2 * dimensions * state - around + h * h * (self.reaction(state) - control))
            miss = state - self.target([k * h for k in point])
            effort: Operand = self.control_cost * control**2 if self.control_cost else 0
            costs.append(h**dimensions / 2 * (miss**2 + effort))
        return model.minimize(total(costs))


def neighbours(point: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    for axis, step in product(range(len(point)), (-1, 1)):
        yield (*point[:axis], point[axis] + step, *point[axis + 1 :])


CUBIC = EllipticControl(
    reaction=lambda y: y**3 - y,
    target=lambda place: 1 + 2 * sum(t * (t - 1) for t in place),
    control_cost=1e-3,
    control_bounds=Bounds(1.5, 4.5),
    largest_state=0.185,
)
BANG_BANG = EllipticControl(
    reaction=lambda y: -exp(y),
    target=lambda place: math.prod(math.sin(2 * math.pi * t) for t in place),
    control_cost=0,
    control_bounds=Bounds(-5, 5),
    largest_state=0.11,
)


def cubic_2d(n: int) -> Model:
    """Elliptic control with a cubic reaction: Maurer and Mittelmann's first example."""
    return CUBIC.model(n, dimensions=2)


def cubic_3d(n: int) -> Model:
    """The same on a cube, where a factorization fills in far more."""
    return CUBIC.model(n, dimensions=3)


def bang_bang_2d(n: int) -> Model:
    """Elliptic control that costs nothing, so that the control is mostly at its bounds."""
    return BANG_BANG.model(n, dimensions=2)
