"""Checks the sweep examples. Usage: sweep_test.py BEHAVIOUR SWEEP [MPIEXEC SWEEP_MPI]"""

import math
import subprocess
import sys

SKIPPED = 77
# Open MPI starts the ranks here, they talk over shared memory, and its control channel stays on
# the loopback interface. A container may have one core, only root, and no right to ptrace.
ON_THIS_MACHINE = """--allow-run-as-root --oversubscribe --bind-to none --host localhost:2
    --mca plm isolated --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo
    --mca btl_vader_single_copy_mechanism none""".split()


def output(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def table(*command):
    _, *lines, search = output(*command).splitlines()
    # The published minimum of the six-hump camel function.
    assert "-1.031628 at" in search, search
    rows = [[float(word) for word in line.split()] for line in lines]
    assert [row[0] for row in rows] == [k / 16 for k in range(64)], rows
    return rows


def matches_the_closed_form(sweep):
    for p, *found, _ in table(sweep):
        # Stationarity gives (1 + multiplier) (x, y) = (p, 1), and the radius is at most 2.
        shrink = max(1, math.hypot(p, 1) / 2)
        expected = [p / shrink, 1 / shrink, shrink - 1]
        assert math.dist(found, expected) < 1e-6, (p, found, expected)


def threads_match_the_serial_result(sweep):
    serial = table(sweep, "1")
    for threads in "238":
        assert table(sweep, threads) == serial, threads


def refuses_a_bad_thread_count(sweep):
    for count in ["0", "-1", "9", "2x", ""]:
        result = subprocess.run([sweep, count], capture_output=True, text=True)
        assert result.returncode == 2 and "1 to 8 threads" in result.stderr, result


def need_open_mpi(mpiexec):
    version = output(mpiexec, "--version") if mpiexec else ""
    if "Open MPI" not in version and "OpenRTE" not in version:
        print("Skipped: needs Open MPI, and a build without sanitizers.")
        sys.exit(SKIPPED)


def two_ranks_share_a_batch(_sweep, mpiexec, batch_mpi):
    need_open_mpi(mpiexec)
    printed = output(mpiexec, *ON_THIS_MACHINE, "-n", "2", batch_mpi)
    assert printed.endswith(f": the last variable is {math.log(16):.4f}\n"), printed


def two_ranks_match_the_serial_result(sweep, mpiexec=None, sweep_mpi=None):
    need_open_mpi(mpiexec)
    assert table(mpiexec, *ON_THIS_MACHINE, "-n", "2", sweep_mpi) == table(sweep, "1")


{
    "MatchesTheClosedForm": matches_the_closed_form,
    "ThreadsMatchTheSerialResult": threads_match_the_serial_result,
    "RefusesABadThreadCount": refuses_a_bad_thread_count,
    "TwoRanksMatchTheSerialResult": two_ranks_match_the_serial_result,
    "TwoRanksShareABatch": two_ranks_share_a_batch,
}[sys.argv[1]](*sys.argv[2:])
