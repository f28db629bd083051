"""Turns what a caller passes into arrays of doubles, or says what is wrong with it."""

import ctypes
from typing import Any

import numpy as np
import numpy.typing as npt
import scipy.optimize

type Vector = npt.NDArray[np.float64]
type Indices = npt.NDArray[np.int64]

DOUBLE = np.dtype(np.float64)


def address(array: Any) -> int | None:
    return ctypes.addressof(ctypes.c_char.from_buffer(array)) if array.size > 0 else None


def real_array(value: Any, name: str) -> Vector:
    array = np.asarray(value)
    if array.dtype is DOUBLE:
        return array
    if array.dtype.kind in "fiub":
        return array.astype(DOUBLE)
    if array.dtype.kind == "O" and not any(entry is None for entry in array.flat):
        try:
            return array.astype(np.float64)
        except TypeError, ValueError:
            pass
    raise ValueError(f"{name} must consist of real numbers, but is {value!r:.60}")


def wrong_shape(name: str, actual: tuple[int, ...], expected: tuple[int, ...]) -> ValueError:
    return ValueError(f"{name} has shape {actual}, but must have shape {expected}")


def shaped(value: Any, shape: tuple[int, ...], name: str) -> Vector:
    """Axes of length 1 may be missing or extra."""
    array = real_array(value, name)
    if array.shape == shape:
        return array
    if array.squeeze().shape != tuple([length for length in shape if length != 1]):
        raise wrong_shape(name, array.shape, shape)
    return array.reshape(shape)


def spread(value: Any, length: int, name: str) -> Vector:
    """A new vector, for which one number may stand."""
    array = real_array(value, name)
    result = np.empty(length)
    result[:] = array.reshape(()) if array.size == 1 else shaped(array, (length,), name)
    return result


def vector(value: Any, name: str) -> Vector:
    """A new vector of any length."""
    array = np.array(real_array(value, name), ndmin=1)
    if array.ndim != 1:
        raise wrong_shape(name, array.shape, (array.size,))
    return array


def variable_bounds(bounds: Any, n: int) -> tuple[Vector, Vector]:
    """From None, a Bounds, or a (lower, upper) pair for each variable, where None is no bound."""
    if bounds is None:
        return np.full(n, -np.inf), np.full(n, np.inf)
    if isinstance(bounds, scipy.optimize.Bounds):
        return spread(bounds.lb, n, "bounds.lb"), spread(bounds.ub, n, "bounds.ub")
    pairs = list(bounds)
    if not pairs:
        return variable_bounds(None, n)
    lengths = {len(pair) if hasattr(pair, "__len__") else 0 for pair in pairs}
    if len(pairs) not in (1, n) or lengths != {2}:
        raise wrong_shape("bounds", (len(pairs), *(lengths - {0})), (n, 2))

    def side(place: int, absent: float) -> Vector:
        entries = [absent if pair[place] is None else pair[place] for pair in pairs]
        return spread(
            [e.squeeze() if isinstance(e, np.ndarray) else e for e in entries], n, "bounds"
        )

    return side(0, -np.inf), side(1, np.inf)
