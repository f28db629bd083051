#!/usr/bin/env python3
"""Has Weir solve a folder of planted problems, and compares its verdicts with expected.tsv.

Each problem is solved with and without a Hessian, by the drop-in and by the weir command. These
take different paths, since only the command declares which rows are linear.
"""

import argparse
import csv
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from math import nan
from pathlib import Path
from typing import NamedTuple

# A success is wrong if its objective is off by more than this times max(1, |value|).
OBJECTIVE_TOLERANCE = 1e-4
DEFAULT_SECONDS = 20
DEFAULT_BUILD = Path(__file__).resolve().parents[2] / "build" / "release"

HESSIANS = {"exact Hessian": "exact", "no Hessian": "limited-memory"}
# The results of IpoptSolve, and the command's exit codes, that are verdicts.
IPOPT_VERDICTS = {0: "optimal", 1: "optimal", 6: "optimal", 2: "infeasible", 4: "unbounded"}
COMMAND_VERDICTS = {0: "optimal", 1: "optimal", 10: "optimal", 2: "infeasible", 3: "unbounded"}


class Result(NamedTuple):
    outcome: str  # a verdict, or else how the solve ended
    value: float = nan


def read_table(path: Path) -> list[dict[str, str]]:
    with open(path, encoding="utf-8") as lines:
        return list(csv.DictReader(lines, delimiter="\t"))


def by_drop_in(build: Path, files: list[Path], option: str, seconds: float) -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as output:
        solver = f"--solver=weir={build / 'lib/libweir_ipopt.so'},{option}"
        flags = [solver, "--repeats=1", f"--time-limit={seconds}", f"--output={output}"]
        command = [str(build / "bin/weir-bench"), *map(str, files), *flags]
        bench = subprocess.run(command, capture_output=True, text=True)
        if bench.returncode != 0:
            sys.exit(bench.stderr.strip())
        rows = {row["name"]: row for row in read_table(Path(output, "results.tsv"))}
    for row in (rows[file.stem] for file in files):
        if status := row["status"]:
            outcome = IPOPT_VERDICTS.get(int(status), f"status {status}")
            yield Result(outcome, float(row["objective"] or nan))
        else:
            yield Result(row["verdict"])


def by_command(build: Path, files: list[Path], option: str, seconds: float) -> Iterator[Result]:
    for file in files:
        command = [str(build / "bin/weir"), str(file), option, "print_level=0"]
        try:
            run = subprocess.run(command, capture_output=True, text=True, timeout=seconds)
        except subprocess.TimeoutExpired:
            yield Result("time-out")
            continue
        objective = re.search(r"^objective +(\S+)", run.stdout, re.MULTILINE)
        outcome = COMMAND_VERDICTS.get(run.returncode, f"exit code {run.returncode}")
        yield Result(outcome, float(objective[1]) if objective else nan)


def grade(found: Result, expected: Result) -> tuple[str, str]:
    """Whether the result is right, wrong or no verdict, and what was found."""
    if found.outcome not in COMMAND_VERDICTS.values():
        return "no verdict", found.outcome
    if found.outcome != expected.outcome:
        return "wrong", found.outcome
    margin = OBJECTIVE_TOLERANCE * max(1, abs(expected.value))
    if found.outcome == "optimal" and not abs(found.value - expected.value) <= margin:
        return "wrong", f"objective {found.value:.9g} for {expected.value:.9g}"
    return "right", found.outcome


def report(title: str, results: Iterator[Result], expected: dict[Path, Result]) -> None:
    graded: dict[str, list[str]] = {"right": [], "wrong": [], "no verdict": []}
    for file, found in zip(expected, results, strict=True):
        kind, detail = grade(found, expected[file])
        graded[kind].append(f"  {kind}: {file.stem} ({detail})")
    counts = ", ".join(f"{len(lines)} {kind}" for kind, lines in graded.items())
    print(f"{title}: {counts}", *graded["wrong"], *graded["no verdict"], sep="\n", flush=True)


def read_expected(folder: Path) -> dict[Path, Result]:
    table = folder / "expected.tsv"
    try:
        return {
            folder / f"{row['name']}.nl": Result(row["outcome"], float(row["value"]))
            for row in read_table(table)
        }
    except (KeyError, TypeError, ValueError):
        sys.exit(f"{table}: each row needs a name, an outcome, and a number as its value")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="as benchmarks/generate/planted.py writes it")
    parser.add_argument("--build", type=Path, default=DEFAULT_BUILD, help="holds bin and lib")
    parser.add_argument("--time-limit", type=float, default=DEFAULT_SECONDS, metavar="SECONDS")
    arguments = parser.parse_args()
    try:
        expected = read_expected(arguments.folder.absolute())
        for route, solve in {"drop-in": by_drop_in, "command": by_command}.items():
            for label, hessian in HESSIANS.items():
                option = f"hessian_approximation={hessian}"
                results = solve(arguments.build, list(expected), option, arguments.time_limit)
                report(f"{route}, {label}", results, expected)
    except OSError as error:
        sys.exit(f"{parser.prog}: {error}")


if __name__ == "__main__":
    main()
