"""Records a tiny interface of each kind with abi.py, and then changes it."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from facts import tool


class Case(unittest.TestCase):
    """A subclass gives the SOURCE, and the FLAGS by which abi.py reads what make() makes of it."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.file = self.folder / "file"
        (self.folder / "baseline").touch()
        self.assertEqual(self.check(self.SOURCE, "--record").returncode, 0)

    def make(self, source):
        self.file.write_text(source)
        self.file.chmod(0o700)

    def check(self, source, *flags):
        self.make(source)
        script = Path(__file__).resolve().with_name("abi.py")
        return subprocess.run(
            [sys.executable, "-B", script, "baseline", *self.FLAGS, *flags],
            cwd=self.folder,
            stdout=subprocess.PIPE,
            text=True,
            check=False,
        )

    def changed(self, old, new):
        self.assertIn(old, self.SOURCE)
        return self.SOURCE.replace(old, new)

    def assert_breaks(self, old, new, fact):
        """The change fails the check, also after an attempt to record it."""
        for flags in (["--record"], []):
            result = self.check(self.changed(old, new), *flags)
            self.assertEqual(result.returncode, 1)
            self.assertIn(f"removed or changed: {fact}", result.stdout)

    def assert_harmless(self, old, new):
        self.assertEqual(self.check(self.changed(old, new)).returncode, 0)

    def assert_passes_once_recorded(self, old, new):
        self.assertEqual(self.check(self.changed(old, new)).returncode, 1)
        self.check(self.changed(old, new), "--record")
        self.assert_harmless(old, new)


class Header(Case):
    SOURCE = "enum { DONE = 0, FAILED = -1 }; typedef int (*callback)(double* x); int run(int n);"
    FLAGS = ["--header", "file"]

    def test_a_changed_declaration_breaks(self):
        self.assert_breaks("-1", "-2", "constant FAILED = -1")
        self.assert_breaks("int n", "long n", "function int run(int)")
        self.assert_breaks("double", "float", "typedef int (*callback)(double*)")

    def test_parameter_names_and_comments_do_not_matter(self):
        self.assert_harmless("int n", "int /* > 0 */\n size")

    def test_a_constant_may_be_added(self):
        self.assert_passes_once_recorded("-1", "-1, MORE = 1")


class Library(Case):
    SOURCE = "libtiny.so.1 run"
    FLAGS = ["--soname", "file", "--symbols", "file"]

    def make(self, source):
        soname, function = source.split()
        subprocess.run(
            [tool("cc"), "-shared", f"-Wl,-soname,{soname}", "-x", "c", "-", "-o", self.file],
            input=f"int {function}(void) {{ return 0; }}",
            text=True,
            check=True,
        )

    def test_another_symbol_or_soname_breaks(self):
        self.assert_breaks("run", "walk", "symbol run")
        self.assert_breaks(".1", ".2", "soname libtiny.so.1")


class Names(Case):
    """The script stands for list_names, and for the header too."""

    SOURCE = """#!/bin/sh
        # "seconds"
        echo 'option tol takes (0, 1]'; echo 'option method takes sqp'; echo value $1"""
    FLAGS = ["--names", "./file", "file"]

    def test_a_lost_word_or_result_breaks(self):
        self.assert_breaks("sqp", "slp", "option method takes sqp")
        self.assert_breaks("seconds", "time", "value seconds")

    def test_a_range_may_only_widen(self):
        for narrower in ("(0, 1)", "(1e-9, inf)", "[0, 0.5]"):
            self.assert_breaks("(0, 1]", narrower, "option tol takes (0, 1]")
        self.assert_breaks("tol", "eps", "option tol takes (0, 1]")
        self.assert_passes_once_recorded("(0, 1]", "[0, inf)")


class Command(Case):
    SOURCE = """#!/bin/sh
        case $1 in
          --help) echo 'Usage: built-in [--all] [-s]' ;;
          --all | -s) echo 'no file' >&2 ;;
          *) echo "what is $1?" >&2 ;;
        esac"""
    FLAGS = ["--command", "./file"]

    def test_a_flag_that_is_refused_or_no_longer_listed_breaks(self):
        self.assert_breaks("--all |", "", "flag file --all")
        self.assert_breaks("[-s]", "", "flag file -s")


class Fortran(Case):
    SOURCE = """
        module tiny
          private
          PARAMETER (DONE = 0)
          public :: DONE, &
                    run
          integer, parameter, public :: wide = 8
          type, public :: handle
            private
            integer :: count = 0
          end type
          interface run
            module procedure run_dense
          end interface
        contains
          integer function run_dense(x, limit) result(status)
            real, intent(in) :: x(:, :)
            integer, optional :: limit  ! at most
          end function
          subroutine helper()
          end subroutine
        end module
        subroutine tinyrun(length, text)
          integer :: length
          character(*) :: text
        end subroutine"""
    FLAGS = ["--fortran", "file"]

    def test_a_changed_constant_or_type_breaks(self):
        self.assert_breaks("DONE = 0", "DONE = 1", "parameter done = 0")
        self.assert_breaks(":: DONE,", "::", "public done")
        self.assert_breaks("= 8", "= 4", "public wide")
        self.assert_breaks("count = 0", "count = 0, more", "type handle")

    def test_a_changed_procedure_of_the_module_breaks(self):
        for change in (
            ("limit", "most"),
            (", optional", ""),
            ("(:, :)", "(:)"),
            ("integer function", "logical function"),
        ):
            self.assert_breaks(*change, "public run as function run_dense")

    def test_a_changed_external_routine_breaks(self):
        self.assert_breaks("tinyrun", "tinygo", "external subroutine tinyrun")
        self.assert_breaks("length, text", "text, length", "external subroutine tinyrun")

    def test_what_no_caller_can_name_does_not_matter(self):
        for name in ("helper", "length", "count", "at most"):
            self.assert_harmless(name, "other")


unittest.main()
