"""Redoes the comparison of Manquinho, Marques-Silva and Planes: files solved by each algorithm, as a Markdown table."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

import harness

from . import runs, suite

ORACLES = ("cadical", "native")
CONFIGURATIONS = [
    *(("wmsu1", oracle, sharing) for oracle in ORACLES for sharing in ("none", "greedy", "maximum")),
    *((algorithm, oracle, "") for algorithm in ("msu3", "oll", "linear") for oracle in ORACLES),
    ("branch-and-bound", "native", ""),
    ("branch-and-cut", "native", ""),
    ("auto", "auto", ""),
]


def add_arguments(parser: ArgumentParser) -> None:
    explanation = "a column of the table, and its files or folders"
    parser.add_argument(
        "--class", dest="classes", nargs="+", action="append", required=True, metavar=("NAME", "PATH"), help=explanation
    )
    suite.add_arguments(parser)
    parser.add_argument("--every", type=harness.positive, default=1, metavar="N", help="take every Nth file")


def solver_for(program: Path, algorithm: str, oracle: str, sharing: str) -> runs.Solver:
    flags = f"--algorithm {algorithm} --oracle {oracle}" + (f" --sharing {sharing}" if sharing else "")
    return runs.ours(f"{algorithm}/{oracle}/{sharing}".rstrip("/"), program, flags)


def run(arguments: Namespace) -> int:
    classes = {
        name: harness.find([Path(path) for path in paths], suite.PROBLEMS, arguments.every)
        for name, *paths in arguments.classes
    }
    classes["total"] = sorted({file for files in classes.values() for file in files})
    solvers = [solver_for(arguments.program, *configuration) for configuration in CONFIGURATIONS]
    table = suite.run_as_asked(classes["total"], solvers, arguments)

    print(f"\nFiles solved within {arguments.limit:g} s each.\n")
    print("| algorithm | oracle | sharing |", *(f"{name} ({len(files)}) |" for name, files in classes.items()))
    print("|---|---|---|" + "---:|" * len(classes))
    for configuration, solver in zip(CONFIGURATIONS, solvers, strict=True):
        counts = (sum(bool(table[file][solver.name].answer) for file in files) for files in classes.values())
        print("|", *(f"`{value}` |" if value else "|" for value in configuration), *(f"{count} |" for count in counts))
    print()
    return suite.finish(table, solvers, arguments.tsv)
