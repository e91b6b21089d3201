"""An installation in a temporary prefix, and ways to build clients against it from outside the checkout."""

import atexit
import functools
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CLIENTS = Path(__file__).with_name("clients")
BUILD = Path(os.environ["CORELAX_BUILD"])
PROFILE = os.environ["CORELAX_PROFILE"]
VERSION = re.search(r'^version = "(.*)"', (ROOT / "Cargo.toml").read_text(), re.MULTILINE)[1]
JAR = BUILD / "java" / f"corelax-{VERSION}.jar"
WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]
SYSTEM_LIBRARIES = ["-lstdc++", "-lm", "-lpthread", "-ldl"]


def new_directory() -> Path:
    directory = tempfile.mkdtemp(prefix="corelax-test-")
    atexit.register(shutil.rmtree, directory)
    return Path(directory)


def run(*command: object, cwd: Path, status: int = 0, **variables: object) -> str:
    """Returns the standard output. Nothing that helps to find a library is inherited."""
    hidden = ("LD_LIBRARY_PATH", "CLASSPATH", "MAKEFLAGS", "MFLAGS", "MAKELEVEL")
    environment = {name: str(value) for name, value in {**os.environ, **variables}.items() if name not in hidden}
    words = [str(word) for word in command]
    result = subprocess.run(words, cwd=cwd, env=environment, capture_output=True, text=True, timeout=1800)
    assert result.returncode == status, f"{' '.join(words)} gave {result.returncode}:\n{result.stdout}{result.stderr}"
    return result.stdout


def make(*arguments: str) -> str:
    return run("make", "--silent", f"PROFILE={PROFILE}", f"CARGO_TARGET_DIR={BUILD.parent}", *arguments, cwd=ROOT)


@functools.cache
def prefix() -> Path:
    directory = new_directory()
    make("install", f"PREFIX={directory}")
    return directory


def pkg_config(installation: Path, *query: str) -> list[str]:
    return run(
        "pkg-config", *query, "corelax", cwd=installation, PKG_CONFIG_PATH=installation / "lib/pkgconfig"
    ).split()


def compile_and_run(source: Path, *flags: object) -> str:
    """Builds a C or C++ program in an empty directory, and runs it there."""
    directory = new_directory()
    compiler = ["cc", "-std=c11"] if source.suffix == ".c" else ["c++", "-std=c++17"]
    run(*compiler, *WARNINGS, shutil.copy(source, directory), *flags, "-o", "client", cwd=directory)
    return run("./client", cwd=directory)


def run_client(source: Path) -> str:
    """Runs a C, C++ or Java program as a user would: through pkg-config, or with nothing but the jar."""
    if source.suffix != ".java":
        return compile_and_run(source, *pkg_config(prefix(), "--cflags", "--libs"))
    directory = new_directory()
    return run("java", "-cp", shutil.copy(JAR, directory), shutil.copy(source, directory), cwd=directory)


def fenced_blocks(page: Path) -> list[tuple[str, str]]:
    """The language and the text of each block."""
    return re.findall(r"^```(\S*)\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)
