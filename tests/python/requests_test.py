"""Workers, reverse communication and the evaluation file give the bits of a plain solve."""

import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.optimize import NonlinearConstraint, rosen, rosen_der, rosen_hess

import weir

START = [-1.2, 1.0, 0.5, 0.8]
BALL = NonlinearConstraint(np.linalg.norm, 0, 1.5)


class Recording:
    def __init__(self):
        self.sizes = []

    def __call__(self, task, points):
        self.sizes.append(len(points))
        return map(task, points)


def decay(p, t, *, data):
    return p[0] * np.exp(-p[1] * t) - data


def same(a, b):
    return a.success and np.array_equal(a.x, b.x) and a.nit == b.nit


@pytest.mark.parametrize("jac", [None, rosen_der])
def test_a_map_gets_the_points_of_a_gradient_together(jac):
    plain = weir.minimize(rosen, START, jac=jac, constraints=BALL)
    workers = Recording()
    spread = weir.minimize(rosen, START, jac=jac, constraints=BALL, options={"workers": workers})
    assert same(spread, plain)
    assert len(START) in workers.sizes
    assert spread.nfev == plain.nfev


def test_a_number_of_processes():
    assert same(weir.minimize(rosen, START, options={"workers": 2}), weir.minimize(rosen, START))


@pytest.mark.parametrize("loss", ["linear", "soft_l1"])
def test_a_fit_on_threads(loss):
    t = np.linspace(0, 2, 9)
    given = {"args": (t,), "kwargs": {"data": 3 * np.exp(-t / 2)}, "loss": loss}
    with ThreadPoolExecutor(3) as pool:
        spread = weir.least_squares(decay, [1, 1], workers=pool.map, **given)
    assert same(spread, weir.least_squares(decay, [1, 1], **given))
    assert spread.x == pytest.approx([3, 0.5])


def test_a_root_by_a_map():
    workers = Recording()
    result = weir.root(lambda x: x**3 - [1, 8], [3, 3], options={"workers": workers})
    assert result.x == pytest.approx([1, 2])
    assert workers.sizes


def test_a_local_dask_cluster():
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=2, **local) as cluster, cluster.get_client() as client:
        spread = weir.minimize(rosen, START[:2], options={"workers": client.map})
    assert same(spread, weir.minimize(rosen, START[:2]))


def test_a_workers_exception_reaches_the_caller():
    def failing(task, points):
        raise OSError("the queue is down")

    with pytest.raises(OSError, match="queue"):
        weir.minimize(rosen, START, options={"workers": failing})
    with pytest.raises(ValueError, match="pickled"):
        weir.minimize(lambda x: rosen(x), START, options={"workers": 2})
    with pytest.raises(ValueError, match="workers must be"):
        weir.minimize(rosen, START, options={"workers": 0})


def test_the_callers_loop_with_a_hessian():
    problem = weir.ReverseProblem(START, ["objective", "gradient", "hessian"])
    for request in problem:
        if "hessian" in request.wanted:
            problem.answer(hessian=request.objective_factor * rosen_hess(request.x))
        else:
            problem.answer(objective=rosen(request.x), gradient=rosen_der(request.x))
    assert same(problem.result, weir.minimize(rosen, START, jac=rosen_der, hess=rosen_hess))


def test_one_routine_with_batches():
    def routine(request):
        points = request.points
        return {
            "objective": [rosen(x) for x in points],
            "constraints": [np.linalg.norm(x) for x in points],
        }

    problem = weir.ReverseProblem(
        START, ["objective", "constraints"], constraint_bounds=(0, 1.5), options={"batch_size": 8}
    )
    assert same(problem.solve(routine), weir.minimize(rosen, START, constraints=BALL))


def test_a_sparse_jacobian_of_a_system():
    problem = weir.ReverseProblem(
        [3, 3],
        ["constraints", "jacobian"],
        constraint_bounds=([1, 8], [1, 8]),
        patterns={"jacobian": ([1, 0], [1, 0])},
    )
    result = problem.solve(lambda r: {"constraints": r.x**3, "jacobian": 3 * r.x[::-1] ** 2})
    assert result.x == pytest.approx([1, 2])


def test_mistakes_in_the_loop_change_nothing():
    problem = weir.ReverseProblem(START, ["objective", "gradient"])
    for request in problem:
        with pytest.raises(weir.WeirError, match="answer"):
            problem.ask()
        with pytest.raises(ValueError, match="lacks"):
            problem.answer(hessian=0)
        with pytest.raises(ValueError, match="shape"):
            problem.answer(objective=0, gradient=[0])
        problem.answer(objective=rosen(request.x), gradient=rosen_der(request.x))
    assert same(problem.result, weir.minimize(rosen, START, jac=rosen_der))


def test_the_loop_may_be_stopped_or_left():
    problem = weir.ReverseProblem(START, "objective")
    for _ in range(30):
        problem.answer(objective=rosen(problem.ask().x))
    result = problem.stop()
    assert result.weir_status == weir.Status.STOPPED
    assert result.fun == rosen(result.x) < rosen(START)
    left = weir.ReverseProblem(START, "objective")
    left.ask()
    left.close()


def test_a_dropped_loop_releases_its_file(tmp_path):
    options = {"evaluation_file": tmp_path / "answers"}
    for _ in range(2):
        assert list(weir.ReverseProblem(START, "objective", options=options).ask().x) == START


KILLED = """
import os, signal, sys
from scipy.optimize import rosen
import weir
calls = []
def fun(x):
    calls.append(x)
    if len(calls) > 40:
        os.kill(os.getpid(), signal.SIGKILL)
    return rosen(x)
weir.minimize(fun, [-1.2, 1.0, 0.5, 0.8], options={"evaluation_file": sys.argv[1]})
"""


def test_a_killed_solve_is_resumed(tmp_path):
    path = tmp_path / "answers"
    killed = subprocess.run([sys.executable, "-c", KILLED, path], check=False)
    assert killed.returncode == -signal.SIGKILL
    plain = weir.minimize(rosen, START)
    resumed = weir.minimize(rosen, START, options={"evaluation_file": path})
    assert same(resumed, plain)
    assert resumed.nfev == plain.nfev - 40
