"""Fits NIST's nonlinear regressions from both starts, with Weir and with SciPy.

Usage: nist.py FOLDER, where the folder has the .dat files of the Statistical Reference Datasets.
"""

import re
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import scipy.optimize
from numpy import arctan, cos, exp, pi, sin

import weir

type Model = Callable[..., Any]


def gauss(b: Any, x: Any) -> Any:
    peaks = (b[k] * exp(-(((x - b[k + 1]) / b[k + 2]) ** 2)) for k in (2, 5))
    return b[0] * exp(-b[1] * x) + sum(peaks)


def lanczos(b: Any, x: Any) -> Any:
    return sum(b[k] * exp(-b[k + 1] * x) for k in (0, 2, 4))


def rational(b: Any, x: Any) -> Any:
    terms = (len(b) + 1) // 2
    return np.polyval(b[:terms][::-1], x) / (1 + x * np.polyval(b[terms:][::-1], x))


def enso(b: Any, x: Any) -> Any:
    cycles = ((12, b[1], b[2]), b[3:6], b[6:9])
    return b[0] + sum(c * cos(2 * pi * x / t) + s * sin(2 * pi * x / t) for t, c, s in cycles)


# By a file's name, with or without its last digit.
MODELS: dict[str, Model] = {
    "Bennett5": lambda b, x: b[0] * (b[1] + x) ** (-1 / b[2]),
    "BoxBOD": lambda b, x: b[0] * (1 - exp(-b[1] * x)),
    "Chwirut": lambda b, x: exp(-b[0] * x) / (b[1] + b[2] * x),
    "DanWood": lambda b, x: b[0] * x ** b[1],
    "ENSO": enso,
    "Eckerle4": lambda b, x: b[0] / b[1] * exp(-(((x - b[2]) / b[1]) ** 2) / 2),
    "Gauss": gauss,
    "Hahn1": rational,
    "Kirby2": rational,
    "Lanczos": lanczos,
    "MGH09": lambda b, x: b[0] * x * (x + b[1]) / (x * (x + b[2]) + b[3]),
    "MGH10": lambda b, x: b[0] * exp(b[1] / (x + b[2])),
    "MGH17": lambda b, x: b[0] + b[1] * exp(-x * b[3]) + b[2] * exp(-x * b[4]),
    "Misra1a": lambda b, x: b[0] * (1 - exp(-b[1] * x)),
    "Misra1b": lambda b, x: b[0] * (1 - (1 + b[1] * x / 2) ** -2),
    "Misra1c": lambda b, x: b[0] * (1 - (1 + 2 * b[1] * x) ** -0.5),
    "Misra1d": lambda b, x: b[0] * b[1] * x / (1 + b[1] * x),
    "Nelson": lambda b, x, z: b[0] - b[1] * x * exp(-b[2] * z),
    "Rat42": lambda b, x: b[0] / (1 + exp(b[1] - b[2] * x)),
    "Rat43": lambda b, x: b[0] / (1 + exp(b[1] - b[2] * x)) ** (1 / b[3]),
    "Roszman1": lambda b, x: b[0] - b[1] * x - arctan(b[2] / (x - b[3])) / pi,
    "Thurber": rational,
}
HEADER_LINES = 60
# The complex step gives a derivative to full precision.
COMPLEX_STEP = 1e-100
REPEATS = 3


class Dataset:
    def __init__(self, path: Path) -> None:
        lines = path.read_text().splitlines()
        parameters = [line.split("=")[1].split() for line in lines if re.match(r"\s*b\d+ *=", line)]
        *self.starts, self.certified, self.errors = np.array(parameters, float).T
        response, *self.predictors = np.loadtxt(lines[HEADER_LINES:]).T
        self.name = path.stem
        self.response = np.log(response) if self.name == "Nelson" else response
        self.model = MODELS.get(self.name) or MODELS[self.name[:-1]]
        self.calls = 0

    def residuals(self, b: Any) -> Any:
        self.calls += 1
        return self.model(b, *self.predictors) - self.response

    def jacobian(self, b: Any) -> Any:
        self.calls += 1
        points = b + 1j * COMPLEX_STEP * np.eye(len(b))
        return np.imag([self.model(each, *self.predictors) for each in points]).T / COMPLEX_STEP


@dataclass
class Run:
    digits: float
    error_digits: float
    calls: int
    seconds: float


def digits(found: Any, certified: Any) -> float:
    return float(-np.log10(np.max(np.abs(found / certified - 1))))


def run(solver: Callable[..., Any], data: Dataset, start: Any, has_jacobian: bool) -> Run:
    seconds = np.inf
    for _ in range(REPEATS):
        data.calls = 0
        begun = time.perf_counter()
        fit = solver(data.residuals, start, data.jacobian if has_jacobian else "2-point")
        seconds = min(seconds, time.perf_counter() - begun)
    errors = fit.get("standard_errors", np.nan)
    return Run(digits(fit.x, data.certified), digits(errors, data.errors), data.calls, seconds)


def main() -> None:
    np.seterr(all="ignore")
    datasets = [Dataset(path) for path in sorted(Path(sys.argv[1]).glob("*.dat"))]
    for has_jacobian in (True, False):
        print("with a Jacobian" if has_jacobian else "from values alone")
        runs = {}
        for name, module in (("Weir", weir), ("SciPy", scipy.optimize)):
            runs[name] = own = [
                run(module.least_squares, data, start, has_jacobian)
                for data in datasets
                for start in data.starts
            ]
            print(
                f"  {name}: of {len(own)} runs, {sum(r.digits >= 4 for r in own)} to 4 digits and "
                f"{sum(r.digits >= 6 for r in own)} to 6; "
                f"standard errors to 4 in {sum(r.error_digits >= 4 for r in own)}; "
                f"calls {sum(r.calls for r in own)}, median {np.median([r.calls for r in own]):g}"
            )
        pairs = zip(runs["Weir"], runs["SciPy"], strict=True)
        ratios = [(ours.calls / peer.calls, ours.seconds / peer.seconds) for ours, peer in pairs]
        calls, seconds = np.exp(np.mean(np.log(ratios), axis=0))
        print(f"  Weir over SciPy, as geometric means: calls {calls:.2f}, time {seconds:.2f}")


if __name__ == "__main__":
    main()
