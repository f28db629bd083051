"""Fits a damped oscillation to noisy data, and plots the fit and its convergence.

Usage: fit_and_plot.py [PICTURE]. Without a file name, it opens a window.
"""

import sys
from typing import Any

import matplotlib.pyplot as plt
import numpy as np

import weir

NAMES = ["amplitude", "damping", "frequency"]
TRUTH = [2.0, 0.3, 2.5]
NOISE = 0.05


def model(parameters: Any, times: Any) -> Any:
    amplitude, damping, frequency = parameters
    return amplitude * np.exp(-damping * times) * np.cos(frequency * times)


def main() -> None:
    times = np.linspace(0, 10, 120)
    data = model(TRUTH, times) + np.random.default_rng(1).normal(0, NOISE, times.size)

    costs = []
    fit = weir.least_squares(
        lambda parameters: model(parameters, times) - data,
        [1, 1, 2],
        bounds=(0, np.inf),
        callback=lambda intermediate_result: costs.append(intermediate_result.fun),
    )
    print(fit.message)
    for name, value, error in zip(NAMES, fit.x, fit.standard_errors, strict=True):
        print(f"{name} {value:.3f} +- {error:.3f}")

    figure, (curve, convergence) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
    curve.plot(times, data, ".", label="data")
    curve.plot(times, model(fit.x, times), label="fit")
    curve.set(xlabel="time", ylabel="displacement")
    curve.legend()
    convergence.semilogy(range(1, len(costs) + 1), costs, "o-")
    convergence.set(xlabel="iteration", ylabel="half the sum of squares")
    if len(sys.argv) > 1:
        figure.savefig(sys.argv[1])
    else:
        plt.show()


if __name__ == "__main__":
    main()
