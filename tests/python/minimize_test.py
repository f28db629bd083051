"""weir.minimize, on problems with closed forms or published solutions."""

import signal
import threading
from typing import TYPE_CHECKING

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from numpy.testing import assert_allclose
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, rosen, rosen_der

import weir

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult


def distance(x, target=(3, 4)):
    return np.sum((x - target) ** 2)


def slope(x, target=(3, 4)):
    return 2 * (x - target)


DISCS = {
    "dict": {"type": "ineq", "fun": lambda x, r: r - x @ x, "args": (1,)},
    "dict with jac": [{"type": "ineq", "fun": lambda x: 1 - x @ x, "jac": lambda x: -2 * x}],
    "class": NonlinearConstraint(lambda x: -x @ x, -1, np.inf),
    "sparse": NonlinearConstraint(
        lambda x: -x @ x,
        -1,
        np.inf,
        jac=lambda x: scipy.sparse.csr_matrix(-2 * x),
        hess=lambda x, v: -2 * v[0] * scipy.sparse.eye(2),
    ),
}
DERIVATIVES = {
    "none": {"fun": distance},
    "named": {"fun": distance, "jac": "3-point", "hess": scipy.optimize.BFGS()},
    "pair": {"fun": lambda x: (distance(x), slope(x)), "jac": True, "hess": "2-point"},
    "dense": {"fun": distance, "jac": slope, "hess": lambda x: [[2, 0], [0, 2]]},
    "sparse": {"fun": distance, "jac": slope, "hess": lambda x: 2 * scipy.sparse.eye(2)},
}


def through_scipy(**arguments):
    return scipy.optimize.minimize(method=weir.scipy_method, **arguments)


@pytest.mark.parametrize("minimize", [weir.minimize, through_scipy])
@pytest.mark.parametrize("disc", DISCS)
@pytest.mark.parametrize("derivatives", DERIVATIVES)
def test_each_way_of_stating_a_problem_gives_its_solution(minimize, disc, derivatives):
    result = minimize(x0=[0, 0], constraints=DISCS[disc], **DERIVATIVES[derivatives])
    assert result.success and result.status == 0
    assert_allclose([*result.x, result.fun, *result.jac], [0.6, 0.8, 16, -4.8, -6.4], atol=1e-6)
    assert_allclose(result.v[0], [-4], atol=1e-5)
    assert result.constr_violation < 1e-7


@pytest.mark.parametrize("bounds", [[(None, 1), (5, None)], Bounds([-np.inf, 5], [1, np.inf])])
def test_bounds_have_multipliers(bounds):
    result = weir.minimize(distance, [0, 0], jac=slope, bounds=bounds)
    assert_allclose(result.x, [1, 5])
    assert_allclose([result.lower_multipliers, result.upper_multipliers], [[0, 2], [4, 0]])


@pytest.mark.parametrize("kind", [np.array, scipy.sparse.csr_matrix])
def test_linear_and_nonlinear_constraints_are_stacked_in_order(kind):
    rows = [LinearConstraint(kind([[1, -1], [1, 0]]), [0, -9], [0, 9]), DISCS["class"]]
    result = weir.minimize(distance, [0, 1], constraints=rows)
    assert_allclose(result.x, [0.5**0.5] * 2, atol=1e-7)
    assert_allclose(result.v[0], [-1, 0], atol=1e-5)
    assert_allclose(result.constr[1], [-1], atol=1e-7)


def test_a_large_sparse_pattern_may_grow_during_the_solve():
    n = 500
    products = NonlinearConstraint(
        lambda x: x[::2] * x[1::2],
        -np.inf,
        1,
        jac=lambda x: scipy.sparse.csr_matrix(
            (x.reshape(-1, 2)[:, ::-1].ravel(), np.arange(n), np.arange(0, n + 1, 2))
        ).multiply(np.ones(n) * (x != 0)),
    )
    result = weir.minimize(distance, np.zeros(n), (1.5,), jac=slope, constraints=products)
    assert_allclose(result.x, 1, atol=1e-6)


