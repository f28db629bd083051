"""Writes a model in the text form of AMPL's .nl format."""

from collections.abc import Iterator
from itertools import accumulate
from math import inf

from expression import Expression, number_text, sum_text
from model import Bounds, Constraint, Model

# The number that opens a line of bounds.
RANGE, UPPER_ONLY, LOWER_ONLY, FREE, FIXED = range(5)

# The linear coefficient of each variable of a function; 0 for one that is only in nonlinear terms.
Coefficients = dict[int, float]


def kind_of(bounds: Bounds) -> int:
    if bounds.lower == bounds.upper:
        return FIXED
    if bounds.lower == -inf:
        return FREE if bounds.upper == inf else UPPER_ONLY
    return LOWER_ONLY if bounds.upper == inf else RANGE


def bounds_line(bounds: Bounds) -> str:
    kind = kind_of(bounds)
    numbers = [bounds.lower] if kind == FIXED else [b for b in bounds if abs(b) != inf]
    return " ".join(map(repr, [kind, *numbers])) + "\n"


def coefficients_of(function: Expression) -> Coefficients:
    return {**dict.fromkeys(function.nonlinear_variables, 0), **function.linear}


def header(
    n: int, rows: list[Constraint], objectives: int, jacobian_size: int, gradient_size: int
) -> str:
    """Declares every variable nonlinear, so that the variables need no special order."""
    kinds = [kind_of(row.bounds) for row in rows]
    nonlinear_rows = sum(bool(row.body.terms) for row in rows)
    lines = [
        "g3 0 1 0",
        f" {n} {len(rows)} {objectives} {kinds.count(RANGE)} {kinds.count(FIXED)}",
        f" {nonlinear_rows} {objectives}",
        " 0 0",  # network constraints
        # variables that are nonlinear in the constraints, the objective, both
        f" {n} {n * objectives} {n * objectives}",
        " 0 0 0 1",  # network variables, imported functions, arithmetic, flags
        " 0 0 0 0 0",  # discrete variables
        f" {jacobian_size} {gradient_size}",
        " 0 0",  # lengths of names
        " 0 0 0 0 0",  # common expressions
    ]
    return "\n".join(lines) + "\n"


def column_ends(n: int, jacobian: list[Coefficients]) -> str:
    """The running count of the Jacobian's entries, for each column but the last."""
    counts = [0] * n
    for row in jacobian:
        for j in row:
            counts[j] += 1
    return f"k{n - 1}\n" + "".join(f"{end}\n" for end in accumulate(counts[:-1]))


def linear_part(label: str, coefficients: Coefficients) -> str:
    if not coefficients:
        return ""
    lines = (f"{j} {coefficients[j]!r}\n" for j in sorted(coefficients))
    return f"{label} {len(coefficients)}\n" + "".join(lines)


def segments(model: Model) -> Iterator[str]:
    n = len(model.start)
    # The format wants the nonlinear constraints first.
    rows = sorted(model.constraints, key=lambda row: not row.body.terms)
    jacobian = [coefficients_of(row.body) for row in rows]
    objective = model.objective
    gradient = {} if objective is None else coefficients_of(objective)

    yield header(n, rows, int(objective is not None), sum(map(len, jacobian)), len(gradient))
    yield from (f"C{i}\n{sum_text(row.body.terms)}" for i, row in enumerate(rows))
    if objective is not None:
        yield "O0 0\n" + sum_text([*objective.terms, number_text(objective.constant)])
    yield f"x{n}\n" + "".join(f"{j} {value!r}\n" for j, value in enumerate(model.start))
    if rows:
        yield "r\n" + "".join(bounds_line(row.bounds) for row in rows)
    yield "b\n" + "".join(map(bounds_line, model.bounds))
    if rows:
        yield column_ends(n, jacobian)
    yield from (linear_part(f"J{i}", row) for i, row in enumerate(jacobian))
    yield linear_part("G0", gradient)


def nl_text(model: Model) -> str:
    return "".join(segments(model))
