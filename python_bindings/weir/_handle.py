"""One problem of the C library, and the border between its callbacks and Python's exceptions."""

import signal
import sys
import threading
import weakref
from collections.abc import Callable
from ctypes import byref, c_double, memmove
from types import FrameType
from typing import Any

import numpy as np

from . import _library
from ._arrays import Indices, Vector, address
from ._library import WeirError, library

OUT_OF_MEMORY = -6

type Pattern = tuple[Indices, Indices]


class Views(dict[tuple[int, int], Vector]):
    """Arrays on the library's memory, by address and length, kept since making one is slow."""

    def __missing__(self, key: tuple[int, int]) -> Vector:
        start, length = key
        memory: Any = (c_double * length).from_address(start) if length else b""
        view: Vector = np.frombuffer(memory)
        self[key] = view
        return view


def write_pattern(pattern: Pattern | None, rows: int, columns: int) -> None:
    for indices, target in zip(pattern or (), (rows, columns), strict=False):
        packed = indices.astype(np.intc).tobytes()
        memmove(target, packed, len(packed))


def write_log(line: bytes, _: int) -> None:
    print(line.decode(errors="replace"), file=sys.stdout, flush=True)


class Handle:
    """An exception cannot pass through C. So it stops the solve, and is raised again afterwards."""

    def __init__(self, n: int, m: int) -> None:
        self.n = n
        self.m = m
        self.pointer = library.weir_create(n, m)
        if self.pointer is None:
            raise MemoryError(f"no room for {n} variables and {m} constraints")
        self._free = weakref.finalize(self, library.weir_free, self.pointer)
        self._callbacks: dict[str, Any] = {}
        self._views = Views()
        self._error: BaseException | None = None
        self._is_in_python = False
        self.call("set_log_callback", self.callback("log", _library.LogCallback, write_log), None)

    def close(self) -> None:
        self._free()
        self.pointer = None

    def last_error(self) -> str:
        return str(library.weir_last_error(self.pointer).decode(errors="replace"))

    def call(self, function: str, *arguments: Any) -> int:
        """Passes arrays by their addresses, and raises for a negative status."""
        status: int = getattr(library, f"weir_{function}")(
            self.pointer,
            *[address(each) if isinstance(each, np.ndarray) else each for each in arguments],
        )
        if status < 0 and self._error is None:
            raise (MemoryError if status == OUT_OF_MEMORY else WeirError)(self.last_error())
        return status

    def run(self, function: str, *arguments: Any) -> int:
        """The same for a function that makes callbacks."""
        is_main = threading.current_thread() is threading.main_thread()
        previous = signal.getsignal(signal.SIGINT) if is_main else None
        if callable(previous):
            signal.signal(signal.SIGINT, self._deferring(previous))
        try:
            status = self.call(function, *arguments)
        finally:
            self._views.clear()
            if callable(previous):
                signal.signal(signal.SIGINT, previous)
        error, self._error = self._error, None
        if error is not None:
            raise error
        return status

    def _deferring(self, handler: Callable[..., Any]) -> Callable[..., None]:
        """Python handles a signal on entering a callback, before that can catch anything."""

        def handle(number: int, frame: FrameType | None) -> None:
            if self._is_in_python:
                handler(number, frame)
            else:
                self._guarded(handler)(number, frame)

        return handle

    def _guarded(self, function: Callable[..., Any]) -> Callable[..., int]:
        def guarded(*arguments: Any) -> int:
            if self._error is not None:
                return 0
            try:
                self._is_in_python = True
                function(*arguments)
                self._is_in_python = False
                return 1
            except BaseException as error:
                self._is_in_python = False
                self._error = error
                library.weir_stop(self.pointer)
                return 0

        return guarded

    def callback(self, name: str, kind: Any, function: Callable[..., Any] | None) -> Any:
        """A C function that lives until another takes its name."""
        self._callbacks[name] = None if function is None else kind(self._guarded(function))
        return self._callbacks[name]

    def scalar_callback(
        self, name: str, function: Callable[[Vector], Vector] | None, length: int
    ) -> Any:
        views = self._views

        def give(n: int, x: int, _new: int, values: int, _data: int) -> None:
            assert function is not None
            views[values, length][:] = function(views[x, n].copy())

        return self.callback(name, _library.ScalarCallback, function and give)

    def vector_callback(self, name: str, function: Callable[[Vector], Vector]) -> Any:
        views = self._views

        def give(n: int, x: int, _new: int, m: int, values: int, _data: int) -> None:
            views[values, m][:] = function(views[x, n].copy())

        return self.callback(name, _library.VectorCallback, give)

    def jacobian_callback(
        self, name: str, function: Callable[[Vector], Vector], pattern: Pattern | None
    ) -> Any:
        views = self._views

        def give(n: int, x: int | None, *rest: int) -> None:
            _new, _m, nonzeros, rows, columns, values, _data = rest
            if x is None:
                write_pattern(pattern, rows, columns)
            else:
                views[values, nonzeros][:] = function(views[x, n].copy())

        return self.callback(name, _library.JacobianCallback, give)

    def hessian_callback(
        self, function: Callable[[Vector, float, Vector], Vector], pattern: Pattern | None
    ) -> Any:
        views = self._views

        def give(n: int, x: int | None, _new: int, factor: float, m: int, *rest: int) -> None:
            y, _new_y, nonzeros, rows, columns, values, _data = rest
            if x is None:
                write_pattern(pattern, rows, columns)
            else:
                views[values, nonzeros][:] = function(
                    views[x, n].copy(), factor, views[y, m].copy()
                )

        return self.callback("hessian", _library.HessianCallback, give)

    def batch_callback(self, function: Callable[[int, Vector], dict[str, Vector]]) -> Any:
        """From the flags and a row for each point, the function gives the values by their names."""
        views = self._views

        def give(wanted: int, points: int, n: int, x: int, _m: int, *targets: int) -> None:
            given = function(wanted, views[x, points * n].reshape(points, n))
            for name, target in zip(_library.FLAGS, targets, strict=True):
                if name in given:
                    views[target, given[name].size][:] = given[name].ravel()

        return self.callback("functions", _library.FunctionsCallback, give)

    def set_option(self, name: str, value: Any) -> None:
        if isinstance(value, bool | np.bool_):
            value = "yes" if value else "no"
        self.call("set_option_string", name.encode(), str(value).encode())

    def value(self, name: str) -> float:
        result = c_double()
        self.call("get_value", name.encode(), byref(result))
        return result.value

    def array(self, name: str, length: int) -> Vector:
        result = np.empty(length)
        self.call("get_array", name.encode(), length, result)
        return result

    def objective(self) -> float:
        """NaN if there is no result."""
        return float(library.weir_get_objective(self.pointer))
