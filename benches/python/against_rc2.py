"""`corelax.pysat.RC2` against PySAT's RC2, from the constructor to the model, in CPU time."""

from __future__ import annotations

import statistics
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from pysat.examples import rc2
from pysat.formula import WCNF

import harness
from compare import instance
from corelax import pysat

# Added to every time for a second mean, in which files that both solve at once count for little.
SHIFT = 0.1


def prepare(kind: Any, problem: instance.Instance) -> Callable[[], tuple[int, set[int]] | None]:
    formula = WCNF()
    for weight, (terms, _, _) in [*((None, hard) for hard in problem.hard), *problem.soft]:
        if weight != 0:
            formula.append([literal for _, (literal,) in terms], weight=weight)

    def work() -> tuple[int, set[int]] | None:
        solver = kind(formula)
        model = solver.compute()
        return None if model is None else (solver.cost, set(model))

    return work


def measure(limit: float, path: Path) -> tuple[list[float | None], bool]:
    problem = instance.read(path)
    runs = [harness.timed(partial(prepare, kind, problem), limit) for kind in (pysat.RC2, rc2.RC2)]
    answers = [run[1] for run in runs if run]
    is_right = len({answer and answer[0] for answer in answers}) <= 1
    is_right &= all(answer is None or problem.cost(answer[1]) == answer[0] for answer in answers)
    times = [run[0] if run and run[0] <= limit else None for run in runs]
    ours, theirs = ("unsolved" if seconds is None else f"{seconds:.2f} s" for seconds in times)
    print(f"{path.name}: Corelax {ours}, PySAT {theirs}{'' if is_right else ', WRONG'}", flush=True)
    return times, is_right


def race(arguments: Namespace) -> bool:
    files = harness.find(arguments.paths, ["wcnf"], arguments.every)
    results = harness.each(partial(measure, arguments.limit), files, arguments.jobs)
    rows = [times for times, _ in results]
    ours, theirs = (sum(times[side] is not None for times in rows) for side in (0, 1))
    print(f"of {len(files)} files, Corelax solved {ours} and PySAT {theirs}")
    charged = [[2 * arguments.limit if seconds is None else seconds for seconds in times] for times in rows]
    gain = statistics.geometric_mean(slow / fast for fast, slow in charged)
    print(f"times faster, geometric mean, with twice the limit for an unsolved file: {gain:.2f}")
    shifted = statistics.geometric_mean((slow + SHIFT) / (fast + SHIFT) for fast, slow in charged)
    print(f"the same with {SHIFT} s added to each time: {shifted:.2f}")
    harness.report_target("at least 5", gain >= 5)
    return all(is_right for _, is_right in results)
