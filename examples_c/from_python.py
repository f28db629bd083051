"""Calls Weir through ctypes, with no compiled glue.

It lists the options, then finds the point of the unit disc that is nearest to (3, 4).

    python3 from_python.py [path of libweir.so.1]
"""

import ctypes
import itertools
import sys
from collections.abc import Callable, Iterator, Sequence
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_double, c_int, c_void_p
from dataclasses import dataclass
from typing import Any

DENSE = -1
Doubles = POINTER(c_double)
Ints = POINTER(c_int)
# The gradient's callback has the type of the objective's.
Objective = CFUNCTYPE(c_int, c_int, Doubles, c_int, Doubles, c_void_p)
Constraints = CFUNCTYPE(c_int, c_int, Doubles, c_int, c_int, Doubles, c_void_p)
Jacobian = CFUNCTYPE(c_int, c_int, Doubles, c_int, c_int, c_int, Ints, Ints, Doubles, c_void_p)

Function = Callable[[list[float]], Sequence[float]]


@dataclass
class Problem:
    """Minimize objective(x)[0] subject to constraints(x) <= upper. The Jacobian is row by row."""

    objective: Function
    gradient: Function
    constraints: Function
    jacobian: Function
    upper: Sequence[float]


def load(path: str) -> ctypes.CDLL:
    """Opens the library. Without these declarations ctypes would cut a handle to 32 bits."""
    weir = ctypes.CDLL(path)
    signatures: dict[str, list[Any]] = {  # The result, then the arguments.
        "weir_version": [c_char_p],
        "weir_option_name": [c_char_p, c_int],
        "weir_option_info": [c_char_p, c_char_p, c_char_p],
        "weir_create": [c_void_p, c_int, c_int],
        "weir_set_constraint_bounds": [c_int, c_void_p, Doubles, Doubles],
        "weir_set_objective": [c_int, c_void_p, Objective, Objective],
        "weir_set_constraints": [c_int, c_void_p, Constraints, Jacobian, c_int],
        "weir_solve": [c_int, c_void_p, Doubles, c_void_p],
        "weir_stop": [c_int, c_void_p],
        "weir_last_error": [c_char_p, c_void_p],
        "weir_free": [c_int, c_void_p],
    }
    for name, (result, *arguments) in signatures.items():
        function = getattr(weir, name)
        function.restype, function.argtypes = result, arguments
    return weir


def describe_options(weir: ctypes.CDLL) -> Iterator[str]:
    """Yields a line for each option."""
    for name in itertools.takewhile(bool, map(weir.weir_option_name, itertools.count())):
        kind, default, text = (
            weir.weir_option_info(name, field).decode()
            for field in (b"type", b"default", b"description")
        )
        yield f"{name.decode()} ({kind}, default {default}): {text}"


def solve(weir: ctypes.CDLL, problem: Problem, start: Sequence[float]) -> list[float]:
    """Returns the solution, or raises what a function raised, or else a RuntimeError."""
    n, m = len(start), len(problem.upper)
    handle = weir.weir_create(n, m)
    raised: list[BaseException] = []

    def adapt(function: Function, size: int) -> Callable[..., int]:
        # Each callback's arguments begin with n and x, and end with the output and the user data.
        def callback(_n: int, x: Any, *rest: Any) -> int:
            try:
                for k, value in zip(range(size), function(x[:n]), strict=True):
                    rest[-2][k] = value
            except BaseException as error:  # It cannot pass through C, so it waits here.
                raised.append(error)
                weir.weir_stop(handle)
                return 0
            return 1

        return callback

    # Weir keeps only addresses, so these objects must outlive the solve.
    objective = Objective(adapt(problem.objective, 1))
    gradient = Objective(adapt(problem.gradient, n))
    constraints = Constraints(adapt(problem.constraints, m))
    jacobian = Jacobian(adapt(problem.jacobian, m * n))
    try:
        point = (c_double * n)(*start)
        status = (
            weir.weir_set_constraint_bounds(handle, None, (c_double * m)(*problem.upper))
            or weir.weir_set_objective(handle, objective, gradient)
            or weir.weir_set_constraints(handle, constraints, jacobian, DENSE)
            or weir.weir_solve(handle, point, None)
        )
        if raised:
            raise raised[0]
        if status != 0:
            raise RuntimeError(weir.weir_last_error(handle).decode())
        return list(point)
    finally:
        weir.weir_free(handle)


def main() -> None:
    weir = load(sys.argv[1] if len(sys.argv) > 1 else "libweir.so.1")
    print(*describe_options(weir), sep="\n")
    disc = Problem(
        objective=lambda x: [(x[0] - 3) ** 2 + (x[1] - 4) ** 2],
        gradient=lambda x: [2 * (x[0] - 3), 2 * (x[1] - 4)],
        constraints=lambda x: [x[0] ** 2 + x[1] ** 2],
        jacobian=lambda x: [2 * x[0], 2 * x[1]],
        upper=[1],
    )
    solution = solve(weir, disc, start=[0, 0])
    print(f"\nWeir {weir.weir_version().decode()}: x = ({solution[0]:.5f}, {solution[1]:.5f})")


if __name__ == "__main__":
    main()
