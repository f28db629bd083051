"""Checks that weir.h and the drop-in control a plant alike, and that bad arguments are refused.

Usage: closed_loop_test.py WEIR_CLOSED_LOOP DROP_IN
"""

import json
import math
import subprocess
import sys

STEPS = 5


def run(program, solver):
    command = [program, solver, "plant=cartpole20", f"steps={STEPS}", "repeats=1"]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def both_routes_solve_every_step_at_the_same_cost(program, drop_in):
    native, loaded = run(program, "native"), run(program, drop_in)
    assert native["solved"] == loaded["solved"] == STEPS, (native, loaded)
    assert math.isclose(native["cost"], loaded["cost"], rel_tol=1e-6), (native, loaded)


def a_bad_argument_is_named_in_one_line(program):
    for word in ["plant=kettle", "steps=5x", "start=tepid", "--fast"]:
        result = subprocess.run([program, "native", word], capture_output=True, text=True)
        assert result.returncode == 2 and not result.stdout, result
        assert result.stderr.count("\n") == 1 and word.split("=")[-1] in result.stderr, result


if __name__ == "__main__":
    both_routes_solve_every_step_at_the_same_cost(*sys.argv[1:])
    a_bad_argument_is_named_in_one_line(sys.argv[1])
