"""What a solve has left in a handle, as SciPy's result."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from ._arrays import Vector
from ._handle import Handle
from ._library import Status, status_text

CONVERGED = (Status.OPTIMAL, Status.ACCEPTABLE, Status.NOISE_LIMITED)

# Arranges an array with an entry for each row as the caller has stated the constraints.
type Split = Callable[[Vector], Any]


def result_of(
    handle: Handle, x: Vector, status: Status, split: Split, has_starts: bool
) -> OptimizeResult:
    """It has `constr` and the multipliers only if some point could be evaluated."""
    cause = handle.last_error()
    result = OptimizeResult(
        x=x,
        fun=handle.objective(),
        success=status in CONVERGED,
        status=0 if status in CONVERGED else int(status),
        weir_status=status,
        message=status_text(status) + (f": {cause}" if cause else ""),
        nit=int(handle.value("iterations")),
        nfev=int(handle.value("objective_evaluations")),
        njev=int(handle.value("gradient_evaluations")),
        nhev=int(handle.value("hessian_evaluations")),
    )
    if not math.isnan(result.fun):
        result.update(describe_point(handle, split))
        if has_starts:
            count = int(handle.value("minima"))
            points = handle.array("minima_variables", count * handle.n).reshape(count, handle.n)
            result.update(xl=points, funl=handle.array("minima_objectives", count))
    if status is Status.INFEASIBLE:
        variables, rows = np.empty(handle.n), np.empty(handle.m)
        handle.call("get_conflict", variables, rows)
        result.update(bound_conflict=variables, constr_conflict=split(rows))
    return result


def describe_point(handle: Handle, split: Split) -> dict[str, Any]:
    values, multipliers = np.empty(handle.m), np.empty(handle.m)
    lower, upper = np.empty(handle.n), np.empty(handle.n)
    handle.call("get_constraints", values)
    handle.call("get_multipliers", multipliers, lower, upper)
    violation = handle.value("constraint_violation")
    return {
        "constr": split(values),
        "v": split(multipliers),
        "lower_multipliers": lower,
        "upper_multipliers": upper,
        "constr_violation": violation,
        "maxcv": violation,
        "optimality": handle.value("stationarity"),
    }
