"""Weir, a solver for smooth nonlinear optimization, with SciPy's interfaces.

`minimize`, `least_squares` and `root` follow their namesakes in `scipy.optimize`. `Problem` keeps a
problem for warm re-solves and sensitivities. `ReverseProblem` leaves the loop to its caller.
"""

from ._least_squares import least_squares
from ._library import Status, WeirError
from ._library import version as _version
from ._minimize import minimize, scipy_method
from ._problem import Problem, Sensitivity
from ._reverse import Request, ReverseProblem
from ._root import root

__version__ = _version()
__all__ = [
    "Problem",
    "Request",
    "ReverseProblem",
    "Sensitivity",
    "Status",
    "WeirError",
    "least_squares",
    "minimize",
    "root",
    "scipy_method",
]
