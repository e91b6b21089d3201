"""Races improving search on the native engine against clasp's, on the first problem of each trace."""

from __future__ import annotations

import tempfile
from argparse import ArgumentParser, Namespace
from pathlib import Path
from statistics import geometric_mean

import harness
from harness import name_of

from . import runs, suite
from .instance import ipamir_calls


def add_arguments(parser: ArgumentParser) -> None:
    harness.add_paths(parser)
    suite.add_arguments(parser, limit=20)


def first_problem(trace: Path) -> tuple[str, str]:
    """The problem as WCNF with a header, which clasp needs, and its answer."""
    hard: list[list[int]] = []
    weights: dict[int, int] = {}
    for kind, numbers in ipamir_calls(trace):
        if kind == "s":
            answer = "UNSAT" if numbers[0] == 20 else str(numbers[1])
            break
        if kind == "w":
            weights[numbers[0]] = numbers[1]
        else:
            hard.append(numbers[:-1] if kind == "h" else numbers)
    else:
        raise ValueError(f"{trace} has no solve")
    top = sum(weights.values()) + 1
    clauses = [(top, clause) for clause in hard] + [(cost, [-literal]) for literal, cost in weights.items() if cost]
    variables = max((abs(literal) for _, clause in clauses for literal in clause), default=0)
    lines = (" ".join(map(str, [weight, *clause, 0])) for weight, clause in clauses)
    return "\n".join([f"p wcnf {variables} {len(clauses)} {top}", *lines, ""]), answer


def run(arguments: Namespace) -> int:
    solvers = [runs.ours("corelax", arguments.program, "--algorithm linear --oracle native"), runs.peer("clasp-bb")]
    with tempfile.TemporaryDirectory() as folder:
        answers = {}
        for trace in harness.find(arguments.paths, ["trace"], arguments.every):
            file = Path(folder, trace.parent.name, name_of(trace)).with_suffix(".wcnf").resolve()
            file.parent.mkdir(exist_ok=True)
            text, answers[file] = first_problem(trace)
            file.write_text(text)
        table = suite.run(list(answers), solvers, arguments.limit, arguments.jobs, answers)
    print()
    means = []
    for solver in solvers:
        results = [results[solver.name] for results in table.values()]
        means.append(geometric_mean(result.penalised(arguments.limit) for result in results))
        solved = sum(bool(result.answer) for result in results)
        print(f"{solver.name:10} solved {solved}/{len(results)}  geometric mean {means[-1]:.3f} s")
    print(f"time of Corelax over clasp's: {means[0] / means[1]:.2f}")
    harness.report_target("at most 1", means[0] <= means[1])
    return suite.finish(table, solvers, arguments.tsv)
