"""weir.least_squares, against linear algebra and against SciPy."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from numpy.testing import assert_allclose

import weir


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("form", ["dense", "sparse", "pattern", "none"])
def test_a_linear_fit_has_the_textbook_solution_and_covariance(seed, form):
    random = np.random.default_rng(seed)
    matrix = random.normal(size=(30, 4)) * (random.random((30, 4)) < 0.5)
    data = random.normal(size=30)
    slopes = {
        "dense": {"jac": lambda x, b, a: a},
        "sparse": {"jac": lambda x, b, a: scipy.sparse.csc_matrix(a)},
        "pattern": {"jac_sparsity": matrix != 0},
        "none": {},
    }[form]
    fit = weir.least_squares(
        lambda x, b, a: a @ x - b, np.zeros(4), args=(data,), kwargs={"a": matrix}, **slopes
    )
    solution, (squares,), *_ = np.linalg.lstsq(matrix, data, rcond=None)
    assert fit.success and fit.status > 0
    assert_allclose(fit.x, solution, atol=1e-7)
    assert_allclose(fit.cost, squares / 2)
    assert_allclose(fit.fun, matrix @ solution - data, atol=1e-6)
    assert_allclose(scipy.sparse.csr_matrix(fit.jac).toarray(), matrix, atol=1e-5)
    assert_allclose(fit.covariance, squares / 26 * np.linalg.inv(matrix.T @ matrix), atol=1e-6)


TIMES = np.linspace(0, 4, 20)
DATA = 3 * np.exp(-TIMES) + 0.05 * np.sin(9 * TIMES) + 2 * (np.arange(20) == 7)


def decay(x):
    return x[0] * np.exp(-x[1] * TIMES) - DATA


def decay_jacobian(x):
    return np.transpose([np.exp(-x[1] * TIMES), -x[0] * TIMES * np.exp(-x[1] * TIMES)])


@pytest.mark.parametrize("loss", ["linear", "soft_l1", "huber", "cauchy", "arctan"])
@pytest.mark.parametrize("jac", [decay_jacobian, "2-point"])
def test_each_loss_agrees_with_scipy_under_bounds(loss, jac):
    arguments = {"jac": jac, "bounds": (0, [2.9, np.inf]), "loss": loss, "f_scale": 0.3}
    ours = weir.least_squares(decay, [2, 2], **arguments)
    theirs = scipy.optimize.least_squares(decay, [2, 2], ftol=1e-14, xtol=1e-14, **arguments)
    for name in ("x", "cost", "fun", "active_mask"):
        assert_allclose(ours[name], theirs[name], atol=1e-5)


def test_a_constraint_is_met():
    tied = scipy.optimize.LinearConstraint([[1, 1]], 1, 1)
    fit = weir.least_squares(lambda x: x - [3, 4], [0, 0], constraints=tied)
    assert_allclose([*fit.x, *fit.v[0]], [0, 1, 3], atol=1e-6)


def test_bad_data_and_models_are_named():
    with pytest.raises(ValueError, match="NaN for residual 1"):
        weir.least_squares(lambda x: x - [1, np.nan], [0, 0])
    flat = weir.least_squares(lambda x: x[0] - DATA, [0, 0])
    assert "do not determine variable 1" in flat.message and flat.standard_errors[1] == np.inf
    assert weir.least_squares(decay, [2, 2], max_nfev=8).status == 0


def test_the_example_recovers_its_parameters_and_draws(tmp_path):
    example = Path(__file__).parents[2] / "python_bindings/examples/fit_and_plot.py"
    picture = tmp_path / "fit.png"
    output = subprocess.check_output([sys.executable, example, picture], text=True)
    found = np.array(re.findall(r"(\S+) \+- (\S+)", output), float)
    assert np.all(np.abs(found[:, 0] - [2, 0.3, 2.5]) < 4 * found[:, 1])
    assert picture.read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(("first", "spacing"), [(2460000, 0.01), (1e8, 1), (1.7e9, 1)])
@pytest.mark.parametrize("start", [(1, 0), (0, 0), (1, 1)])
def test_a_line_through_dates_has_the_slope_of_the_centred_fit(first, spacing, start):
    k = np.arange(40)
    matrix = np.c_[first + spacing * k, np.ones(40)]
    data = 3 + 0.5 * k + 0.1 * np.sin(7 * k)
    fit = weir.least_squares(lambda p: matrix @ p - data, start, lambda p: matrix)
    assert fit.success
    assert_allclose(fit.x[0], np.polyfit(k, data, 1)[0] / spacing, rtol=1e-5)


def test_a_narrow_peak_at_a_date_is_found_from_values_alone():
    days = 2460000 + 0.1 * np.arange(40)

    def peak(p):
        return p[0] * np.exp(-(((days - p[1]) / p[2]) ** 2) / 2)

    truth = [2, 2460002, 0.4]
    fit = weir.least_squares(lambda p: peak(p) - peak(truth), [1, 2460001.8, 0.3])
    assert_allclose(fit.x, truth, rtol=0, atol=1e-5)


def test_a_robust_error_is_the_scatter_of_the_estimate_whatever_the_outliers():
    t = np.linspace(-1, 1, 60)
    random = np.random.default_rng(0)
    fits = []
    for _ in range(60):
        data = t + random.normal(0, 0.1, 60) + random.normal(0, 30, 60) * (random.random(60) < 0.1)
        fits.append(
            weir.least_squares(
                lambda p, y: p[0] * t + p[1] - y, [1, 0], loss="huber", f_scale=0.15, args=(data,)
            )
        )
    reported = np.median([fit.standard_errors[0] for fit in fits])
    assert_allclose(reported, np.std([fit.x[0] for fit in fits]), rtol=0.3)
