#!/usr/bin/env python3
"""Writes test problems as AMPL .nl files: the named ones, or else the whole huge set."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import collocation
import control
import design
import fields
from model import Model
from nl_format import nl_text


class Family(NamedTuple):
    build: Callable[[int], Model]
    huge_sizes: list[int]  # Most are those of Mittelmann's AMPL-NLP benchmark.
    least_size: int = 1


FAMILIES = {
    "bang_bang_2d": Family(fields.bang_bang_2d, [200]),
    "beam": Family(control.beam, [20000]),
    "bearing": Family(fields.bearing, [400]),
    "cam": Family(design.cam, [6400]),
    "catalyst": Family(collocation.catalyst, [1600]),
    "cubic_2d": Family(fields.cubic_2d, [160, 320]),
    "cubic_3d": Family(fields.cubic_3d, [30]),
    "electrons": Family(design.electrons, [200], least_size=2),
    "gasoil": Family(collocation.gasoil, [3200]),
    "glider": Family(control.glider, [1600]),
    "minimax": Family(design.minimax, [100000], least_size=4),
    "polygon": Family(design.polygon, [200], least_size=3),
    "robot": Family(control.robot, [1600]),
    "rocket": Family(control.rocket, [12800]),
    "scenarios": Family(design.scenarios, [2000]),
    "steering": Family(control.steering, [12800]),
    "surface": Family(fields.surface, [200]),
}


def parse_problems(name: str) -> list[tuple[str, int]]:
    """The family and the size of each problem that the name stands for."""
    if name in FAMILIES:
        return [(name, size) for size in FAMILIES[name].huge_sizes]
    family, _, size = name.rpartition("_")
    if family not in FAMILIES or not size.isdecimal():
        raise argparse.ArgumentTypeError(
            f'"{name}" is not FAMILY or FAMILY_SIZE; the families are {", ".join(FAMILIES)}'
        )
    if int(size) < FAMILIES[family].least_size:
        raise argparse.ArgumentTypeError(
            f"the size of {family} is at least {FAMILIES[family].least_size}"
        )
    return [(family, int(size))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Families: " + ", ".join(FAMILIES))
    parser.add_argument("folder", type=Path, help="where the files go; their paths are printed")
    parser.add_argument(
        "problems",
        nargs="*",
        type=parse_problems,
        metavar="problem",
        help="FAMILY_SIZE, such as rocket_400, or FAMILY for its sizes in the huge set",
    )
    arguments = parser.parse_args()
    try:
        arguments.folder.mkdir(parents=True, exist_ok=True)
        for problems in arguments.problems or map(parse_problems, FAMILIES):
            for family, size in problems:
                path = arguments.folder / f"{family}_{size}.nl"
                path.write_text(nl_text(FAMILIES[family].build(size)), encoding="ascii")
                print(path, flush=True)
    except OSError as error:
        sys.exit(f"{parser.prog}: {error}")


if __name__ == "__main__":
    main()
