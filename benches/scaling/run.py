"""Times the first solve and later calls as one connected problem grows, on any libraries with the IPAMIR interface.

A later call is one local edit and its solve. Times are CPU time, and the libraries must agree on every cost.
"""

from __future__ import annotations

import ctypes
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from ctypes import c_int32, c_uint64, c_void_p
from dataclasses import dataclass
from functools import partial
from itertools import cycle, islice
from pathlib import Path

import harness
import plots

from .problem import EDITS, Edit, Problem

SIZES = [1_000, 3_000, 10_000, 30_000, 100_000, 300_000, 1_000_000]
OPTIMAL = 30


@dataclass
class Run:
    first: float
    later: float  # the mean
    costs: list[int]


class Client:
    def __init__(self, path: Path) -> None:
        self.library = library = ctypes.CDLL(str(path))
        library.ipamir_init.restype, library.ipamir_val_obj.restype = c_void_p, c_uint64
        library.ipamir_add_soft_lit.argtypes = [c_void_p, c_int32, c_uint64]
        self.solver = c_void_p(library.ipamir_init())

    def edit(self, kind: str, edit: Edit) -> None:
        literals, weight = edit
        if kind == "clause":
            for literal in [*literals, 0]:
                self.library.ipamir_add_hard(self.solver, literal)
        elif kind == "weight":
            self.library.ipamir_add_soft_lit(self.solver, literals[0], weight)
        else:
            self.library.ipamir_assume(self.solver, literals[0])

    def solve(self) -> int:
        if self.library.ipamir_solve(self.solver) != OPTIMAL:
            raise harness.Stopped
        return int(self.library.ipamir_val_obj(self.solver))


def prepare(library: Path, size: int, arguments: Namespace) -> Callable[[], Run]:
    client, problem = Client(library), Problem(size)
    for clause in problem.clauses():
        client.edit("clause", (clause, 0))
    for variable in range(1, problem.variables + 1):
        client.edit("weight", ([variable], problem.weight()))
    edits = [(kind, problem.edit(kind)) for kind in islice(cycle(arguments.edits), arguments.calls)]

    def work() -> Run:
        start = time.process_time()
        costs = [client.solve()]
        middle = time.process_time()
        if middle - start > arguments.limit:
            raise harness.Stopped
        for kind, edit in edits:
            client.edit(kind, edit)
            costs.append(client.solve())
            if time.process_time() - middle > arguments.limit / 4:
                break
        return Run(middle - start, (time.process_time() - middle) / (len(costs) - 1), costs)

    return work


def draw(curves: dict[str, dict[int, Run]], limit: float, output: Path) -> None:
    figure = plots.figure(1, 2)
    for index, title in enumerate(["first solve", "a later call: one local edit and its solve"]):
        axes = figure.add_subplot(1, 2, index + 1)
        for order, (name, runs) in enumerate(curves.items()):
            seconds = [(run.first, run.later)[index] for run in runs.values()]
            axes.plot(list(runs), seconds, marker="o", markersize=4, linewidth=1.2 if order else 2.5, label=name)
        axes.set(title=title, xlabel="variables", ylabel="CPU seconds", xscale="log", yscale="log")
        axes.xaxis.set_major_formatter("{x:,.0f}")
        axes.grid(alpha=0.3)
        axes.legend(frameon=False)
    figure.supxlabel(f"A curve ends before the first size that is not solved in {limit:g} s.", fontsize="small")
    plots.save(figure, output)


def add_arguments(parser: ArgumentParser) -> None:
    harness.add_library(parser)
    harness.add_limit(parser, 20, "CPU seconds for the first solve; later calls get a quarter")
    parser.add_argument("--beside", action="append", default=[], metavar="NAME=LIBRARY", help="also time this library")
    parser.add_argument("--sizes", type=harness.positive, nargs="+", default=SIZES, metavar="VARIABLES")
    parser.add_argument("--edits", choices=EDITS, nargs="+", default=EDITS, help="the kinds that take turns")
    parser.add_argument("--calls", type=harness.positive, default=300, help="later calls at each size (default 300)")
    parser.add_argument("--output", type=Path, metavar="SVG", help="draw both times against the size")


def run(arguments: Namespace) -> int:
    named = [("Corelax", "=", arguments.library), *(text.partition("=") for text in arguments.beside)]
    libraries = {name: harness.built(Path(path or name)) for name, _, path in named}
    curves: dict[str, dict[int, Run]] = {name: {} for name in libraries}
    print(f"{'variables':>9}  {'library':16} {'first, s':>9} {'later, us':>11} {'calls':>6}")
    for size in sorted(arguments.sizes):
        for name, library in list(libraries.items()):
            result = harness.timed(partial(prepare, library, size, arguments), 2 * arguments.limit)
            if result is None:
                print(f"{size:9}  {name:16} {'-':>9}", flush=True)
                del libraries[name]
                continue
            curves[name][size] = run = result[1]
            print(f"{size:9}  {name:16} {run.first:9.3f} {1e6 * run.later:11.1f} {len(run.costs) - 1:6}", flush=True)
        answers = zip(*(runs[size].costs for runs in curves.values() if size in runs), strict=False)
        if dispute := next((costs for costs in answers if len(set(costs)) > 1), None):
            print(f"WRONG: the libraries disagree at {size} variables: {dispute}")
            return 1
    if arguments.output:
        draw(curves, arguments.limit, arguments.output)
    return 0
