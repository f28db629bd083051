"""`scipy.optimize.minimize`, with Weir behind it."""

import inspect
import warnings
from annotationlib import Format
from collections.abc import Callable, Mapping
from contextlib import closing
from typing import Any

from scipy.optimize import OptimizeResult, OptimizeWarning

from ._library import option_values
from ._problem import Problem

SCIPY_METHODS = """bfgs cg cobyla cobyqa dogleg l-bfgs-b nelder-mead newton-cg powell slsqp tnc
    trust-constr trust-exact trust-krylov trust-ncg""".split()
# SciPy's options that have one of the same meaning in Weir.
RENAMED_OPTIONS = {
    "gtol": "tol",
    "maxfev": "max_evaluations",
    "maxfun": "max_evaluations",
    "maxiter": "max_iter",
}
PRINTING_OPTIONS = ("disp", "verbose")
# Those that tune SciPy's own algorithms.
IGNORED_OPTIONS = """barrier_tol catol eps factorization_method fatol finite_diff_rel_step ftol
    initial_barrier_parameter initial_barrier_tolerance initial_constr_penalty initial_tr_radius
    iprint maxcor maxls rhobeg sparse_jacobian xatol xtol""".split()


def weir_options(options: Mapping[str, Any]) -> dict[str, Any]:
    """Warns of names that neither Weir nor SciPy has, as SciPy does."""
    translated: dict[str, Any] = {}
    unknown = []
    for name, value in options.items():
        if value is None or name in IGNORED_OPTIONS:
            continue
        if name in PRINTING_OPTIONS:
            translated["print_level"] = max(int(bool(value)), translated.get("print_level", 0))
        elif name in (*RENAMED_OPTIONS, "workers") or option_values(name) is not None:
            translated[RENAMED_OPTIONS.get(name, name)] = value
        else:
            unknown.append(name)
    if unknown:
        warnings.warn(
            f"Unknown solver options: {', '.join(unknown)}", OptimizeWarning, stacklevel=3
        )
    return translated


def adapted(callback: Callable[..., Any]) -> Callable[[OptimizeResult], Any]:
    """SciPy tells the three forms of a callback apart by their parameters."""
    try:
        # The annotations may name types that are imported only for a type checker.
        parameters = inspect.signature(callback, annotation_format=Format.FORWARDREF).parameters
    except ValueError:
        return lambda state: callback(state.x)
    if set(parameters) == {"intermediate_result"}:
        return lambda state: callback(intermediate_result=state)
    required = [
        each
        for each in parameters.values()
        if each.default is each.empty and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]
    if len(required) < 2:
        return lambda state: callback(state.x)

    def with_state(state: OptimizeResult) -> None:
        if callback(state.x, state):
            raise StopIteration

    return with_state


def minimize(
    fun: Callable[..., Any],
    x0: Any,
    args: Any = (),
    method: str | None = None,
    jac: Any = None,
    hess: Any = None,
    hessp: Any = None,
    bounds: Any = None,
    constraints: Any = (),
    tol: float | None = None,
    callback: Callable[..., Any] | None = None,
    options: Mapping[str, Any] | None = None,
) -> OptimizeResult:
    """Minimizes `fun` from `x0`, with the arguments and the result of `scipy.optimize.minimize`.

    `method` is one of Weir's; the name of one of SciPy's leaves the choice to Weir. `options` may
    have Weir's own, such as `starts`, beside `maxiter` and `disp`. `hessp` is not used. The
    option `workers`, a number of processes or a function like `map`, spreads finite differences.

    The result also has the multipliers: `v`, with an array for each constraint, and
    `lower_multipliers` and `upper_multipliers` for the bounds. They satisfy
    `grad f + J' v - lower_multipliers + upper_multipliers = 0`. `weir_status` is a `Status`.
    If that is `INFEASIBLE`, `constr_conflict` and `bound_conflict` are not zero for a small set of
    rows and bounds that cannot hold together.
    """
    chosen: dict[str, Any] = {} if tol is None else {"tol": tol}
    settings = {**chosen, **weir_options(options or {})}
    if method is not None and method.lower() not in SCIPY_METHODS:
        settings["method"] = method
    problem = Problem(
        fun, x0, args, jac=jac, hess=hess, bounds=bounds, constraints=constraints, options=settings
    )
    with closing(problem):
        return problem.solve(callback=callback and adapted(callback))


def scipy_method(
    fun: Callable[..., Any],
    x0: Any,
    args: Any = (),
    jac: Any = None,
    hess: Any = None,
    hessp: Any = None,
    bounds: Any = None,
    constraints: Any = (),
    callback: Callable[..., Any] | None = None,
    **options: Any,
) -> OptimizeResult:
    """Weir as a method: `scipy.optimize.minimize(fun, x0, method=weir.scipy_method)`."""
    return minimize(
        fun, x0, args, None, jac, hess, hessp, bounds, constraints, None, callback, options
    )
