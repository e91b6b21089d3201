"""Every way to get Corelax into another project. The CMake projects are those of docs/install.md."""

import functools
import os
import re
import shutil
import unittest
from pathlib import Path

from support import (
    BUILD,
    CLIENTS,
    PROFILE,
    ROOT,
    VERSION,
    compile_and_run,
    fenced_blocks,
    make,
    new_directory,
    pkg_config,
    prefix,
    run,
)

ANSWER = "cost 3\n"

# Optimising Corelax twice more would take minutes and show nothing.
UNOPTIMISED = f"profile.{PROFILE}.package.corelax = {{ opt-level = 0, debug = false, incremental = false }}"


def write_cargo_config(directory: Path) -> Path:
    (directory / ".cargo").mkdir()
    (directory / ".cargo/config.toml").write_text(UNOPTIMISED)
    return directory / ".cargo/config.toml"


def build_cmake_project(keyword: str, *settings: str, target: str = "corelax::corelax") -> Path:
    """Builds the manual's project that holds the keyword, and returns its program."""
    [text] = [text for kind, text in fenced_blocks(ROOT / "docs/install.md") if kind == "cmake" and keyword in text]
    directory = new_directory()
    (directory / "CMakeLists.txt").write_text(text.replace("corelax::corelax", target))
    shutil.copy(CLIENTS / "main.cpp", directory)
    write_cargo_config(directory)
    run("cmake", "-S", ".", "-B", "build", *settings, cwd=directory)
    # Without the program's features, Cargo compiles CaDiCaL again.
    run("cmake", "--build", "build", cwd=directory, CXXFLAGS="-O0")
    return directory / "build/planner"