@pytest.mark.parametrize(
    "x0", [[0, 0], (0.0, 0.0), np.zeros(2, np.float32), np.zeros(6)[::3], np.zeros(2, np.int8)]
)
def test_any_real_array_serves_and_is_left_alone(x0):
    def strided(x):
        return np.repeat(slope(x), 2)[::2]

    assert_allclose(weir.minimize(distance, x0, jac=strided).x, [3, 4])
    assert not np.any(x0)


@pytest.mark.parametrize(
    "arguments, words",
    [
        ({"jac": lambda x: [1, 2, 3]}, r"jac has shape \(3,\), but must have shape \(2,\)"),
        ({"fun": lambda x: x}, r"fun has shape \(2,\), but must have shape \(\)"),
        ({"fun": lambda x: None}, "fun must consist of real numbers"),
        ({"fun": lambda x: 1j}, "fun must consist of real numbers"),
        ({"x0": [[1, 2], [3, 4]]}, r"x0 has shape \(2, 2\)"),
        ({"x0": [1, np.nan]}, "x0 must"),
        ({"bounds": [(0, 1)] * 3}, r"bounds has shape \(3, 2\), but must have shape \(2, 2\)"),
        ({"bounds": [(0, 1), (2, 1)]}, "variable 1 has its lower bound 2 above"),
        ({"constraints": LinearConstraint([[1, 2, 3]], 0, 1)}, r"\[0\].A has shape \(1, 3\)"),
        ({"constraints": {"type": "le", "fun": sum}}, "needs a 'type'"),
        ({"hess": lambda x: np.eye(3)}, r"hess has shape \(3, 3\), but must have shape \(2, 2\)"),
        ({"jac": True}, "must return a pair"),
        ({"method": "simplex"}, "takes one of"),
        ({"options": {"maxiter": -1}}, "max_iter"),
    ],
)
def test_a_mistake_is_named(arguments, words):
    with pytest.raises(ValueError, match=words):
        weir.minimize(**{"fun": distance, "x0": [0, 0], **arguments})


def test_options_are_scipys_or_weirs(capsys):
    with pytest.warns(scipy.optimize.OptimizeWarning, match="Unknown solver options: colour"):
        result = weir.minimize(
            rosen, [-1, 1], method="SLSQP", options={"maxiter": 3, "disp": True, "colour": 1}
        )
    assert (result.nit, result.success) == (3, False)
    assert result.weir_status is weir.Status.ITERATION_LIMIT
    assert "iteration limit" in capsys.readouterr().out


def test_nfev_counts_every_call():
    calls = []
    result = weir.minimize(lambda x: calls.append(x) or rosen(x), [-1, 1])
    assert result.nfev == len(calls)


def test_several_starts_list_himmelblaus_minima():
    def himmelblau(x):
        return (x[0] ** 2 + x[1] - 11) ** 2 + (x[0] + x[1] ** 2 - 7) ** 2

    result = weir.minimize(himmelblau, [0, 0], bounds=[(-5, 5)] * 2, options={"starts": 20})
    published = [[-3.779310, -3.283186], [-2.805118, 3.131312], [3, 2], [3.584428, -1.848126]]
    assert_allclose(sorted(result.xl.tolist()), published, atol=1e-5)


def test_each_form_of_callback_sees_the_iterates_and_can_stop():
    points = []
    result = weir.minimize(rosen, [-1, 1], jac=rosen_der, callback=points.append)
    assert len(points) == result.nit
    assert_allclose(points[-1], [1, 1])

    def stop_at_two(intermediate_result):
        assert intermediate_result.fun == rosen(intermediate_result.x)
        if intermediate_result.nit == 2:
            raise StopIteration

    for callback in (stop_at_two, lambda x, state: state.nit == 2):
        result = weir.minimize(rosen, [-1, 1], jac=rosen_der, callback=callback)
        assert (result.nit, result.status, result.success) == (2, 99, False)


