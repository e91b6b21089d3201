"""Every Python program of the manual prints what the manual says. Those that need a cluster are in test_dask.py."""

import unittest
from contextlib import redirect_stdout
from io import StringIO

from samples import ROOT, samples


class Manual(unittest.TestCase):
    def test_samples(self) -> None:
        found = samples(ROOT / "README.md", *(page for page in ROOT.glob("docs/*.md") if page.name != "cluster.md"))
        self.assertGreater(len(found), 5)
        for program, expected in found:
            with self.subTest(program=program), redirect_stdout(StringIO()) as printed:
                exec(program, {"__name__": "__main__"})
                self.assertEqual(printed.getvalue(), expected)
