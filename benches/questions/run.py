"""Times the questions by CPU time. `docs/performance.md` has the figures."""

import argparse
from functools import partial
from pathlib import Path

import harness

from . import enumeration, goals, restoring
from .measure import Side, compare


def sides(arguments: argparse.Namespace, file: Path) -> tuple[Side, Side]:
    library, seconds = arguments.library, arguments.limit
    # The solver's own limit is by the clock, so it is only a fallback.
    patience = 4 * seconds
    if arguments.question == "enumerate":
        return partial(enumeration.ours, library, file, patience), partial(enumeration.rc2, file)
    if arguments.question == "restore":
        side = partial(restoring.side, library, file, patience)
        return partial(side, restores=True), partial(side, restores=False)
    count, question, by_hand = {
        "priorities": (3, "lexicographic", goals.priorities_by_hand),
        "pareto": (2, "pareto_front", goals.front_by_hand),
    }[arguments.question]
    ours = partial(goals.side, library, file, count, patience, goals.ask(question))
    return ours, partial(goals.side, arguments.client_library or library, file, count, patience, by_hand)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("question", choices=["enumerate", "priorities", "pareto", "restore"])
    harness.add_paths(parser)
    harness.add_library(parser)
    harness.add_limit(parser, 10, "CPU seconds for each side")
    parser.add_argument("--client-library", type=Path, help="the build that the client's loop runs on")


def run(arguments: argparse.Namespace) -> int:
    harness.built(arguments.library)
    formats = {"enumerate": ["wcnf"], "restore": ["trace"]}.get(arguments.question, ["wcnf", "opb", "wbo"])
    files = harness.find(arguments.paths, formats, arguments.every)
    compare(((str(file), *sides(arguments, file)) for file in files), arguments.limit)
    return 0
