"""Times sequences of pseudo-Boolean edits on WBO files and rosters, against Exact kept alive between calls."""

from __future__ import annotations

import multiprocessing
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from multiprocessing.connection import Connection
from statistics import geometric_mean

import harness
from harness import name_of

from . import edit_sequences
from .edit_sequences import Edit
from .instance import read
from .live_solvers import Corelax, Exact, LiveSolver
from .runs import BUILD_ALLOWANCE

ROSTERS = [(8, 1), (12, 2), (18, 2), (24, 4)]  # staff and weeks
SHIFT = 0.01  # seconds added to each time, so that timer noise is no win
TARGET = 0.5


def add_arguments(parser: ArgumentParser) -> None:
    harness.add_paths(parser, "*")
    harness.add_limit(parser, 10)
    harness.add_jobs(parser)
    parser.add_argument("--edits", type=int, default=100, help="edits in each sequence (default 100)")
    harness.add_library(parser)


@dataclass
class Run:
    answers: list[int | None] = field(default_factory=list)
    seconds: float = 0.0  # inside the solves that ended in time
    crashed: bool = False


def serve(create: Callable[[], LiveSolver], edits: list[Edit], results: Connection) -> None:
    solver = create()
    for edit in edits:
        solver.apply(edit)
        results.send("solving")
        start = time.perf_counter()
        answer = solver.solve()
        results.send((answer, time.perf_counter() - start))


def measure(create: Callable[[], LiveSolver], edits: list[Edit], limit: float) -> Run:
    """Runs in a process of its own, which can be ended at the limit and whose crash is only a result."""
    context, run = multiprocessing.get_context("spawn"), Run()
    results, sender = context.Pipe(duplex=False)
    process = context.Process(target=serve, args=(create, edits, sender))
    process.start()
    sender.close()
    try:
        while len(run.answers) < len(edits) and results.poll(BUILD_ALLOWANCE):
            results.recv()
            if not results.poll(limit - run.seconds):
                break
            answer, seconds = results.recv()
            if run.seconds + seconds > limit:
                break
            run.answers.append(answer)
            run.seconds += seconds
    except EOFError:
        run.crashed = True
    process.kill()
    process.join()
    return run


@dataclass
class Comparison:
    ratio: float
    finished: tuple[bool, bool]
    checked: int
    fault: str


def compare(name: str, edits: list[Edit], arguments: Namespace) -> Comparison:
    ours = measure(partial(Corelax, arguments.library), edits, arguments.limit)
    theirs = measure(Exact, edits, arguments.limit)
    pairs = list(zip(ours.answers, theirs.answers, strict=False))
    disputes = (f"solve {call}: {one} against {other}" for call, (one, other) in enumerate(pairs) if one != other)
    fault = next(disputes, "Corelax crashed" if ours.crashed else "")
    finished = (len(ours.answers) == len(edits), len(theirs.answers) == len(edits))
    times = [run.seconds if len(run.answers) == len(edits) else 2 * arguments.limit for run in (ours, theirs)]
    ratio = (times[0] + SHIFT) / (times[1] + SHIFT)
    cells = "".join(f"{len(run.answers):8} {run.seconds:8.3f} " for run in (ours, theirs))
    note = fault or ("Exact crashed" if theirs.crashed else "")
    print(f"{cells}{ratio:8.3f} {ours.answers.count(None):6}  {name}  {note}".rstrip(), flush=True)
    return Comparison(ratio, finished, len(pairs), fault and f"{name}: {fault}")


def run(arguments: Namespace) -> int:
    harness.built(arguments.library)
    rosters = ROSTERS[:: arguments.every]
    sequences = [(f"roster of {n} for {w} weeks", edit_sequences.of_roster(n, w, arguments.edits)) for n, w in rosters]
    for file in harness.find(arguments.paths, ["wbo"], arguments.every) if arguments.paths else []:
        if edits := edit_sequences.of_instance(read(file), arguments.edits):
            sequences.append((name_of(file), edits))
        else:
            print(f"{file} is left out: it needs soft constraints, linear terms of 62 bits, and no objective")

    print(f"{'Corelax':>17} {'Exact':>17}\n  solves  seconds   solves  seconds    ratio  unsat")
    comparisons = harness.each(lambda named: compare(named[0], named[1], arguments), sequences, arguments.jobs)

    ours, theirs = (sum(one.finished[side] for one in comparisons) for side in (0, 1))
    print(f"\nof {len(comparisons)} sequences, Corelax finished {ours} and Exact {theirs} within {arguments.limit:g} s")
    if both := [one.ratio for one in comparisons if all(one.finished)]:
        print(f"time of Corelax over Exact's, on the {len(both)} that both finished: {geometric_mean(both):.3f}")
    overall = geometric_mean(one.ratio for one in comparisons)
    print(f"on all, with an unfinished one as twice the limit: {overall:.3f}")
    harness.report_target(f"at most {TARGET}", overall <= TARGET)
    faults = [f"WRONG {one.fault}" for one in comparisons if one.fault]
    print("\n".join(faults) or f"the two agree on all {sum(one.checked for one in comparisons)} answers that both gave")
    return int(bool(faults))