@functools.cache
def repository_url() -> str:
    """A repository of the working tree as it is now."""
    directory = new_directory()
    built = shutil.ignore_patterns(".git", "target", BUILD.parent.name)
    shutil.copytree(ROOT, directory, ignore=built, dirs_exist_ok=True)
    run("git", "init", "--initial-branch=main", cwd=directory)
    run("git", "add", "--all", cwd=directory)
    run("git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "--message=Test", cwd=directory)
    return directory.as_uri()


@functools.cache
def warm_target_directory() -> Path:
    """Holds the compiled dependencies. It is a copy, because Corelax from another path would replace ours."""
    directory = new_directory()
    ours = shutil.ignore_patterns("corelax-*", "libcorelax*", "*.o")
    for part in (".fingerprint", "build", "deps"):
        shutil.copytree(BUILD / part, directory / BUILD.name / part, ignore=ours)
    return directory


def solves_the_roster(program: Path) -> bool:
    return "s OPTIMUM FOUND" in run(program, ROOT / "examples/roster.wbo", cwd=program.parent, status=30)


class Installed(unittest.TestCase):
    def test_the_program_solves(self) -> None:
        self.assertTrue(solves_the_roster(prefix() / "bin/corelax"))

    def test_pkg_config_links_statically(self) -> None:
        self.assertEqual(pkg_config(prefix(), "--modversion"), [VERSION])
        flags = [flag for flag in pkg_config(prefix(), "--cflags", "--libs", "--static") if "rpath" not in flag]
        self.assertEqual(compile_and_run(CLIENTS / "main.cpp", "-static", *flags), ANSWER)

    def test_cmake_finds_both_libraries(self) -> None:
        for target, is_shared in (("corelax::corelax", True), ("corelax::static", False)):
            program = build_cmake_project("find_package", f"-DCMAKE_PREFIX_PATH={prefix()}", target=target)
            self.assertEqual(run(program, cwd=program.parent), ANSWER)
            self.assertEqual("[libcorelax.so.0]" in run("readelf", "--dynamic", program, cwd=program.parent), is_shared)

    def test_destdir_stages_a_system_package(self) -> None:
        stage = new_directory()
        make("install", f"DESTDIR={stage}", "PREFIX=/usr", "LIBDIR=/usr/lib/arch")
        self.assertEqual(os.listdir(stage), ["usr"])
        self.assertEqual(os.readlink(stage / "usr/lib/arch/libcorelax.so.0"), f"libcorelax.so.{VERSION}")
        path = stage / "usr/lib/arch/pkgconfig"
        self.assertNotRegex((path / "corelax.pc").read_text(), f"rpath|{stage}")
        headers = run("pkg-config", "--variable=includedir", "corelax", cwd=stage, PKG_CONFIG_PATH=path).strip()
        self.assertTrue(Path(headers, "corelax.hpp").exists())

    def test_an_installation_can_move(self) -> None:
        old, new = new_directory(), new_directory() / "moved"
        make("install", f"PREFIX={old}/first")
        (old / "first").rename(new)
        self.assertEqual(compile_and_run(CLIENTS / "main.cpp", *pkg_config(new, "--cflags", "--libs")), ANSWER)
        self.assertEqual(run(build_cmake_project("find_package", f"-DCMAKE_PREFIX_PATH={new}"), cwd=new), ANSWER)

    def test_cmake_honours_both_ends_of_a_version_range(self) -> None:
        requests = {"0.0.1": 1, "99": 0, f"0...{VERSION}": 1, f"0...<{VERSION}": 0, "0...0.0.9": 0, "0...<99": 1}
        directory = new_directory()
        lines = ["cmake_minimum_required(VERSION 3.19)", "project(probe NONE)"]
        for request in requests:
            lines += [f"find_package(corelax {request} QUIET)", 'message(STATUS "found ${corelax_FOUND}")']
        (directory / "CMakeLists.txt").write_text("\n".join(lines))
        printed = run("cmake", "-Wno-dev", "-S.", "-Bbuild", f"-DCMAKE_PREFIX_PATH={prefix()}", cwd=directory)
        self.assertEqual(list(map(int, re.findall(r"found (\d)", printed))), list(requests.values()))

    def test_uninstall_takes_all_that_was_installed_and_no_more(self) -> None:
        directory = new_directory() / "a prefix"
        make("install", f"PREFIX={directory}")
        (directory / "lib/libother.so").touch()
        make("uninstall", f"PREFIX={directory}")
        self.assertEqual([path.name for path in directory.rglob("*") if not path.is_dir()], ["libother.so"])

    def test_the_solver_folder_serves_both_standards(self) -> None:
        folder = Path(shutil.copytree(make("solver-folder").splitlines()[-1], new_directory() / "corelax"))
        run("make", "source/Makefile", cwd=folder)
        self.assertEqual((folder / "source/Cargo.lock").read_text(), (ROOT / "Cargo.lock").read_text())
        # The checkout has the same sources, and is built already.
        run("make", f"CORELAX={ROOT}", f"PROFILE={PROFILE}", f"CARGO_TARGET_DIR={BUILD.parent}", cwd=folder)
        flags = [f"-I{ROOT}/include", f"-L{folder}", "-lipasircorelax", "-lipamircorelax", "-lcadical"]
        printed = compile_and_run(CLIENTS / "neighbours.c", *flags, *(folder / "LIBS").read_text().split())
        self.assertEqual(printed, f"{folder.name} {folder.name}\n")


class FromGit(unittest.TestCase):
    def test_fetch_content(self) -> None:
        settings = [f"-DCORELAX_CARGO_PROFILE={PROFILE}", f"-DCORELAX_CARGO_TARGET_DIR={warm_target_directory()}"]
        program = build_cmake_project("FetchContent", *settings, f"-DCORELAX_REPOSITORY={repository_url()}")
        self.assertEqual(run(program, cwd=program.parent), ANSWER)

    def test_cargo_install(self) -> None:
        root = new_directory()
        settings = ["--root", root, "--profile", PROFILE, "--target-dir", warm_target_directory()]
        settings += ["--config", write_cargo_config(root)]
        run("cargo", "install", "--locked", "--git", repository_url(), "corelax", *settings, cwd=root)
        self.assertTrue(solves_the_roster(root / "bin/corelax"))
