"""Spreads the points of finite differences over processes, or over the caller's own map."""

import pickle
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ._arrays import Vector
from ._functions import Function
from ._handle import Handle
from ._library import FLAGS

# A batch may hold this many numbers, and at least the points of a noise measurement.
BATCH_NUMBERS = 10_000_000
LEAST_BATCH = 16
# As in SciPy, this number of workers stands for all the processors.
ALL_PROCESSORS = -1


@dataclass(frozen=True)
class Differenced:
    """A quantity without derivatives, and the caller's functions that its values come from."""

    values: Callable[[Vector], Vector]
    functions: list[Function]


def call_each(calls: list[tuple[Callable[..., Any], Any]], x: Vector) -> list[Any]:
    """The task of a worker."""
    return [function(x.copy(), *arguments) for function, arguments in calls]


class Workers:
    def __init__(self, given: Any) -> None:
        is_count = isinstance(given, int | np.integer) and (given > 0 or given == ALL_PROCESSORS)
        if not (given is None or is_count or callable(given)):
            raise ValueError(f"workers must be a positive number, -1 or a map, not {given!r}")
        self._given = given
        self._pool: ProcessPoolExecutor | None = None

    def connect(
        self, handle: Handle, quantities: Mapping[str, Differenced | None], residual_count: int
    ) -> None:
        """Has these quantities come in batches, in place of their callbacks."""
        spread = {name: each for name, each in quantities.items() if each}
        if not spread or self._given is None or self._given == 1:
            return
        flags = sum(FLAGS[name] for name in spread)
        routine = handle.batch_callback(partial(self._evaluate, spread))
        handle.call("set_functions", flags, residual_count, routine)
        # Second-order differences take two points for each variable.
        fitting = BATCH_NUMBERS // (handle.n + handle.m + residual_count)
        handle.set_option("batch_size", max(min(2 * handle.n, fitting), LEAST_BATCH))

    def _map(self, task: Callable[[Vector], Any], points: list[Vector]) -> list[Any]:
        if callable(self._given):
            results: Iterable[Any] = self._given(task, points)
        else:
            try:  # A pool may hang on a task that it cannot send.
                pickle.dumps(task)
            except (pickle.PicklingError, AttributeError, TypeError) as error:
                raise ValueError(
                    f"a number of workers needs functions that can be pickled: {error}"
                ) from error
            count = None if self._given == ALL_PROCESSORS else int(self._given)
            self._pool = self._pool or ProcessPoolExecutor(count)
            results = self._pool.map(task, points)
        # The map of a Dask client gives futures.
        listed = [each.result() if hasattr(each, "result") else each for each in results]
        if len(listed) != len(points):
            raise ValueError(f"workers gave {len(listed)} results for {len(points)} points")
        return listed

    def _evaluate(
        self, quantities: Mapping[str, Differenced], flags: int, points: Vector
    ) -> dict[str, Vector]:
        wanted = {name: each for name, each in quantities.items() if flags & FLAGS[name]}
        sources = [function.source for each in wanted.values() for function in each.functions]
        listed = list(points.copy())
        # A single point is evaluated here, where a sample may already have its value.
        task = partial(call_each, [source.parts() for source in sources])
        results = self._map(task, listed) if len(listed) > 1 else [[]]
        rows: dict[str, list[Vector]] = {name: [] for name in wanted}
        for x, values in zip(listed, results, strict=True):
            for source, value in zip(sources, values, strict=False):
                source.take(x, value)
            for name, each in wanted.items():
                rows[name].append(each.values(x.copy()))
        return {name: np.array(each) for name, each in rows.items()}

    def close(self) -> None:
        if self._pool is not None:
            self._pool.shutdown(cancel_futures=True)
            self._pool = None
