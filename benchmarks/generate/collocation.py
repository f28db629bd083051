"""Differential equations by Gauss collocation on n intervals.

Both families follow COPS 3.0 (Dolan, More and Munson), which also gives the measurements.
"""

from collections.abc import Callable, Sequence
from math import factorial

from expression import Expression, total
from model import Model

# The roots of Legendre's polynomials, on [0, 1].
THREE_GAUSS_POINTS = (0.11270166537926, 0.5, 0.88729833462074)
FOUR_GAUSS_POINTS = (0.06943184420297, 0.33000947820757, 0.66999052179243, 0.93056815579703)

# The times of the gas oil experiment, and the shares of oil and of gas that were measured at each.
# fmt: off
GASOIL_TIMES = [0.025 * k for k in range(11)] + [
    0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.65, 0.75, 0.85, 0.95]
OIL = [1, 0.8105, 0.6208, 0.5258, 0.4345, 0.3903, 0.3342, 0.3034, 0.2735, 0.2405, 0.2283,
       0.2071, 0.1669, 0.153, 0.1339, 0.1265, 0.12, 0.099, 0.087, 0.077, 0.069]
GAS = [0, 0.2, 0.2886, 0.301, 0.3215, 0.3123, 0.2716, 0.2551, 0.2258, 0.1959, 0.1789,
       0.1457, 0.1198, 0.0909, 0.0719, 0.0561, 0.046, 0.028, 0.019, 0.014, 0.01]
# fmt: on

State = Sequence[Expression]


class Piece:
    """The polynomial on one interval. A place on it is given as a share of its width."""

    def __init__(self, model: Model, width: float, guess: Sequence[float], degree: int) -> None:
        self.width = width
        self.guess = guess
        self.left = [model.variable(value) for value in guess]
        # The Taylor coefficients of the rate, by order and then by component.
        self.taylor = [[model.variable() for _ in guess] for _ in range(degree)]

    def state(self, share: float) -> State:
        weights = [self.width * share**k / factorial(k) for k in range(1, len(self.taylor) + 1)]
        return [left + change for left, change in zip(self.left, self.sums(weights), strict=True)]

    def rate(self, share: float) -> State:
        return self.sums([share**k / factorial(k) for k in range(len(self.taylor))])

    def sums(self, weights: Sequence[float]) -> State:
        return [
            total(weight * term for weight, term in zip(weights, component, strict=True))
            for component in zip(*self.taylor, strict=True)
        ]


def collocate(
    model: Model,
    pieces: Sequence[Piece],
    points: Sequence[float],
    dynamics: Callable[[State], State],
) -> None:
    """Makes the pieces join, and obey state' = dynamics(state) at the points of each."""
    for i, piece in enumerate(pieces):
        for share in points:
            values = [model.variable(value) for value in piece.guess]
            rates = [model.variable() for _ in piece.guess]
            state, slopes, wanted = piece.state(share), piece.rate(share), dynamics(values)
            for k, (value, rate) in enumerate(zip(values, rates, strict=True)):
                model.equal(value, state[k])
                model.equal(rate, slopes[k])
                model.equal(rate, wanted[k])
        if i + 1 < len(pieces):
            model.pin(pieces[i + 1].left, piece.state(1))


def state_at(pieces: Sequence[Piece], time: float) -> State:
    position = time / pieces[0].width
    i = min(len(pieces) - 1, int(position))
    return pieces[i].state(position - i)


def gasoil(n: int) -> Model:
    """Three rate constants of the catalytic cracking of gas oil are fitted to measurements."""
    model = Model()
    oil_to_gas, gas_loss, oil_loss = (model.variable(0, lower=0) for _ in range(3))
    measured = dict(zip(GASOIL_TIMES, zip(OIL, GAS, strict=True), strict=True))

    def next_measurement(now: float) -> Sequence[float]:
        return next(shares for time, shares in measured.items() if time >= now)

    def dynamics(state: State) -> State:
        oil, gas = state
        return -(oil_to_gas + oil_loss) * oil**2, oil_to_gas * oil**2 - gas_loss * gas

    width, points = GASOIL_TIMES[-1] / n, FOUR_GAUSS_POINTS
    pieces = [Piece(model, width, next_measurement(i * width), len(points)) for i in range(n)]
    collocate(model, pieces, points, dynamics)
    model.pin(pieces[0].left, (1, 0))
    squared_errors = (
        (computed - share) ** 2
        for time, shares in measured.items()
        for computed, share in zip(state_at(pieces, time), shares, strict=True)
    )
    return model.minimize(total(squared_errors))


def catalyst(n: int) -> Model:
    """Two catalysts are mixed along a reactor for the most product. The mix has a singular arc."""
    reverse_rate, inflow = 10, (1, 0)
    model = Model()

    def dynamics(state: State) -> State:
        feed, intermediate = state
        mix = model.variable(0, 0, 1)
        return (
            mix * (reverse_rate * intermediate - feed),
            mix * (feed - reverse_rate * intermediate) - (1 - mix) * intermediate,
        )

    points = THREE_GAUSS_POINTS
    pieces = [Piece(model, 1 / n, inflow, len(points)) for _ in range(n)]
    collocate(model, pieces, points, dynamics)
    model.pin(pieces[0].left, inflow)
    return model.minimize(total(state_at(pieces, 1)) - 1)
