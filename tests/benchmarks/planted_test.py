"""Tests the generator of planted problems, and the script that counts Weir's verdicts on them.

Usage: planted_test.py BENCHMARKS_FOLDER BUILD_FOLDER
"""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

BENCHMARKS, BUILD = map(Path, sys.argv[1:])
DISC = Path(__file__).parents[1] / "tools" / "files" / "disc.nl"
HEADING = "name\toutcome\tvalue"
RUNS = [
    f"{route}, {hessian} Hessian" for route in ("drop-in", "command") for hessian in ("exact", "no")
]
# Of the first six problems of seed 1, those that are small.
SMALL = {
    "qp_infeasible_n35_dzm1_1_1": "infeasible",
    "qcqp_unbounded_n3_pr_1_2": "unbounded",
    "gp_optimal_n8_dz_1_3": "optimal",
    "lp_unbounded_n2_pza_1_5": "unbounded",
}


def run(script, *words):
    command = [sys.executable, "-B", BENCHMARKS / script, *words]
    return subprocess.run(command, capture_output=True, text=True, check=False)


class Planted(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.table = self.folder / "expected.tsv"

    def generate(self):
        """The table's lines, by name."""
        run("generate/planted.py", self.folder, "1", "6").check_returncode()
        return {line.split("\t")[0]: line for line in self.table.read_text().splitlines()}

    def compare(self, rows):
        self.table.write_text("\n".join([HEADING, *rows]) + "\n")
        return run("compare/verdicts.py", self.folder, "--build", BUILD, "--time-limit=250")

    def test_a_seed_keeps_its_problems(self):
        lines = self.generate()
        self.assertEqual(lines["name"], HEADING)
        self.assertTrue(lines["lp_optimal_n120_pr_1_0"].endswith("\toptimal\t0.523193359375"))
        for name, outcome in SMALL.items():
            self.assertEqual(lines[name].split("\t")[1], outcome)

    def test_weir_finds_each_planted_outcome(self):
        lines = self.generate()
        output = self.compare(lines[name] for name in SMALL).stdout
        self.assertEqual(output, "".join(f"{r}: 4 right, 0 wrong, 0 no verdict\n" for r in RUNS))

    def test_failures_are_counted_and_named(self):
        # The minimum is 18, so the margin is 0.0018.
        rows = ["near\toptimal\t18.0017", "off\toptimal\t18.0019", "other\tinfeasible\tnan"]
        for name in ("near", "off", "other"):
            (self.folder / f"{name}.nl").write_text(DISC.read_text())
        # Here the row is x^2 + log(-y^2), which is defined nowhere.
        undefined = DISC.read_text().replace("o5\nv1\nn2\n", "o43\no16\no5\nv1\nn2\n")
        (self.folder / "undefined.nl").write_text(undefined)
        output = self.compare([*rows, "undefined\toptimal\t18"]).stdout
        parts = [": 1 right, 2 wrong, 1 no verdict", "wrong: off (objective 1"]
        for part in [*parts, "wrong: other (optimal)", "no verdict: undefined ("]:
            self.assertEqual(output.count(part), len(RUNS), output)

    def test_broken_table_is_refused(self):
        outcome = self.compare(["disc\toptimal"])
        self.assertEqual(outcome.returncode, 1)
        self.assertIn("expected.tsv: each row needs", outcome.stderr)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