def test_a_callback_may_be_annotated_with_a_type_that_only_a_checker_imports():
    counts = []

    def count(intermediate_result: OptimizeResult) -> None:
        counts.append(intermediate_result.nit)

    assert weir.minimize(rosen, [-1, 1], callback=count).nit == counts[-1]


def test_a_constraint_and_the_options_may_be_frozen():
    line = frozendict(type="eq", fun=lambda x: x[0] + x[1] - 2)
    result = weir.minimize(lambda x: x @ x, [0, 0], constraints=line, options=frozendict(tol=1e-7))
    assert_allclose(result.x, [1, 1], atol=1e-6)


@pytest.mark.parametrize("kind", [KeyError, SystemExit, StopIteration])
def test_an_exception_comes_back_as_itself_and_ends_the_calls(kind):
    error = kind("mine")
    calls = []

    def failing(x):
        calls.append(x)
        if len(calls) == 5:
            raise error
        return rosen(x)

    with pytest.raises(kind) as caught:
        weir.minimize(failing, [-1, 1])
    assert caught.value is error and len(calls) == 5


@pytest.mark.parametrize("delay", [0.01, 0.023, 0.05, 0.071])
def test_ctrl_c_comes_back_as_itself(delay):
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(delay, signal.raise_signal, [signal.SIGINT])
    endless = {"starts": 10**6, "max_iter": 10**9}
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        weir.minimize(rosen, np.zeros(60), jac=rosen_der, options=endless)
    assert signal.signal(signal.SIGINT, handler) is signal.default_int_handler


def test_threads_and_nested_solves_are_independent():
    results = {}

    def solve(k):
        def outer(y):
            return weir.minimize(distance, [0, 0], jac=slope, bounds=[(y[0], y[0])] * 2).fun

        results[k] = weir.minimize(outer, [k]).x[0]

    threads = [threading.Thread(target=solve, args=[k]) for k in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert_allclose([results[k] for k in range(4)], 3.5, atol=1e-6)


def test_failures_are_results():
    conflict = weir.minimize(
        distance, [0, 0], constraints=LinearConstraint(np.ones((2, 2)), [0, 2], [1, 3])
    )
    assert conflict.weir_status is weir.Status.INFEASIBLE and "conflict" in conflict.message
    assert np.allclose(conflict.constr_conflict, [[1, -1]]) and not conflict.bound_conflict.any()
    undefined = weir.minimize(lambda x: np.nan, [1])
    assert not undefined.success and "NaN" in undefined.message


def test_a_large_constant_hides_no_lower_minimum():
    result = weir.minimize(
        lambda x: 1e6 + (x[0] ** 2 - 1) ** 2 + 0.3 * x[0],
        [1],
        jac=lambda x: 4 * x * (x**2 - 1) + 0.3,
        options={"starts": 10},
    )
    assert_allclose(result.x, [np.roots([4, 0, -4, 0.3]).min()], rtol=1e-6)
    assert result.fun == result.funl[0]


def test_an_exception_in_writing_the_log_comes_back(monkeypatch):
    monkeypatch.setattr("sys.stdout", object())
    with pytest.raises(AttributeError):
        weir.minimize(distance, [0, 0], options={"disp": True})


def test_keep_feasible_draws_a_warning():
    constraint = LinearConstraint([1, 1], 0, 1, keep_feasible=True)
    with pytest.warns(scipy.optimize.OptimizeWarning, match="keep_feasible"):
        weir.minimize(distance, [0, 0], constraints=constraint)


@pytest.mark.parametrize("method", ["filter-sqp", "interior-point"])
def test_a_singular_minimum_takes_fewer_steps_than_newtons_method(method):
    result = weir.minimize(
        lambda x: (x[0] - 3) ** 4,
        [4],
        method=method,
        jac=lambda x: 4 * (x - 3) ** 3,
        hess=lambda x: [12 * (x - 3) ** 2],
    )
    error = abs(result.x[0] - 3)
    assert result.success
    assert error < 1e-2
    # Each of Newton's steps leaves two thirds of the error.
    assert error < (2 / 3) ** (2 * result.nit)
