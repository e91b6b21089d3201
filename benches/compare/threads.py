"""Compares PAR-2 with one and with two threads, on the files that take one thread over a second."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

import harness

from . import runs, suite

TARGET = 1.4


def add_arguments(parser: ArgumentParser) -> None:
    harness.add_paths(parser)
    suite.add_arguments(parser, jobs=1)
    parser.add_argument("--over", type=float, default=1, help="the seconds above which a file counts (default 1)")


def run(arguments: Namespace) -> int:
    limit, answers = arguments.limit, suite.read_answers(arguments.answers)
    one, two = runs.ours("one", arguments.program), runs.ours("two", arguments.program, "--threads 2")
    table = suite.run(
        harness.find(arguments.paths, suite.PROBLEMS, arguments.every), [one], limit, arguments.jobs, answers
    )
    slow = [file for file, results in table.items() if results["one"].penalised(limit) > arguments.over]
    # Two threads get the machine to themselves, whatever --jobs says.
    for file, results in suite.run(slow, [two], limit, 1, answers).items():
        table[file].update(results)
        suite.judge(table[file], answers.get(file.resolve(), ""))

    def compare(label: str, files: list[Path]) -> float:
        par2 = [sum(table[file][name].penalised(limit) for file in files) for name in ("one", "two")]
        solved = [sum(bool(table[file][name].answer) for file in files) for name in ("one", "two")]
        gain = par2[0] / par2[1] if files else 1
        print(f"{len(files):3} {label}: solved {solved[0]} -> {solved[1]},", end=" ")
        print(f"PAR-2 {par2[0]:.1f} -> {par2[1]:.1f}, {gain:.2f} times better")
        return gain

    print()
    gain = compare(f"files over {arguments.over:g} s", slow)
    compare("of them that either solves", [file for file in slow if any(run.answer for run in table[file].values())])
    harness.report_target(f"{TARGET} times better on all files over {arguments.over:g} s", gain >= TARGET)
    return suite.finish(table, [one, two], arguments.tsv)
