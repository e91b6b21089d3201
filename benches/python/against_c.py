"""The same calls from Python and from C, in CPU time."""

from __future__ import annotations

import ctypes
import math
import resource
import statistics
import subprocess
import tempfile
import time
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy

import harness
from bindings import inputs
from corelax import Solver, Status

# Put before the C client's source, so that it reads the same clock as Python does.
CPU_CLOCK = """#define _POSIX_C_SOURCE 200809L
#include <time.h>
#undef CLOCK_MONOTONIC
#define CLOCK_MONOTONIC CLOCK_THREAD_CPUTIME_ID
"""

Timing = tuple[float, int]
"""Seconds, and a checksum of the answers."""


def compile_client(directory: Path, library: Path) -> Path:
    (directory / "clock.h").write_text(CPU_CLOCK)
    flags = ["-O2", "-include", f"{directory}/clock.h", f"-I{harness.BENCHES.parent}/include"]
    files = [f"{harness.BENCHES}/bindings/replay.c", str(library), f"-Wl,-rpath,{library.parent}"]
    subprocess.run(["cc", *flags, *files, "-o", directory / "replay"], check=True)
    return directory / "replay"


def replay_in_c(client: Path, calls: Path, limit: float) -> Timing | None:
    cap = partial(resource.setrlimit, resource.RLIMIT_CPU, (math.ceil(limit), math.ceil(limit)))
    words = subprocess.run([client, calls], stdout=subprocess.PIPE, text=True, preexec_fn=cap).stdout.split()
    return (float(words[0]), int(words[3])) if words else None


def prepare_replay(calls: list[inputs.Call], one_by_one: bool) -> Callable[[], int]:
    """Like the C client, this makes one call for each clause and reads the soft literals after each solve."""
    calls = [(kind, numbers[:-1] if kind == "h" else numbers) for kind, numbers in calls]
    softs: dict[int, None] = {}
    for place, (kind, numbers) in enumerate(calls):
        if kind == "w":
            softs[numbers[0]] = None
        elif kind == "s":
            calls[place] = kind, list(softs)

    def work() -> int:
        checksum = 0
        for kind, numbers in calls:
            if kind == "h":
                solver.add_clause(numbers)
            elif kind == "w":
                solver.set_literal_cost(numbers[0], numbers[1])
            elif kind == "a":
                solver.assume(numbers[0])
            elif solver.solve() is Status.OPTIMAL:
                values = list(map(solver.value, numbers)) if one_by_one else solver.values(numbers)
                checksum += 1 + solver.cost + values.count(True)
        return checksum % 2**64

    # Out here, because the C client does not time freeing it either.
    solver = Solver()
    return work


def replay(arguments: Namespace) -> bool:
    ratios, is_right = [], True
    with tempfile.TemporaryDirectory() as directory:
        client = compile_client(Path(directory), harness.built(arguments.library))
        for path in harness.find(arguments.paths, ["trace"], arguments.every):
            calls, name = list(inputs.read(path)), f"{path.parent.name}/{path.name}"
            file = inputs.write(Path(directory) / "calls", calls)
            rounds: list[tuple[Timing, Timing]] = []
            while len(rounds) < arguments.repeats and (c := replay_in_c(client, file, arguments.limit)):
                python = harness.timed(partial(prepare_replay, calls, arguments.one_by_one), 10 * arguments.limit)
                rounds.append((c, python or (10 * arguments.limit, c[1])))
            if not rounds:
                print(f"{name}: past the limit in C")
                continue
            (c_seconds, expected), (seconds, checksum) = (min(runs) for runs in zip(*rounds, strict=True))
            ratios.append(seconds / c_seconds)
            is_right &= checksum == expected
            fault = "" if checksum == expected else ", DIFFERENT MODELS: are both from one build?"
            print(f"{name}: C {c_seconds:.3f} s, Python {seconds:.3f} s, ratio {ratios[-1]:.2f}{fault}", flush=True)
    mean = statistics.geometric_mean(ratios)
    print(f"Python over C on {len(ratios)} traces: geometric mean {mean:.2f}, worst {max(ratios):.2f}")
    harness.report_target("at most 1.3", mean <= 1.3)
    return is_right


def load(arguments: Namespace) -> bool:
    flat = numpy.array([number for _, numbers in inputs.million_clauses() for number in numbers], "int32")
    library = ctypes.CDLL(str(harness.built(arguments.library)))
    library.corelax_new.restype = ctypes.c_void_p

    def in_c() -> Callable[[], tuple[float, int]]:
        solver, status = ctypes.c_void_p(library.corelax_new()), ctypes.c_int32()

        def work() -> tuple[float, int]:
            start = time.thread_time()
            library.corelax_add_clauses(solver, ctypes.c_void_p(flat.ctypes.data), ctypes.c_size_t(flat.size))
            seconds = time.thread_time() - start
            library.corelax_solve(solver, ctypes.byref(status))
            return seconds, status.value

        return work

    def in_python(width: int | None, kind: str) -> Callable[[], tuple[float, int]]:
        solver, clauses = Solver(), (flat if width is None else flat.reshape(-1, width + 1)[:, :width]).astype(kind)

        def work() -> tuple[float, int]:
            start = time.thread_time()
            solver.add_clauses(clauses)
            return time.thread_time() - start, solver.solve().value

        return work

    clients: dict[str, Callable[[], Callable[[], tuple[float, int]]]] = {"C": in_c}
    clients["NumPy, flat int32"] = partial(in_python, None, "int32")
    clients["NumPy, rows of int64"] = partial(in_python, 3, "int64")
    rounds = [{name: harness.timed(client, 60) for name, client in clients.items()} for _ in range(arguments.repeats)]
    runs = {name: [run for timings in rounds if (run := timings[name])] for name in clients}
    best = {name: (min(run[1][0] for run in own), min(run[0] for run in own)) for name, own in runs.items()}
    for name, (adding, total) in best.items():
        ratios = f"{adding / best['C'][0]:.2f} and {total / best['C'][1]:.2f} times C"
        print(f"{name}: adding {adding:.4f} s, with the first solve {total:.3f} s; {ratios}")
    harness.report_target("at most 1.2", all(adding <= 1.2 * best["C"][0] for adding, _ in best.values()))
    return all(run[1][1] == Status.OPTIMAL.value for own in runs.values() for run in own)
