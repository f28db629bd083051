"""Checks that wheels.py reads a table of release 1.1, beside a stand-in for POUNCE.

Usage: wheels_test.py WHEELS
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

TABLE = Path(__file__).parent / "release_1" / "results.tsv"

POUNCE = """#!/bin/sh
echo "Number of objective function evaluations = 2
Number of objective gradient evaluations = 3
Number of equality constraint Jacobian evaluations = 4
Number of Lagrangian Hessian evaluations = 9
Total seconds in POUNCE = 0.001
Status: Solve_Succeeded"
"""


def evaluations_include_derivatives_on_both_sides(wheels, folder):
    """The table's first solver has 0 under "evaluations", but one call of the gradient."""
    program = Path(folder, "pounce")
    program.write_text(POUNCE)
    program.chmod(0o700)
    environment = {**os.environ, "PATH": folder + os.pathsep + os.environ["PATH"]}
    command = [sys.executable, wheels, "pounce", folder, TABLE, "60"]
    output = subprocess.check_output(command, env=environment, text=True)
    assert output == "pounce solves 1 of 1\nevaluations: 0.250 of its, over 1 problems\n", output


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        evaluations_include_derivatives_on_both_sides(sys.argv[1], scratch)
