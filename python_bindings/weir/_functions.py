"""The caller's functions, with their extra arguments."""

from collections.abc import Callable
from typing import Any

from ._arrays import Vector

# SciPy's names for derivatives that are to be approximated.
APPROXIMATIONS = ("2-point", "3-point", "cs")


class Function:
    """Counts its calls. A sample, taken to learn a shape, also answers the next call at its x."""

    def __init__(
        self,
        function: Callable[..., Any],
        arguments: Callable[[], Any],
        source: Function | None = None,
    ) -> None:
        """`source` is the caller's own function, if `function` only processes its values."""
        inner = function if isinstance(function, Function) else source
        self.source: Function = self if inner is None else inner.source
        self._function = function
        self._arguments = arguments
        self._sample: tuple[bytes, Any] | None = None
        self.calls = 0

    def __call__(self, x: Vector) -> Any:
        if self._sample is not None:
            (point, value), self._sample = self._sample, None
            if point == x.tobytes():
                return value
        self.calls += 1
        return self._function(x, *self._arguments())

    def sample(self, x: Vector) -> Any:
        self._sample = x.tobytes(), self(x.copy())
        return self._sample[1]

    def parts(self) -> tuple[Callable[..., Any], Any]:
        """What another process needs to make a call."""
        return self._function, self._arguments()

    def take(self, x: Vector, value: Any) -> None:
        """Counts a call that was made elsewhere, and keeps its value as a sample."""
        self.calls += 1
        self._sample = x.tobytes(), value

    def forget(self) -> None:
        self._sample = None


class Pair:
    """Splits a function that returns its value and its gradient, and calls it once for both."""

    def __init__(self, function: Function) -> None:
        self._function = function
        self._point = b""
        self._pair: Any = None

    def value(self, x: Vector) -> Any:
        point = x.tobytes()
        pair = self._function(x)
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise ValueError("with jac=True, fun must return a pair: its value and its gradient")
        self._point, self._pair = point, pair
        return pair[0]

    def gradient(self, x: Vector) -> Any:
        if x.tobytes() != self._point:
            self.value(x)
        return self._pair[1]


def derivative(given: Any, name: str) -> Callable[..., Any] | None:
    """None if the derivative is to be approximated."""
    if callable(given):
        return given  # type: ignore[no-any-return]
    is_strategy = hasattr(given, "update") and hasattr(given, "get_matrix")
    if given is None or given is False or is_strategy:
        return None
    if isinstance(given, str) and given in APPROXIMATIONS:
        return None
    raise ValueError(f"{name} must be callable, None or one of {APPROXIMATIONS}, not {given!r}")
