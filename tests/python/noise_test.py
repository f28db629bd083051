"""Rough values and slopes of a convex function whose minimum is known, from many starts."""

import numpy as np
import pytest

import weir

CENTRE = np.array([1, -2, 0.5, 3])
# The point of the ball of radius 2 that is nearest to the centre.
NEAREST = 2 * CENTRE / np.linalg.norm(CENTRE)


def bowl(x):
    return 1 + np.cosh(np.linalg.norm(x - CENTRE))


def slope(x):
    distance = np.linalg.norm(x - CENTRE)
    return np.sinh(distance) / distance * (x - CENTRE)


def six_digits(value):
    return float(f"{value:.6g}")


@pytest.fixture(params=range(20))
def random(request):
    return np.random.default_rng(request.param)


def test_noise_that_does_not_fall_with_the_values_is_followed(random):
    deviation = 1e-3
    result = weir.minimize(lambda x: bowl(x) + random.normal(0, deviation), random.normal(size=4))
    assert result.success
    assert bowl(result.x) < bowl(CENTRE) + 20 * deviation


def test_a_coarse_objective_still_ends_on_a_fine_constraint(random):
    ball = {"type": "ineq", "fun": lambda x: six_digits(4 - x @ x)}
    result = weir.minimize(
        lambda x: six_digits(1000 + bowl(x)), random.normal(size=4), constraints=ball
    )
    assert result.success
    assert bowl(result.x) < bowl(NEAREST) + 0.05


def test_a_rough_gradient_serves_beside_a_differenced_constraint(random):
    result = weir.minimize(
        bowl,
        random.normal(size=4),
        jac=lambda x: slope(x) * random.normal(1, 1e-4, 4),
        constraints={"type": "ineq", "fun": lambda x: 4 - x @ x},
    )
    assert result.success
    assert bowl(result.x) == pytest.approx(bowl(NEAREST), abs=1e-5)


def test_a_wrong_sign_is_not_taken_for_noise(random):
    result = weir.minimize(bowl, random.normal(size=4), jac=lambda x: slope(x) * [1, 1, -1, 1])
    assert not result.success or bowl(result.x) == pytest.approx(bowl(CENTRE))
