"""Argonne's test drivers, from Debian's minpack-dev, on MINPACK and on Weir's stand-ins.

Usage: minpack.py PATH/libweir_legacy.so

Each problem starts from 1, 10 and 100 times its usual point, under the short forms' limits on
calls. A system is solved at a residual norm of 1e-6, and a fit at the least norm that any run has
found. Ratios are geometric means over the problems that both solve. The exit status is 1 if Weir
solves fewer than MINPACK, and 77 if the drivers are not installed.
"""

import gzip
import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

EXAMPLES = Path("/usr/share/doc/minpack-dev/examples")
SKIPPED = 77
STARTS = 3
ZERO_NORM = 1e-6
SAME_NORM_SHARE = 1e-5


@dataclass(frozen=True)
class Driver:
    routine: str
    source: str
    data: str
    # The columns of its summary that name the problem.
    key_columns: int


DRIVERS = [
    Driver("LMDER", "file17.gz", "file22", 3),
    Driver("LMDIF", "file19.gz", "file22", 3),
    Driver("HYBRJ", "file16.gz", "file21", 2),
    Driver("HYBRD", "file15.gz", "file21", 2),
]


@dataclass(frozen=True)
class Run:
    problem: tuple[int, ...]
    calls: int
    jacobians: int
    norm: float


def build(driver: Driver, folder: Path) -> Path:
    source = gzip.decompress((EXAMPLES / driver.source).read_bytes()).decode()
    # The summary needs room for more runs, and LMDIF's driver is to count each call as one.
    source = re.sub(r"\b(FNM|[MN][AFJPX])\(60\)", r"\1(99)", source)
    source = source.replace("NJEV = NJEV/N", "NF(IC) = NFEV + NJEV; NJEV = 0")
    program = folder / driver.routine
    program.with_suffix(".f").write_text(source)
    command = ["gfortran", "-w", "-std=legacy", f"{program}.f", "-o", str(program), "-lminpack"]
    subprocess.run(command, check=True)
    return program


def run(driver: Driver, program: Path, preloaded: str) -> list[Run]:
    problems = [line.split()[:-1] for line in (EXAMPLES / driver.data).read_text().splitlines()]
    cards = "".join("".join(f"{word:>5}" for word in [*each, STARTS]) + "\n" for each in problems)
    environment = {**os.environ, "LD_PRELOAD": preloaded}
    output = subprocess.run(
        program, input=cards, env=environment, capture_output=True, text=True, check=True
    ).stdout
    runs = []
    for line in filter(str.strip, output.rpartition("FINAL L2 NORM")[2].splitlines()):
        *words, norm = line.split()
        numbers = [int(word) for word in words]
        calls, *jacobians = numbers[driver.key_columns : -1]
        # Fortran drops the letter before an exponent of three digits.
        value = float(re.sub(r"(?<=\d)D?([+-]\d+)$", r"E\1", norm))
        runs.append(Run(tuple(numbers[: driver.key_columns]), calls, sum(jacobians), value))
    return runs


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    if not (EXAMPLES / DRIVERS[0].source).exists():
        print(f"Skipped: the package minpack-dev has not put its drivers in {EXAMPLES}.")
        return SKIPPED
    library = str(Path(sys.argv[1]).resolve(strict=True))
    results = {}
    with tempfile.TemporaryDirectory() as folder:
        for driver in DRIVERS:
            program = build(driver, Path(folder))
            results[driver] = run(driver, program, library), run(driver, program, "")
    least: dict[tuple[int, ...], float] = {}
    for driver, (ours, theirs) in results.items():
        for each in ours + theirs if driver.routine.startswith("LM") else []:
            least[each.problem] = min(least.get(each.problem, float("inf")), each.norm)

    def is_solved(each: Run) -> bool:
        return each.norm <= least.get(each.problem, 0) * (1 + SAME_NORM_SHARE) + ZERO_NORM

    print("routine  runs  Weir  MINPACK  calls  Jacobians")
    has_lost = False
    for driver, (ours, theirs) in results.items():
        both = [(a, b) for a, b in zip(ours, theirs, strict=True) if is_solved(a) and is_solved(b)]
        calls = geometric_mean(a.calls / b.calls for a, b in both)
        jacobians = geometric_mean(max(a.jacobians, 1) / max(b.jacobians, 1) for a, b in both)
        by_weir, by_minpack = sum(map(is_solved, ours)), sum(map(is_solved, theirs))
        has_lost = has_lost or by_weir < by_minpack
        counts = f"{len(ours):5} {by_weir:5} {by_minpack:8}"
        print(f"{driver.routine:7} {counts} {calls:6.2f} {jacobians:10.2f}")
    return int(has_lost)


if __name__ == "__main__":
    sys.exit(main())
