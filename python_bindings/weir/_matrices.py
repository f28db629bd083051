"""Hands dense and sparse matrices to the library, which wants their patterns in advance."""

from typing import Any

import numpy as np
import scipy.sparse
import scipy.sparse.linalg

from ._arrays import Indices, Vector, real_array, shaped, wrong_shape


class PatternGrew(Exception):
    """A matrix has entries that earlier ones lacked, so the library needs the pattern anew."""


class Layout:
    """The positions at which a matrix is handed over: all, or those that samples have had."""

    def __init__(self, name: str, shape: tuple[int, int], sample: Any = None) -> None:
        self.name = name
        self.shape = shape
        # Row-major places, ascending; None if the matrix is dense.
        self.keys: Indices | None = None
        if scipy.sparse.issparse(sample):
            keys = self._entries(sample)[0]
            # The library would take a row without positions for constant, and never see it grow.
            empty = np.setdiff1d(np.arange(shape[0]), keys // shape[1])
            self.keys = np.union1d(keys, empty * shape[1] + empty % shape[1])

    @property
    def size(self) -> int:
        return self.shape[0] * self.shape[1] if self.keys is None else len(self.keys)

    def positions(self) -> tuple[Indices, Indices]:
        keys = np.arange(self.size) if self.keys is None else self.keys
        return keys // self.shape[1], keys % self.shape[1]

    def values(self, matrix: Any) -> Vector:
        """The entries at the positions."""
        if self.keys is None:
            return dense(matrix, self.shape, self.name).ravel()
        keys, entries = self._entries(matrix)
        if np.array_equal(keys, self.keys):
            return entries
        keys, entries = keys[entries != 0], entries[entries != 0]
        places = np.searchsorted(self.keys, keys)
        if np.any(places == len(self.keys)) or np.any(self.keys[places] != keys):
            self.keys = np.union1d(self.keys, keys)
            raise PatternGrew
        return np.bincount(places, entries, len(self.keys)).astype(np.float64)

    def matrix(self, values: Vector) -> Any:
        """The reverse of `values`."""
        if self.keys is None:
            return values.reshape(self.shape)
        return scipy.sparse.csr_matrix((values, self.positions()), self.shape)

    def _entries(self, matrix: Any) -> tuple[Indices, Vector]:
        if not scipy.sparse.issparse(matrix):
            matrix = scipy.sparse.coo_matrix(dense(matrix, self.shape, self.name))
        triplets = sparse(matrix, self.shape, self.name).tocoo()
        keys = triplets.row.astype(np.int64) * self.shape[1] + triplets.col
        return keys, real_array(triplets.data, self.name)


def sparse(matrix: Any, shape: tuple[int, int], name: str) -> Any:
    if matrix.shape == shape:
        return matrix
    if shape[0] != 1 or matrix.shape != shape[1:]:
        raise wrong_shape(name, matrix.shape, shape)
    return matrix.reshape(shape)


def dense(matrix: Any, shape: tuple[int, int], name: str) -> Vector:
    if not isinstance(matrix, np.ndarray):
        if scipy.sparse.issparse(matrix):
            matrix = matrix.toarray()
        elif isinstance(matrix, scipy.sparse.linalg.LinearOperator):
            matrix = matrix @ np.eye(matrix.shape[1])
    return shaped(matrix, shape, name)


def lower_sum(terms: list[tuple[str, Any]], n: int) -> Any:
    """The sum of named symmetric matrices, of which only the lower triangle need be right."""
    if all(scipy.sparse.issparse(matrix) for _, matrix in terms):
        return scipy.sparse.tril(sum(sparse(matrix, (n, n), name) for name, matrix in terms))
    return sum(dense(matrix, (n, n), name) for name, matrix in terms)
