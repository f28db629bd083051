"""The C library, with the types and statuses of weir.h."""

import ctypes
import enum
from ctypes import CFUNCTYPE, c_char_p, c_double, c_int, c_void_p
from pathlib import Path

# Every array and handle is passed as an address.
Address = c_void_p
ScalarCallback = CFUNCTYPE(c_int, c_int, Address, c_int, Address, Address)
VectorCallback = CFUNCTYPE(c_int, c_int, Address, c_int, c_int, Address, Address)
JacobianCallback = CFUNCTYPE(c_int, c_int, Address, c_int, c_int, c_int, *[Address] * 4)
HessianCallback = CFUNCTYPE(
    c_int, c_int, Address, c_int, c_double, c_int, Address, c_int, c_int, *[Address] * 4
)
FunctionsCallback = CFUNCTYPE(c_int, c_int, c_int, c_int, Address, c_int, *[Address] * 5)
IterationCallback = CFUNCTYPE(c_int, Address, Address)
LogCallback = CFUNCTYPE(None, c_char_p, Address)

DENSE = -1
# The status of weir_next while the solve waits for an answer.
REQUEST = 15
# The flag of each quantity in a request.
FLAGS = {"objective": 1, "constraints": 2, "gradient": 4, "jacobian": 8, "hessian": 16}


class Status(enum.IntEnum):
    """How a solve or a request for a sensitivity has ended."""

    OPTIMAL = 0
    ACCEPTABLE = 1
    INFEASIBLE = 2
    UNBOUNDED = 3
    ITERATION_LIMIT = 4
    TIME_LIMIT = 5
    STOPPED = 6
    STALLED = 7
    EVALUATION_FAILED = 8
    NOISE_LIMITED = 10
    EVALUATION_LIMIT = 11
    ONE_SIDED = 12
    NOT_UNIQUE = 13


class WeirError(ValueError):
    """The library has refused a call."""


# The result and the arguments of each function.
SIGNATURES: dict[str, list[object]] = {
    "version": [c_char_p],
    "status_text": [c_char_p, c_int],
    "option_info": [c_char_p, c_char_p, c_char_p],
    "create": [Address, c_int, c_int],
    "free": [c_int, Address],
    "stop": [c_int, Address],
    "last_error": [c_char_p, Address],
    "set_variable_bounds": [c_int, *[Address] * 3],
    "set_constraint_bounds": [c_int, *[Address] * 3],
    "set_objective": [c_int, *[Address] * 3],
    "set_residuals": [c_int, Address, c_int, Address, Address, c_int],
    "set_constraints": [c_int, *[Address] * 3, c_int],
    "set_hessian": [c_int, Address, Address, c_int],
    "set_functions": [c_int, Address, c_int, c_int, Address],
    "set_pattern": [c_int, Address, c_int, c_int, Address, Address],
    "set_linear_constraints": [c_int, Address, Address],
    "set_option_string": [c_int, Address, c_char_p, c_char_p],
    "set_iteration_callback": [c_int, Address, Address],
    "set_log_callback": [c_int, *[Address] * 3],
    "solve": [c_int, *[Address] * 3],
    "begin": [c_int, *[Address] * 3],
    "next": [c_int, *[Address] * 4],
    "answer": [c_int, Address, c_int, *[Address] * 5],
    "get_objective": [c_double, Address],
    "get_variables": [c_int, Address, Address],
    "get_constraints": [c_int, Address, Address],
    "get_multipliers": [c_int, *[Address] * 4],
    "get_conflict": [c_int, *[Address] * 3],
    "get_sensitivity": [c_int, *[Address] * 8],
    "get_value": [c_int, Address, c_char_p, Address],
    "get_array": [c_int, Address, c_char_p, c_int, Address],
}


def load() -> ctypes.CDLL:
    """A CDLL releases the GIL during each call."""
    try:
        loaded = ctypes.CDLL(str(Path(__file__).with_name("libweir.so.1")))
    except OSError as error:
        raise ImportError(
            f"weir cannot load its library: {error}. It needs GLPK, OpenBLAS and SuiteSparse; on "
            "Debian or Ubuntu, run: apt-get install libglpk-dev libopenblas-dev libsuitesparse-dev"
        ) from error
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(loaded, f"weir_{name}")
        function.restype = result
        function.argtypes = arguments
    return loaded


library = load()


def version() -> str:
    return str(library.weir_version().decode())


def status_text(status: int) -> str:
    return str(library.weir_status_text(status).decode())


def option_values(name: str) -> str | None:
    """What an option takes, or None if there is none of this name."""
    values = library.weir_option_info(name.encode(), b"values")
    return None if values is None else str(values.decode())
