"""A pytest plugin that makes SciPy's tests call weir.scipy_method, whatever method they name."""

import pytest
import scipy.optimize

import weir


@pytest.fixture(autouse=True)
def with_weir(request, monkeypatch):
    def minimize(fun, x0, args=(), method=None, *others, **keywords):
        result = scipy.optimize.minimize(fun, x0, args, weir.scipy_method, *others, **keywords)
        # Each of SciPy's methods has statuses of its own. In this one's, 0 is a limit, and 1 says
        # that the tolerance was met.
        if method == "trust-constr" and result.success:
            result.status = 1 if result.weir_status is weir.Status.OPTIMAL else None
        return result

    monkeypatch.setattr(request.module, "minimize", minimize)
