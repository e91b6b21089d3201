"""Measures time and memory over many cycles of push, add, solve and pop."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

import harness

from . import worker

TARGET = 2


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--cycles", type=int, default=100_000, help="default 100000")
    parser.add_argument("--variables", type=int, default=120, help="the size of the problem (default 120)")
    worker.add_arguments(parser)


def run(arguments: Namespace) -> int:
    program = worker.Worker("scopes", arguments)
    tenths = program.measure(f"--cycles={arguments.cycles}", f"--variables={arguments.variables}")
    print("tenth  us per cycle  peak MiB  rebuilds")
    for number, tenth in enumerate(tenths, 1):
        print(f"{number:5} {1e6 * tenth['time']:13.1f} {tenth['memory']:9.1f} {tenth['rebuilds']:9}")
    print()
    for quantity in ("time", "memory"):
        ratio = tenths[9][quantity] / tenths[1][quantity]
        print(f"{quantity}, last tenth over second: {ratio:.2f}")
        harness.report_target(f"at most {TARGET}", ratio <= TARGET)
    return 0
