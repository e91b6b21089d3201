"""Compares the best cost at the time limit with CP-SAT's, on the files that Corelax leaves unsolved."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections import Counter

import harness

from . import runs, suite


def add_arguments(parser: ArgumentParser) -> None:
    harness.add_paths(parser)
    suite.add_arguments(parser)


def standing(ours: runs.Result, theirs: runs.Result) -> str:
    if ours.cost is None:
        return "worse" if theirs.cost is not None or theirs.answer else "no model from either"
    if theirs.cost is None or ours.cost < theirs.cost:
        return "better"
    return "equal" if ours.cost == theirs.cost else "worse"


def run(arguments: Namespace) -> int:
    corelax = runs.ours("corelax", arguments.program)
    table = suite.run_as_asked(harness.find(arguments.paths, suite.PROBLEMS, arguments.every), [corelax], arguments)
    unsolved = [file for file, results in table.items() if not results["corelax"].answer]
    for file, results in suite.run_as_asked(unsolved, [runs.peer("cpsat")], arguments).items():
        table[file].update(results)

    counts: Counter[str] = Counter()
    print(f"\n{'corelax':>20} {'cpsat':>20}")
    for file in unsolved:
        ours, theirs = table[file]["corelax"], table[file]["cpsat"]
        counts[standing(ours, theirs)] += 1
        print(f"{ours.cost!s:>20} {theirs.cost!s:>20}  {standing(ours, theirs):20}  {file.name}")
    print(
        f"\n{len(unsolved)} of {len(table)} unsolved:", ", ".join(f"{kind} {count}" for kind, count in counts.items())
    )
    good = counts["better"] + counts["equal"]
    compared = good + counts["worse"]
    print(f"at least as good on {good} of the {compared} where either has something to show")
    harness.report_target("two thirds", 3 * good >= 2 * compared)
    return suite.finish(table, [corelax], arguments.tsv)
