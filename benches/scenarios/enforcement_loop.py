"""Runs the refinement loop that enforces a preferred extension, on .apx files."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

import harness

from . import worker

ROW = "{seconds:7.2f} {solving:8.2f} {rounds:7} {rounds_at_cost:8} {shown:>6}  {name}"


def add_arguments(parser: ArgumentParser) -> None:
    harness.add_paths(parser)
    harness.add_limit(parser, 20, "seconds for each input, loading and the client's own work included")
    harness.add_jobs(parser)
    worker.add_arguments(parser)
    parser.add_argument("--complete", action="store_true", help="refute with complete extensions: weaker clauses")
    parser.add_argument("--stats", action="store_true", help="print the solver's counters after each input")


def run(arguments: Namespace) -> int:
    files, program = harness.find(arguments.paths, ["apx"], arguments.every), worker.Worker("enforcement", arguments)

    def enforce(file: Path) -> bool:
        figures = program.measure(file, "--limit", arguments.limit, *["--complete"] * arguments.complete)
        shown = f"{'' if figures['finished'] else '>='}{figures['cost']}"
        counters = [f"{name}={count}" for name, count in figures["counters"].items() if count and arguments.stats]
        print(" ".join([ROW.format(shown=shown, name=harness.name_of(file), **figures), *counters]), flush=True)
        return bool(figures["finished"])

    print("seconds  solving  rounds  at cost   cost  input")
    finished = sum(harness.each(enforce, files, arguments.jobs))
    print(f"\nfinished {finished} of {len(files)} within {arguments.limit:g} s each")
    harness.report_target("four fifths", 5 * finished >= 4 * len(files))
    return 0
