"""Compares what callers can rely on with a baseline, which has one fact a line.

Recording adds facts, and never drops one. CC, NM and READELF may name those tools.
"""

import argparse
import re
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

import facts
import fortran_facts
import python_facts

# Each is a flag, which may be repeated, and whose words are the reader's arguments.
READERS: dict[str, Callable[..., Iterable[str]]] = {
    "header": facts.declarations,
    "soname": facts.soname,
    "symbols": facts.symbols,
    "names": facts.names,
    "command": facts.flags,
    "fortran": fortran_facts.interface,
    "package": python_facts.interface,
}


def widens(new: str, old: str) -> bool:
    """Whether both facts end in an interval, and differ only in that the new one holds the old."""
    wide, narrow = (re.fullmatch(r"(option .* )([\[(])(\S+), (\S+)([\])])", f) for f in (new, old))
    if not wide or not narrow or wide[1] != narrow[1]:
        return False
    return (float(wide[3]), wide[2] == "(") <= (float(narrow[3]), narrow[2] == "(") and (
        float(wide[4]),
        wide[5] == "]",
    ) >= (float(narrow[4]), narrow[5] == "]")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("baseline", type=Path)
    for name in READERS:
        parser.add_argument(f"--{name}", action="append", nargs="+", default=[], metavar="FILE")
    parser.add_argument("--record", action="store_true", help="add what is new to the baseline")
    arguments = parser.parse_args()

    baseline: Path = arguments.baseline
    recorded = set(filter(None, baseline.read_text(encoding="utf-8-sig").splitlines()))
    found = {
        fact
        for name, read in READERS.items()
        for files in getattr(arguments, name)
        for fact in read(*files)
    }
    added = sorted(found - recorded)
    lost = sorted(old for old in recorded - found if not any(widens(new, old) for new in added))
    for fact in lost:
        print(f"removed or changed: {fact}")
    for fact in added:
        print(f"new: {fact}")
    if lost:
        print("This breaks existing programs: see docs/compatibility.md.")
        return 1
    if arguments.record:
        baseline.write_text("".join(f"{fact}\n" for fact in sorted(found)), encoding="utf-8")
    elif added:
        print("Record the additions: cmake --build build/release --target record_abi")
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
