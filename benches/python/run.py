"""Times the Python package: against C, against PySAT's RC2, and on a local Dask cluster.

The package must be installed, with its extras `numpy`, `pysat` and `dask`.
"""

from __future__ import annotations

import importlib
from argparse import ArgumentParser, Namespace

import harness


def add_arguments(parser: ArgumentParser) -> None:
    commands = parser.add_subparsers(required=True, metavar="MEASURE")

    def add(name: str, function: str, text: str, limit: float | None = None) -> ArgumentParser:
        command = commands.add_parser(name, help=text, description=text)
        command.set_defaults(measure=function)
        if limit:
            harness.add_paths(command)
            harness.add_limit(command, limit)
        return command

    replay = add("replay", "against_c.replay", "traces of IPAMIR calls, from Python and from C", 3)
    replay.add_argument("--one-by-one", action="store_true", help="read a model with `value` rather than `values`")
    load = add("load", "against_c.load", "a million clauses, from NumPy and from C")
    for command in (replay, load):
        harness.add_library(command)
        command.add_argument("--repeats", type=harness.positive, default=3, help="the fastest run counts (default 3)")
    harness.add_jobs(add("rc2", "against_rc2.race", "WCNF files, by corelax.pysat.RC2 and by PySAT's RC2", 10))
    what_if = add("map", "cluster.what_if", "what-if queries on each file, by two workers and by one solver", 60)
    what_if.add_argument("--queries", type=harness.positive, default=2000, help="default 2000")
    solve = add("solve", "cluster.solve", "files on two workers, checked against one solver", 5)
    solve.add_argument("--kill", action="store_true", help="kill a worker during every solve")
    estimate = add("estimate", "estimate.estimate", "what many workers would gain, from the measured times of jobs", 3)
    estimate.add_argument("--workers", type=harness.positive, default=64, help="default 64")
    estimate.add_argument("--least", type=float, default=0.5, help="skip files that take fewer seconds (default 0.5)")
    harness.add_jobs(estimate)


def run(arguments: Namespace) -> int:
    module, function = arguments.measure.split(".")
    is_right = getattr(importlib.import_module(f"{__package__}.{module}"), function)(arguments)
    return 0 if is_right else 1
