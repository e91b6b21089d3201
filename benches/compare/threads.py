"""Compares one thread with two, on the files that one thread solves in over a second."""

from __future__ import annotations

import statistics
from argparse import ArgumentParser, Namespace

import harness

from . import runs, suite

TARGET = 1.5


def add_arguments(parser: ArgumentParser) -> None:
    harness.add_paths(parser)
    suite.add_arguments(parser, limit=20, jobs=1)
    parser.add_argument("--over", type=float, default=1, help="the seconds above which a file counts (default 1)")


def run(arguments: Namespace) -> int:
    limit, answers = arguments.limit, suite.read_answers(arguments.answers)
    one, two = runs.ours("one", arguments.program), runs.ours("two", arguments.program, "--threads 2")
    table = suite.run(
        harness.find(arguments.paths, suite.PROBLEMS, arguments.every), [one], limit, arguments.jobs, answers
    )
    slow = [file for file, results in table.items() if arguments.over < results["one"].penalised(limit) <= limit]
    if not slow:
        raise ValueError(f"no file takes between {arguments.over:g} and {limit:g} seconds")
    # Two threads get the machine to themselves, whatever --jobs says.
    for file, results in suite.run(slow, [two], limit, 1, answers).items():
        table[file].update(results)
        suite.judge(table[file], answers.get(file.resolve(), ""))

    gains = [table[file]["one"].penalised(limit) / table[file]["two"].penalised(limit) for file in slow]
    mean, extremes = statistics.geometric_mean(gains), f"from {min(gains):.2f} to {max(gains):.2f}"
    print(f"\ntwo threads are {mean:.2f} times faster on {len(slow)} files in geometric mean, {extremes}")
    harness.report_target(f"at least {TARGET}", mean >= TARGET)
    return suite.finish(table, [one, two], arguments.tsv)
