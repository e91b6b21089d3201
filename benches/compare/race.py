"""Races Corelax against peers on instances or traces."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path
from statistics import geometric_mean

import harness

from . import cactus, runs, suite
from .runs import Result

SHIFT = 0.1  # seconds added to each time in a geometric mean, so that start-up noise is no win


def add_arguments(parser: ArgumentParser) -> None:
    harness.add_paths(parser)
    suite.add_arguments(parser)
    parser.add_argument("--peers", default="", help=f"comma-separated: NAME=COMMAND, {', '.join(runs.PEER_NAMES)}")
    parser.add_argument("--variant", action="append", default=[], metavar="NAME=FLAGS", help="also run with flags")
    parser.add_argument("--plot", type=Path, metavar="SVG", help="draw a cactus plot")


def relative_time(results: list[Result], best: list[Result], limit: float) -> float:
    pairs = zip(results, best, strict=True)
    return geometric_mean((one.penalised(limit) + SHIFT) / (other.penalised(limit) + SHIFT) for one, other in pairs)


def summary(name: str, results: list[Result], best: list[Result] | None, limit: float) -> str:
    solved, wrong = sum(bool(one.answer) for one in results), sum(bool(one.fault) for one in results)
    par2 = sum(one.penalised(limit) for one in results)
    relative = f"  time/best-peer {relative_time(results, best, limit):.2f}" if best else ""
    return f"{name:24} solved {solved:3}/{len(results):<3}  wrong {wrong}  PAR-2 {par2:7.1f}{relative}"


def run(arguments: Namespace) -> int:
    variants = [("corelax", "", ""), *(variant.partition("=") for variant in arguments.variant)]
    peers = [runs.peer(description) for description in arguments.peers.split(",") if description]
    solvers = [*(runs.ours(name, arguments.program, flags) for name, _, flags in variants), *peers]
    files = harness.find(arguments.paths, [*suite.PROBLEMS, "trace"], arguments.every)
    table = suite.run_as_asked(files, solvers, arguments)

    def fastest_peer(file: Path) -> Result:
        solved = (table[file][peer.name] for peer in peers if table[file][peer.name].answer)
        return min(solved, key=lambda result: result.seconds, default=Result())

    def print_row(label: str, name: str, chosen: list[Path]) -> None:
        best = [fastest_peer(file) for file in chosen] if peers else None
        print(summary(label, [table[file][name] for file in chosen], best, arguments.limit))

    print("\nCorelax by folder")
    for folder in sorted({file.parent for file in files}):
        print_row(folder.name, "corelax", [file for file in files if file.parent == folder])
    print("\nall files")
    if peers:
        print(summary("best of peers", [fastest_peer(file) for file in files], None, arguments.limit))
    for solver in solvers:
        print_row(solver.name, solver.name, files)
    code = suite.finish(table, solvers, arguments.tsv)
    if arguments.plot:
        cactus.draw({"": table}, arguments.plot)
    return code
