"""Shape design, and problems whose matrices are dense in some part.

The cam, the electrons and the polygon follow COPS 3.0 (Dolan, More and Munson).
"""

import math
import random
from itertools import combinations, pairwise
from math import pi

from expression import Operand, cos, log, sin, total
from model import Model

ELECTRONS_SEED = 1
SCENARIOS_SEED = 2


def cam(n: int) -> Model:
    """The convex cam of largest area, by n radii. The inequalities are nearly dependent."""
    smallest, largest, steepest = 1, 2, 1.5
    angle = 2 * pi / (5 * (n + 1))  # The radii span a fifth of a turn.
    model = Model()
    radii = [model.variable((smallest + largest) / 2, smallest, largest) for _ in range(n)]
    outline: list[Operand] = [smallest, smallest, *radii, largest, radii[-1]]
    for (before, radius), (_, after) in pairwise(pairwise(outline)):
        model.at_most(2 * math.cos(angle) * before * after, before * radius + radius * after)
    for radius, after in pairwise(outline[1:-1]):
        model.between(-steepest * angle, after - radius, steepest * angle)
    return model.minimize(-pi / n * total(radii))


def electrons(n: int) -> Model:
    """n charges on a sphere, at least energy. The Hessian is dense, and the minima are many."""
    model, draws = Model(), random.Random(ELECTRONS_SEED)
    points = []
    for _ in range(n):
        azimuth, polar = draws.uniform(0, 2 * pi), draws.uniform(0, pi)
        radius = math.sin(polar)
        start = (math.cos(azimuth) * radius, math.sin(azimuth) * radius, math.cos(polar))
        point = [model.variable(coordinate) for coordinate in start]
        model.equal(total(coordinate**2 for coordinate in point), 1)
        points.append(point)
    squared_distances = (
        total((a - b) ** 2 for a, b in zip(first, second, strict=True))
        for first, second in combinations(points, 2)
    )
    return model.minimize(total(square**-0.5 for square in squared_distances))


def polygon(n: int) -> Model:
    """The largest polygon with n corners and diameter 1. Inequalities far outnumber variables."""
    model = Model()
    # A radius and an angle for each corner but the one at the origin.
    corners = [
        (
            model.variable(4 * i * (n + 1 - i) / (n + 1) ** 2, 0, 1),
            model.variable(pi * i / n, 0, pi),
        )
        for i in range(1, n)
    ]
    for (r, a), (s, b) in combinations(corners, 2):
        model.at_most(r**2 + s**2 - 2 * r * s * cos(a - b), 1)
    for (_, angle), (_, next_angle) in pairwise(corners):
        model.at_most(angle, next_angle)
    return model.minimize(-0.5 * total(r * s * sin(b - a) for (r, a), (s, b) in pairwise(corners)))


def scenarios(n: int) -> Model:
    """Plants are sized for n scenarios, each with flows of its own. The matrix is arrow-shaped."""
    plants, capacity_range, economy_of_scale = 20, (0.1, 20), 0.7
    demand_range, price_range, start_flow = (0.5, 2), (0.5, 1.5), 0.5
    # A demand is met by its own plant, and in part by the one before it and by a distant one.
    neighbour_share, distant_share, distance = 0.5, 0.1, 7
    model, draws = Model(), random.Random(SCENARIOS_SEED)
    capacities = [model.variable(1, *capacity_range) for _ in range(plants)]
    costs = [(1 + i / plants) * size**economy_of_scale for i, size in enumerate(capacities)]
    for _ in range(n):
        flows = [model.variable(start_flow, lower=0) for _ in range(plants)]
        for i, flow in enumerate(flows):
            model.at_most(flow, capacities[i])
            nearby = log(1 + flow) + neighbour_share * log(1 + flows[i - 1])
            model.at_most(
                draws.uniform(*demand_range), nearby + distant_share * flows[i - distance]
            )
            costs.append(draws.uniform(*price_range) / n * flow**2)
    return model.minimize(total(costs))


def minimax(n: int) -> Model:
    """The polynomial nearest to 1 / (1 + 4 t^2) + sin(2 t) in the largest error on [-1, 1].

    It is a linear program with ten variables and n rows, two for each of n / 2 equally spaced t.
    """
    degree, points = 8, n // 2
    model = Model()
    chebyshev_coefficients = [model.variable() for _ in range(degree + 1)]
    largest_error = model.variable()
    for i in range(points):
        t = 2 * i / (points - 1) - 1
        value = total(math.cos(k * math.acos(t)) * c for k, c in enumerate(chebyshev_coefficients))
        error = value - 1 / (1 + 4 * t * t) - math.sin(2 * t)
        model.at_most(error, largest_error)
        model.at_most(-largest_error, error)
    return model.minimize(largest_error)
