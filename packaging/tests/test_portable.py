"""The archive and the jar's library, as they are built for glibc 2.17."""

import functools
import re
import shutil
import unittest
import zipfile
from pathlib import Path

from support import BUILD, CLIENTS, JAR, ROOT, compile_and_run, make, new_directory, pkg_config, run

NEWEST_GLIBC = (2, 17)
PARTS_OF_GLIBC = r"(libc|libm|libdl|libpthread|librt|libutil|ld-linux.*)\.so\.\d"


@functools.cache
def unpacked() -> Path:
    directory = new_directory()
    run("tar", "-xf", make("dist", "PORTABLE=yes").splitlines()[-1], "--strip-components=1", cwd=directory)
    shutil.rmtree(BUILD / "dist")
    return directory


@functools.cache
def jni_library() -> Path:
    path = BUILD / "portable/libcorelax_jni.so"
    make(str(path), "PORTABLE=yes")
    return path


class Portable(unittest.TestCase):
    def test_nothing_is_needed_but_an_old_glibc(self) -> None:
        for binary in (unpacked() / "bin/corelax", unpacked() / "lib/libcorelax.so", jni_library()):
            with self.subTest(binary.name):
                text = run("readelf", "--dynamic", "--version-info", "--wide", binary, cwd=ROOT)
                for library in re.findall(r"\(NEEDED\).*\[(.*)\]", text):
                    self.assertRegex(library, PARTS_OF_GLIBC)
                versions = re.findall(r"Name: GLIBC_(\S+)", text)
                self.assertLessEqual(max(tuple(map(int, version.split("."))) for version in versions), NEWEST_GLIBC)

    def test_the_archives_ask_for_no_cpp_runtime(self) -> None:
        for archive in (unpacked() / "lib").glob("*.a"):
            needed = run("nm", "--undefined-only", "--just-symbols", archive, cwd=ROOT)
            self.assertNotRegex(needed, r"(?m)^(_Z|__gxx_|__cxa_throw)", archive)
        self.assertNotIn("-lstdc++", pkg_config(unpacked(), "--libs", "--static"))

    def test_the_program_and_the_libraries_work_wherever_they_are_unpacked(self) -> None:
        answer = run(unpacked() / "bin/corelax", "roster.wbo", cwd=unpacked() / "share/doc/corelax/examples", status=30)
        self.assertIn("s OPTIMUM FOUND", answer)
        flags = pkg_config(unpacked(), "--cflags", "--libs", "--static")
        for libraries in (flags, [flag.replace("-lcorelax", "-l:libcorelax.a") for flag in flags]):
            # Beside the system's CaDiCaL, which brings libstdc++.
            printed = compile_and_run(CLIENTS / "neighbours.c", "-DNATIVE", *libraries, "-lcadical", "-lstdc++", "-lm")
            self.assertEqual(printed, "corelax corelax\n")

    def test_java_runs_on_its_library(self) -> None:
        library = f"-Dcorelax.library={jni_library()}"
        self.assertIn("cost 43", run("java", library, "-cp", JAR, ROOT / "examples/Packages.java", cwd=new_directory()))


class Contents(unittest.TestCase):
    def test_the_archive_and_the_jar_carry_the_notices(self) -> None:
        notices = (ROOT / "THIRD-PARTY-NOTICES.txt").read_bytes()
        self.assertRegex(notices, rb"CaDiCaL [\d.]+ \(MIT\)")
        self.assertEqual((unpacked() / "share/doc/corelax/THIRD-PARTY-NOTICES.txt").read_bytes(), notices)
        self.assertEqual(zipfile.Path(JAR, "META-INF/THIRD-PARTY-NOTICES.txt").read_bytes(), notices)

    def test_sources_and_javadoc_have_jars(self) -> None:
        for kind, entry in (("sources", "Solver.java"), ("javadoc", "Solver.html")):
            with zipfile.ZipFile(JAR.with_stem(f"{JAR.stem}-{kind}")) as jar:
                [name] = [name for name in jar.namelist() if name.endswith(f"org/corelax/{entry}")]
                self.assertIn(b"paretoFront", jar.read(name))

    def test_the_jar_keeps_every_member_that_was_released(self) -> None:
        """A program that was compiled against an earlier jar finds a member by its class and signature."""
        released = (ROOT / "packaging/java-members.txt").read_text().splitlines()
        present, owner = set(), ""
        for line in run("javap", "-public", "-cp", JAR, *{line.split(":")[0] for line in released}, cwd=ROOT).split(
            "\n"
        ):
            if header := re.search(r"(?:class|interface) (\S+).* \{", line):
                owner = header[1]
            present.add(f"{owner}: {re.sub('<[^>]*>', '', line.strip()).replace('...', '[]')}")
        self.assertEqual([member for member in released if member not in present], [])
