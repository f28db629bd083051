"""Systems of equations and inequalities."""

import numpy as np
import pytest
import scipy.sparse
from numpy.testing import assert_allclose
from scipy.optimize import LinearConstraint, NonlinearConstraint

import weir


def curves(x, product=12):
    """A circle and a hyperbola, which meet in +-(3, 4) and +-(4, 3)."""
    return np.array([x @ x - 25, x[0] * x[1] - product])


def slopes(x, _product=12):
    return np.array([2 * x, x[::-1]])


@pytest.mark.parametrize("jac", [None, slopes, lambda x: scipy.sparse.csr_matrix(slopes(x))])
def test_a_square_system_has_its_root(jac):
    result = weir.root(curves, [2, 5], jac=jac, method="hybr")
    assert result.success
    assert_allclose(result.x, [3, 4], atol=1e-6)
    assert_allclose(result.fun, curves(result.x))
    assert (result.njev > 0) == (jac is not None)


def test_fun_may_return_the_jacobian_and_its_calls_are_counted():
    points = []

    def both(x, product):
        points.append(x)
        return curves(x, product), slopes(x)

    result = weir.root(both, [1, 6], args=(0,), jac=True)
    assert_allclose(result.x, [0, 5], atol=1e-6)
    assert result.nfev == len(points)


def test_the_callback_gets_the_point_and_its_values():
    seen = []
    result = weir.root(curves, [2, 5], callback=lambda x, f: seen.append((x, f)))
    assert len(seen) == result.nit > 0
    for x, values in seen:
        assert_allclose(values, curves(x), atol=1e-12)


def test_an_underdetermined_system_keeps_to_bounds_and_constraints():
    above = {"type": "ineq", "fun": lambda x: x[2] - 0.5}
    result = weir.root(lambda x: x @ x - 1, [2, 2, 1], bounds=[(0.3, 3)] * 3, constraints=above)
    assert result.success
    assert result.x @ result.x == pytest.approx(1)
    assert min(result.x) >= 0.3
    assert result.x[2] >= 0.5 - 1e-7
    assert_allclose(result.constr, [[result.x[2] - 0.5]])


def test_a_consistent_overdetermined_system_has_its_root():
    result = weir.root(lambda x: [*curves(x), x[1] - x[0] - 1], [2, 5])
    assert result.success
    assert_allclose(result.x, [3, 4], atol=1e-6)


def test_a_system_without_a_root_fails_and_its_fit_says_so():
    assert weir.root(lambda x: x**2 + 1, [1]).weir_status == weir.Status.INFEASIBLE
    fit = weir.least_squares(lambda x: x**2 + 1, [1])
    assert fit.success
    assert "(largest 1.00e+00): this is a best fit, not a root" in fit.message


def test_an_undefined_start_fails_with_nan_for_each_equation():
    result = weir.root(lambda _x: [np.nan, 0], [1, 1])
    assert not result.success
    assert_allclose(result.fun, [np.nan, np.nan])


def test_a_problem_without_an_objective_is_solved_again():
    def hessian(_x, v):
        return np.array([[2 * v[0], v[1]], [v[1], 2 * v[0]]])

    problem = weir.Problem(
        None, [2, 5], constraints=NonlinearConstraint(curves, 0, 0, slopes, hessian)
    )
    result = problem.solve()
    assert_allclose(result.x, [3, 4], atol=1e-6)
    assert (result.fun, result.nfev, result.njev) == (0, 0, 0)
    problem.set_constraint_bounds(0, [0, -12], [0, -12])
    assert_allclose(problem.solve().x, [0, 5], atol=1e-6)


def test_linear_equations_need_no_objective():
    rows = LinearConstraint([[1, 1], [1, -1]], [3, 1], [3, 1])
    assert_allclose(weir.Problem(None, [0, 0], constraints=rows).solve().x, [2, 1], atol=1e-8)


def test_a_problem_needs_an_objective_or_constraints():
    with pytest.raises(ValueError, match="no objective and no constraints"):
        weir.Problem(None, [0])


def test_a_gradient_needs_an_objective():
    with pytest.raises(ValueError, match="fun is None"):
        weir.Problem(None, [0], jac=slopes, constraints=LinearConstraint([1], 0, 0))


@pytest.mark.parametrize(
    ("fun", "start"),
    [(lambda x: np.tanh(1e9 * (x - 1)) + 2, 1), (lambda x: np.sin(x) - 1.5, 1.7e9)],
)
def test_a_jump_or_a_fast_wave_is_no_noise_that_hides_a_root(fun, start):
    assert not weir.root(fun, [start]).success


@pytest.mark.parametrize("matrix", [np.array, scipy.sparse.csr_matrix])
def test_a_newton_step_is_halved_where_the_jacobian_fails(matrix):
    points = []

    def jacobian(x):
        points.append(x[0])
        return matrix([[np.nan if len(points) == 2 else 3 * x[0] ** 2]])

    tried = []
    result = weir.root(lambda x: tried.append(x[0]) or x**3 - 8, [4], jac=jacobian)
    assert result.x == pytest.approx([2])
    assert pytest.approx(4 - 56 / 48 / 2) in tried
