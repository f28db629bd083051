"""Compares the library's soname and symbols and the header's declarations with a baseline.

The baseline has one fact a line. Recording adds facts, and never drops one.
"""

import argparse
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

TYPE_WORDS = {"char", "const", "double", "float", "int", "long", "short", "unsigned", "void"}


def output_of(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def without_name(parameter: re.Match[str]) -> str:
    """Leaves the type alone, since renaming a parameter breaks nobody."""
    words = re.findall(r"\w+|\S", parameter[0])
    if len(words) > 1 and words[-1].isidentifier() and words[-1] not in TYPE_WORDS:
        words.pop()
    return " ".join(words).replace(" *", "*")


def constants_of(enumerators: str) -> Iterator[str]:
    value = -1
    for enumerator in filter(str.strip, enumerators.split(",")):
        name, _, given = enumerator.partition("=")
        value = int(given, 0) if given else value + 1
        yield f"constant {name.strip()} = {value}"


def header_facts(compiler: str, header: str) -> Iterator[str]:
    text = " ".join(output_of(compiler, "-E", "-P", "-x", "c", header).split())
    for declaration in filter(None, map(str.strip, re.split(r";(?![^{]*})", text))):
        if enumeration := re.fullmatch(r"enum ?{(.*)}", declaration):
            yield from constants_of(enumeration[1])
            continue
        if function := re.fullmatch(r"(.*)\((.*)\)", declaration):
            parameters = re.sub(r"[^,]+", without_name, function[2]).replace(",", ", ")
            declaration = f"{function[1].strip()}({parameters})"
        yield declaration if declaration.startswith("typedef") else f"function {declaration}"


def library_facts(nm: str, readelf: str, library: str) -> Iterator[str]:
    for soname in re.findall(r"\(SONAME\).*\[(.*)\]", output_of(readelf, "--dynamic", library)):
        yield f"soname {soname}"
    for line in output_of(nm, "--dynamic", "--defined-only", "--portability", library).splitlines():
        yield f"symbol {line.split()[0]}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("compiler", "header", "library", "baseline"):
        parser.add_argument(f"--{name}", required=True)
    for name in ("nm", "readelf"):
        parser.add_argument(f"--{name}", default=name)
    parser.add_argument("--record", action="store_true", help="add what is new to the baseline")
    arguments = parser.parse_args()

    baseline = Path(arguments.baseline)
    recorded = set(filter(None, baseline.read_text(encoding="utf-8-sig").splitlines()))
    facts = {
        *header_facts(arguments.compiler, arguments.header),
        *library_facts(arguments.nm, arguments.readelf, arguments.library),
    }
    for fact in sorted(recorded - facts):
        print(f"removed or changed: {fact}")
    for fact in sorted(facts - recorded):
        print(f"new: {fact}")
    if recorded - facts:
        print("This breaks existing programs: see docs/compatibility.md.")
        return 1
    if arguments.record:
        baseline.write_text("".join(f"{fact}\n" for fact in sorted(facts)), encoding="utf-8")
    elif facts - recorded:
        print("Record the additions: cmake --build build/release --target record_abi")
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
