"""Generates each family at a small size, has Weir solve it, and compares with the known minimum.

Usage: generate_test.py GENERATOR WEIR_BENCH DROP_IN_LIBRARY
"""

import csv
import subprocess
import sys
import tempfile
import unittest
from math import comb, cos, exp, pi, sin, sqrt
from pathlib import Path

GENERATOR, WEIR_BENCH, DROP_IN = sys.argv[1:]

# The published values have five or six digits.
PUBLISHED_TOLERANCE = 1e-4
DERIVED_TOLERANCE = 1e-6

# From COPS 3.0, as the tests of MadNLP/COPSBenchmark.jl quote it. A maximum is negated.
PUBLISHED = {
    "catalyst_100": -4.80556e-2,
    "gasoil_100": 5.2366e-3,
    "robot_200": 9.14138,
    "rocket_400": -1.01283,
    "steering_200": 5.54577e-1,
}
# From the same source. The glider has a second local minimum, 0.035% from the published one.
PUBLISHED_GLIDER = {"glider_100": -1.25505e3}
GLIDER_TOLERANCE = 1e-3


def fixed_point(contraction):
    value = 0
    for _ in range(100):
        value = contraction(value)
    return value


def cubic_on_one_point(dimensions, target):
    """With h = 1/2, the state is (8 dimensions - 1) y + y^3 = u, and the least u is the best."""
    control = 1.5
    state = fixed_point(lambda y: (control - y**3) / (8 * dimensions - 1))
    return 0.5**dimensions / 2 * ((state - target) ** 2 + 1e-3 * control**2)


def bang_bang_on_four_points():
    """The target is +-3/4. Under + the state is at its bound, and under - the control is."""
    high, least_control = 0.11, -5
    low = fixed_point(lambda y: (least_control + exp(y) + 18 * high) / 36)
    return ((high - 0.75) ** 2 + (low + 0.75) ** 2) / 9


def bearing_on_four_points():
    """Two points share one pressure p and two have none: min 2 (stiffness p^2 - load p)."""
    hx, hy = 2 * pi / 3, 20 / 3
    edge, inner = 1.1**3, 0.95**3
    stiffness = hy / hx * (edge + 3 * inner) / 4 + hx / hy * (edge + 5 * inner) / 12
    load = 0.1 * hx * hy * sin(hx)
    return -(load**2) / (2 * stiffness)


def minimax_on_ten_points():
    """The error alternates, and the ninth difference of a polynomial of degree 8 is zero."""
    values = [1 / (1 + 4 * t * t) + sin(2 * t) for t in (2 * i / 9 - 1 for i in range(10))]
    return abs(sum((-1) ** i * comb(9, i) * value for i, value in enumerate(values))) / 2**9


DERIVED = {
    "bang_bang_2d_2": bang_bang_on_four_points(),
    # With one inner point the beam cannot bend, and its energy is the load.
    "beam_2": 350,
    "bearing_2": bearing_on_four_points(),
    # Convexity at the smallest radius limits the one free radius.
    "cam_1": -pi / (2 * cos(pi / 5) - 1),
    "cubic_2d_1": cubic_on_one_point(dimensions=2, target=0),
    "cubic_3d_1": cubic_on_one_point(dimensions=3, target=-0.5),
    # The six edges of a regular tetrahedron.
    "electrons_4": 6 / sqrt(8 / 3),
    "minimax_20": minimax_on_ten_points(),
    # The regular pentagon, whose circumradius is 1 / (2 cos(pi / 10)).
    "polygon_5": -5 / 8 * sin(2 * pi / 5) / cos(pi / 10) ** 2,
    # A roof of slope 2.
    "surface_1": sqrt(5),
}


class Generator(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def generate(self, *names):
        command = [sys.executable, "-B", GENERATOR, self.folder, *names]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    def solve(self, names):
        """The rows of weir-bench's table, by name. Each must be judged solved."""
        return self.solve_files(self.generate(*names).stdout.splitlines(), names)

    def solve_files(self, files, names):
        flags = [f"--solver=weir={DROP_IN}", "--repeats=1", "--time-limit=250", "--output=."]
        command = [WEIR_BENCH, *files, *flags]
        subprocess.run(command, cwd=self.folder, capture_output=True, check=True)
        with open(self.folder / "results.tsv", encoding="utf-8") as table:
            rows = {row["name"]: row for row in csv.DictReader(table, delimiter="\t")}
        for name in names:
            self.assertIn(rows[name]["verdict"], ("solved", "acceptable"), name)
        return rows

    def expect_minima(self, minima, tolerance):
        for name, row in self.solve(minima).items():
            with self.subTest(name):
                self.assertAlmostEqual(float(row["objective"]) / minima[name], 1, delta=tolerance)

    def test_tiny_problems_have_their_derived_minima(self):
        self.expect_minima(DERIVED, DERIVED_TOLERANCE)

    def test_differential_equations_have_their_published_minima(self):
        self.expect_minima(PUBLISHED, PUBLISHED_TOLERANCE)
        self.expect_minima(PUBLISHED_GLIDER, GLIDER_TOLERANCE)

    def test_scenarios_share_the_twenty_capacities(self):
        row = self.solve(["scenarios_3"])["scenarios_3"]
        self.assertEqual((int(row["n"]), int(row["m"])), (20 + 3 * 20, 3 * 2 * 20))

    def test_legged_robots_have_no_objective_and_can_cross_flat_ground(self):
        command = [sys.executable, "-B", Path(GENERATOR).with_name("legged.py"), self.folder]
        subprocess.run(command, capture_output=True, check=True)
        files = list(self.folder.iterdir())
        self.assertEqual(len(files), 12)
        for file in files:
            sizes = file.read_text(encoding="ascii").splitlines()[1]
            variables, _, objectives, _, equations = map(int, sizes.split())
            self.assertEqual(objectives, 0)
            self.assertLess(equations, variables)
        flat = [file for file in files if file.stem.endswith("flat")]
        self.solve_files(flat, [file.stem for file in flat])

    def test_family_alone_stands_for_its_size_in_the_huge_set(self):
        self.assertEqual(self.generate("glider").stdout, f"{self.folder / 'glider_1600.nl'}\n")

    def test_bad_name_is_refused_before_anything_is_written(self):
        causes = {"rockets_4": "the families are", "cam_-1": "FAMILY_SIZE", "cam_0": "at least 1"}
        for name, cause in causes.items():
            outcome = self.generate("beam_2", name)
            self.assertEqual(outcome.returncode, 2)
            self.assertIn(cause, outcome.stderr)
        self.assertEqual(list(self.folder.iterdir()), [])


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
