"""Runs a solver that lacks Ipopt's C interface on .nl files, beside a table of weir-bench.

Usage: wheels.py pounce|piqp FOLDER RESULTS.tsv SECONDS

They come from PyPI: pounce-solver; and piqp, for convex quadratic programs, which needs both.
A problem counts as solved on the solver's own word. Ratios are of the table's first solver to it.
"""

import csv
import re
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from typing import Any

# POUNCE prints its time in milliseconds, so a shorter one than this says too little.
LEAST_PRINTED_SECONDS = 0.02
# The default tolerance of Weir and Ipopt.
TOLERANCE = 1e-8
INFINITE_BOUND = 1e19
# Evaluations are the most of these. The column "evaluations" of releases 1.0 and 1.1 leaves out
# the last two, so it is not read.
CALLS = ("objective_calls", "constraint_calls", "gradient_calls", "jacobian_calls")


@dataclass
class Run:
    seconds: float | None
    evaluations: int = 0  # if they are not reported


def run_pounce(file: Path, limit: float) -> Run | None:
    try:
        command = ["pounce", str(file), "--no-sol"]
        log = subprocess.run(command, capture_output=True, text=True, timeout=limit).stdout
    except subprocess.TimeoutExpired:
        return None
    timing = re.search(r"Total seconds in POUNCE *= (\S+)", log)
    if not timing or not re.search("Status: (Solve_Succeeded|Solved_To_Acceptable)", log):
        return None
    counts = re.findall(r"(?:function|constraint|gradient|Jacobian) evaluations *= (\d+)", log)
    seconds = float(timing[1])
    return Run(
        seconds if seconds >= LEAST_PRINTED_SECONDS else None, max(map(int, counts), default=0)
    )


def quadratic_program(file: Path) -> list[Any]:
    """The arguments of PIQP's setup, from the derivatives at zero."""
    import numpy as np
    import pounce
    from scipy.sparse import csc_matrix, csr_matrix

    model = pounce.read_nl(str(file))
    zero = np.zeros(model.n)
    hessian = csc_matrix((model.hessian(zero), model.hessian_structure()[::-1]), (model.n,) * 2)
    rows = csr_matrix((model.jacobian(zero), model.jacobian_structure()), (model.m, model.n))
    x_lower, x_upper, lower, upper = (
        np.where(abs(side) < INFINITE_BOUND, side, np.copysign(np.inf, side))
        for side in (model.x_l, model.x_u, model.g_l, model.g_u)
    )
    lower, upper = lower - model.constraints(zero), upper - model.constraints(zero)
    is_equal = lower == upper
    equalities = rows[is_equal].tocsc(), lower[is_equal]
    inequalities = rows[~is_equal].tocsc(), lower[~is_equal], upper[~is_equal]
    return [hessian, model.gradient(zero), *equalities, *inequalities, x_lower, x_upper]


def run_piqp(file: Path, limit: float) -> Run | None:
    import piqp

    data = quadratic_program(file)
    begun = time.perf_counter()
    solver = piqp.SparseSolver()
    solver.settings.eps_abs = TOLERANCE
    solver.setup(*data)
    is_solved = solver.solve() == piqp.PIQP_SOLVED
    seconds = time.perf_counter() - begun
    return Run(seconds) if is_solved and seconds <= limit else None


def main() -> None:
    name, folder, table, limit = sys.argv[1:]
    solve = {"pounce": run_pounce, "piqp": run_piqp}[name]
    with open(table) as lines:
        rows = list(csv.DictReader(lines, delimiter="\t"))
    rows = [row for row in rows if row["solver"] == rows[0]["solver"]]
    for row in rows:
        row["evaluations"] = max((row[column] for column in CALLS), key=int)
    runs = [(row, solve(Path(folder, row["name"] + ".nl"), float(limit))) for row in rows]
    print(f"{name} solves {sum(run is not None for _, run in runs)} of {len(runs)}")
    both = [(row, run) for row, run in runs if run and row["verdict"] in ("solved", "acceptable")]
    for figure in ("evaluations", "seconds"):
        ratios = [
            max(float(row[figure]), sys.float_info.min) / own
            for row, run in both
            if (own := getattr(run, figure))
        ]
        if ratios:
            print(f"{figure}: {geometric_mean(ratios):.3f} of its, over {len(ratios)} problems")


if __name__ == "__main__":
    main()
