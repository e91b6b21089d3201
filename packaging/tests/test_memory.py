"""A C client under a limit on address space ends with an answer, a stop or a message, and never by a signal."""

import functools
import unittest
from pathlib import Path

from support import CLIENTS, WARNINGS, new_directory, pkg_config, prefix, run


@functools.cache
def client() -> Path:
    directory = new_directory()
    flags = pkg_config(prefix(), "--cflags", "--libs")
    run("cc", "-std=c11", *WARNINGS, CLIENTS / "capped.c", *flags, "-o", "capped", cwd=directory)
    return directory / "capped"


def capped(megabytes: int, *work: object) -> str:
    return run(client(), megabytes, *work, cwd=client().parent)


class Capped(unittest.TestCase):
    def test_an_edit_is_refused_and_the_solver_goes_on(self) -> None:
        for kind in ("clauses", "softs", "linear"):
            for megabytes in (40, 100):
                with self.subTest(kind=kind, megabytes=megabytes):
                    self.assertEqual(capped(megabytes, kind), "error 13\nstatus 0\nstatus 30\n")

    def test_ipamir_answers_nothing_after_a_refused_edit(self) -> None:
        self.assertEqual(capped(40, "ipamir"), "status 40\n")

    def test_a_solve_stops(self) -> None:
        for megabytes in (30, 45, 60, 90):
            with self.subTest(megabytes=megabytes):
                self.assertRegex(capped(megabytes, "search"), r"^status (0|10)\n$")

    def test_a_file_that_is_too_large_is_refused(self) -> None:
        file = new_directory() / "large.wcnf"
        file.write_text("".join(f"3 {number} -{number + 1} 0\n" for number in range(1, 1_000_000)))
        self.assertIn("out of memory", capped(40, "load", file))
