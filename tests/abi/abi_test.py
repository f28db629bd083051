"""Runs abi.py on versions of a tiny library. The argument is the C compiler."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

COMPILER = sys.argv.pop(1)
HEADER = "enum { DONE = 0, FAILED = -1 }; typedef int (*callback)(double* x); int run(int n);"


class Check(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        (self.folder / "baseline").touch()
        self.build("run")
        self.assertEqual(self.check(HEADER, "--record").returncode, 0)

    def build(self, function):
        subprocess.run(
            [COMPILER, "-shared", "-fPIC", "-x", "c", "-", "-o", self.folder / "library"],
            input=f"int {function}(int n) {{ return n; }}", text=True, check=True)

    def check(self, header, *flags):
        (self.folder / "header").write_text(header)
        files = [f"--{name}={self.folder / name}" for name in ("header", "library", "baseline")]
        script = Path(__file__).with_name("abi.py")
        return subprocess.run([sys.executable, script, "--compiler", COMPILER, *files, *flags],
                              stdout=subprocess.PIPE, text=True, check=False)

    def assert_breaks(self, header, fact):
        for flags in (["--record"], []):
            result = self.check(header, *flags)
            self.assertEqual(result.returncode, 1)
            self.assertIn(f"removed or changed: {fact}", result.stdout)

    def test_a_changed_declaration_fails_and_cannot_be_recorded(self):
        self.assert_breaks(HEADER.replace("-1", "-2"), "constant FAILED = -1")
        self.assert_breaks(HEADER.replace("int n", "long n"), "function int run(int)")
        self.assert_breaks(HEADER.replace("double", "float"), "typedef int (*callback)(double*)")

    def test_a_removed_symbol_fails_and_cannot_be_recorded(self):
        self.build("walk")
        self.assert_breaks(HEADER, "symbol run")

    def test_parameter_names_and_comments_do_not_matter(self):
        self.assertEqual(self.check(HEADER.replace("int n", "int /* > 0 */\n size")).returncode, 0)

    def test_an_addition_passes_once_recorded(self):
        header = HEADER + "enum { MORE = 1 };"
        self.assertEqual(self.check(header).returncode, 1)
        self.check(header, "--record")
        self.assertEqual(self.check(header).returncode, 0)


unittest.main()
