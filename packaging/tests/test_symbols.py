"""What the libraries export, and that they share a program with other solvers."""

import itertools
import re
import unittest
from pathlib import Path

from support import BUILD, CLIENTS, ROOT, SYSTEM_LIBRARIES, compile_and_run, new_directory, prefix, run

# Releases may add to this list, and never take from it.
EXPORTED = (ROOT / "packaging/exported-symbols.txt").read_text().split()


def global_symbols(library: Path) -> list[str]:
    table = "--dynamic" if library.suffix == ".so" else "--extern-only"
    return sorted(run("nm", table, "--defined-only", "--just-symbols", library, cwd=ROOT).split())


def link(client: str, *flags: object) -> str:
    return compile_and_run(CLIENTS / client, f"-I{prefix()}/include", f"-L{prefix()}/lib", *flags, *SYSTEM_LIBRARIES)


class Exports(unittest.TestCase):
    def test_the_headers_declare_the_listed_functions(self) -> None:
        headers = "".join(header.read_text() for header in (ROOT / "include").glob("*.h"))
        self.assertEqual(sorted(re.findall(r"\b((?:corelax|ipasir|ipamir)_\w+)\(", headers)), EXPORTED)

    def test_the_libraries_export_the_listed_functions_and_no_more(self) -> None:
        for library in (BUILD / "libcorelax.so", prefix() / "lib/libcorelax.so", prefix() / "lib/libcorelax.a"):
            self.assertEqual(global_symbols(library), EXPORTED, library)

    def test_each_drop_in_archive_exports_its_own_standard(self) -> None:
        for family in ("ipasir", "ipamir"):
            expected = [name for name in EXPORTED if name.startswith(family)]
            self.assertEqual(global_symbols(prefix() / f"lib/lib{family}corelax.a"), expected)

    def test_no_archive_has_a_section_group_that_another_library_could_replace(self) -> None:
        for archive in (prefix() / "lib").glob("*.a"):
            self.assertNotIn("COMDAT", run("readelf", "--section-groups", archive, cwd=ROOT), archive)


class Neighbours(unittest.TestCase):
    """Debian's CaDiCaL is another version than ours, and an IPASIR solver too."""

    def test_both_archives_and_another_cadical_link_in_any_order(self) -> None:
        for order in itertools.permutations(["-lipasircorelax", "-lipamircorelax", "-lcadical"]):
            sat = "corelax" if order.index("-lipasircorelax") < order.index("-lcadical") else "cadical"
            with self.subTest(order):
                self.assertEqual(link("neighbours.c", *order), f"{sat} corelax\n")

    def test_the_full_archive_leaves_ipasir_to_whichever_comes_first(self) -> None:
        self.assertEqual(link("neighbours.c", "-DNATIVE", "-l:libcorelax.a", "-lcadical"), "corelax corelax\n")
        self.assertEqual(link("neighbours.c", "-DNATIVE", "-lcadical", "-l:libcorelax.a"), "cadical corelax\n")

    def test_all_of_every_archive_links_without_a_clash(self) -> None:
        for archives in (["-lipamircorelax", "-lcadical"], ["-l:libcorelax.a", "-lcadical"]):
            everything = ["-Wl,--whole-archive", *archives, "-Wl,--no-whole-archive"]
            self.assertEqual(link("neighbours.c", *everything), "cadical corelax\n")

    def test_the_shared_library_keeps_to_its_own_cadical(self) -> None:
        flags = ["-DNATIVE", "-rdynamic", "-lcadical", "-lcorelax", f"-Wl,-rpath,{prefix()}/lib"]
        self.assertEqual(link("neighbours.c", *flags), "cadical corelax\n")

    def test_another_rust_library_brings_its_own_runtime(self) -> None:
        directory = new_directory()
        source = '#[no_mangle] extern "C" fn neighbour() -> bool { std::thread::spawn(|| ()).join().is_ok() }'
        (directory / "other.rs").write_text(source)
        run("rustc", "--crate-type=staticlib", "other.rs", cwd=directory)
        flags = ["-Wl,--require-defined=neighbour", directory / "libother.a", "-lipasircorelax", "-lipamircorelax"]
        self.assertEqual(link("neighbours.c", *flags, "-lcadical"), "corelax corelax\n")

    def test_cargos_own_libraries_answer_ipasir_themselves(self) -> None:
        # The archive also holds the IPASIR functions of the CaDiCaL inside it.
        for library in ("libcorelax.a", "libcorelax.so"):
            self.assertEqual(link("neighbours.c", "-DALONE", BUILD / library), "corelax corelax\n")
