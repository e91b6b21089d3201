"""What all benchmarks share: their arguments, finding files, running measurements, and judging a target."""

from __future__ import annotations

import lzma
import math
import multiprocessing
import resource
import time
from argparse import ArgumentParser
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.connection import Connection
from pathlib import Path
from typing import TypeVar

BENCHES = Path(__file__).resolve().parent
RELEASE = BENCHES.parent / "target" / "release"
MEMORY = 8 << 30  # bytes of address space for a measurement in a process of its own

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


class Stopped(Exception):
    """A limit ended a solve or a question."""


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def add_paths(parser: ArgumentParser, count: str = "+") -> None:
    parser.add_argument("paths", type=Path, nargs=count, metavar="PATH", help="a file, or a folder to search")
    parser.add_argument("--every", type=positive, default=1, metavar="N", help="take every Nth file")


def add_limit(parser: ArgumentParser, limit: float, what: str = "seconds for each run") -> None:
    parser.add_argument("--limit", type=float, default=limit, help=f"{what} (default {limit})")


def add_jobs(parser: ArgumentParser, jobs: int = 2) -> None:
    parser.add_argument("--jobs", type=positive, default=jobs, help=f"runs at once (default {jobs})")


def add_library(parser: ArgumentParser) -> None:
    parser.add_argument("--library", type=Path, default=RELEASE / "libcorelax.so", help="default: the release build")


def built(path: Path) -> Path:
    if not path.is_file():
        raise FileNotFoundError(f"{path} does not exist: run cargo build --release, or name another build")
    return path.resolve()


def text_of(path: Path) -> str:
    data = path.read_bytes()
    return (lzma.decompress(data) if path.suffix == ".xz" else data).decode("latin-1")


def name_of(path: Path) -> str:
    return path.name.removesuffix(".xz")


def format_of(path: Path) -> str:
    return Path(name_of(path)).suffix[1:]


def find(paths: Sequence[Path], formats: Sequence[str], every: int = 1) -> list[Path]:
    for path in paths:
        if not path.exists():
            raise FileNotFoundError(f"{path} does not exist")
    candidates = {file for path in paths for file in (path.rglob("*") if path.is_dir() else [path])}
    files = sorted(file for file in candidates if file.is_file() and format_of(file) in formats)
    if not files:
        raise FileNotFoundError(f"found no file that ends in .{' or .'.join(formats)}, plain or .xz")
    return files[::every]


def each(measure: Callable[[Item], Outcome], items: Iterable[Item], jobs: int) -> list[Outcome]:
    with ThreadPoolExecutor(jobs) as pool:
        return list(pool.map(measure, items))


def timed(prepare: Callable[[], Callable[[], Outcome]], seconds: float) -> tuple[float, Outcome] | None:
    """The CPU time and the outcome of the work that `prepare` returns, unless a limit came first.

    Both run in a process of their own, so that any library can be cut off, and two builds of one can be compared.
    """

    def report(pipe: Connection) -> None:
        outer = resource.getrlimit(resource.RLIMIT_AS)[0]
        memory = MEMORY if outer == resource.RLIM_INFINITY else min(MEMORY, outer)
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
        work = prepare()
        limit = math.ceil(time.process_time() + seconds)
        resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))
        # Under a limit, the clock of the process moves only at the kernel's ticks. That of the thread stays exact.
        start = time.thread_time()
        try:
            outcome = work()
        except (Stopped, MemoryError):
            return
        pipe.send((time.thread_time() - start, outcome))

    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=report, args=(sender,))
    process.start()
    sender.close()
    try:
        result: tuple[float, Outcome] = receiver.recv()
    except EOFError:
        process.join()
        # A limit ends the process by a signal. An exception must not pass for one.
        if process.exitcode == 1:
            raise RuntimeError("a measurement failed with the error above") from None
        return None
    finally:
        process.join()
    return result


def report_target(target: str, is_met: bool) -> None:
    print(f"target, {target}: {'met' if is_met else 'MISSED'}")
