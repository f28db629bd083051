"""weir.Problem: the point of a disc that is nearest to a target, as both change."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import LinearConstraint, NonlinearConstraint

import weir


@pytest.fixture
def problem():
    return weir.Problem(
        lambda x, target: np.sum((x - target) ** 2),
        [0, 0],
        ([3, 4],),
        jac=lambda x, target: 2 * (x - target),
        constraints=NonlinearConstraint(lambda x: x @ x, -np.inf, 1, jac=lambda x: 2 * x),
    )


def test_a_warm_solve_follows_new_data_and_bounds(problem):
    assert_allclose(problem.solve().x, [0.6, 0.8], atol=1e-7)
    assert problem.solve().nfev == 1
    problem.args = ([4, 3],)
    assert_allclose(problem.solve().x, [0.8, 0.6], atol=1e-7)
    problem.set_constraint_bounds(0, -np.inf, 4)
    assert_allclose(problem.solve().x, [1.6, 1.2], atol=1e-7)
    problem.set_bounds([(None, 0), (None, None)])
    assert_allclose(problem.solve().x, [0, 2], atol=1e-7)


def test_a_refused_change_leaves_the_problem_as_it_was(problem):
    with pytest.raises(weir.WeirError, match="above its upper bound"):
        problem.set_constraint_bounds(0, 2, 1)
    with pytest.raises(weir.WeirError, match="nearest is"):
        problem.set_options(max_itr=3)
    assert_allclose(problem.solve().x, [0.6, 0.8], atol=1e-7)


def test_a_problem_survives_an_exception(problem):
    with pytest.raises(ZeroDivisionError):
        problem.solve(callback=lambda state: 1 / 0)
    assert problem.solve().success
    problem.close()
    with pytest.raises(weir.WeirError):
        problem.solve()


def test_the_sensitivity_is_that_of_the_closed_form(problem):
    with pytest.raises(weir.WeirError, match="converged"):
        problem.sensitivity()
    problem.solve()
    change = problem.sensitivity(constraint_changes=[1])
    assert_allclose([*change.x, *change.v[0]], [0.3, 0.4, -2.5], atol=1e-6)
    assert change.status is weir.Status.OPTIMAL


def test_a_sensitivity_that_is_undefined_is_named():
    twice = LinearConstraint([[1, 1], [2, 2]], [1, 2], [1, 2])
    problem = weir.Problem(lambda x: x @ x, [0, 0], jac=lambda x: 2 * x, constraints=twice)
    problem.solve()
    with pytest.raises(weir.WeirError, match="depends on the other"):
        problem.sensitivity(constraint_changes=[[1, 0]])
    assert problem.sensitivity(constraint_changes=[[1, 2]]).status is weir.Status.NOT_UNIQUE


def test_a_fit_is_solved_again_with_new_data():
    fit = weir.Problem.from_residuals(lambda x, data: x[0] - data, [0], (np.array([1, 2, 6]),))
    fit.args = (np.array([2, 3, 7]),)
    result = fit.solve()
    assert_allclose([*result.x, *result.standard_errors], [4, (7 / 3) ** 0.5], rtol=1e-6)


@pytest.mark.parametrize("parameter", [0, 1e-3, 1e-7, -1e-9, 1e-14])
def test_a_small_parameter_has_its_sensitivity_from_values_alone(parameter):
    problem = weir.Problem(
        lambda x: (x[0] - x[1]) ** 2 + (x[0] - 1) ** 2,
        [0, parameter],
        bounds=[(None, None), (parameter, parameter)],
    )
    problem.solve()
    assert_allclose(problem.sensitivity(variable_changes=[0, 1]).x[0], 0.5, rtol=1e-3)
