"""The wheel and the git URL, each in a new environment outside the checkout. `make check-wheel` runs this."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from zipfile import ZipFile

from samples import ROOT, samples

[WHEEL] = Path(os.environ["CORELAX_WHEELS"]).resolve().glob("*.whl")


class Installed(unittest.TestCase):
    def check_install(self, source: str) -> None:
        with tempfile.TemporaryDirectory() as directory:
            programs = Path(directory) / "bin"
            subprocess.run([sys.executable, "-m", "venv", directory], check=True)
            subprocess.run([programs / "pip", "install", "--quiet", source], check=True, cwd=directory)
            program, expected = samples(ROOT / "README.md", ROOT / "docs/python.md")[0]
            command = [str(programs / "python"), "-I", "-c", program]
            self.assertEqual(subprocess.check_output(command, text=True, cwd=directory), expected)
            solved = subprocess.run([programs / "corelax", ROOT / "examples/roster.wbo"], capture_output=True)
            self.assertEqual((solved.returncode, solved.stdout.count(b"s OPTIMUM FOUND\n")), (30, 1))

    def test_the_wheel_installs(self) -> None:
        self.check_install(str(WHEEL))

    def test_the_git_url_installs(self) -> None:
        self.check_install(f"git+{ROOT.as_uri()}")

    def test_the_wheel_serves_glibc_2_17_and_python_3_10(self) -> None:
        self.assertRegex(WHEEL.name, r"-cp310-abi3-.*manylinux_2_17_")
        report = " ".join(
            subprocess.check_output([sys.executable, "-m", "auditwheel", "show", WHEEL], text=True).split()
        )
        self.assertRegex(report, r'is consistent with the following platform tag: "manylinux_2_(5|12|17)_')
        self.assertNotIn("libstdc++", report)

    def test_the_wheel_has_its_notices_and_its_types(self) -> None:
        with ZipFile(WHEEL) as wheel:
            paths = {Path(path).name: path for path in wheel.namelist()}
            self.assertLessEqual({"LICENSE", "py.typed", "_native.pyi"}, set(paths))
            for work in (b"CaDiCaL", b"pyo3"):
                self.assertIn(work, wheel.read(paths["THIRD-PARTY-NOTICES.txt"]))
