"""Times the questions by CPU time. `docs/questions.md` has the commands and the figures."""

import argparse
from functools import partial
from pathlib import Path

import enumeration
import goals
import restoring
from measure import Side, compare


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("question", choices=["enumerate", "priorities", "pareto", "restore"])
    parser.add_argument("paths", nargs="+", type=Path, help="files, or folders to search")
    parser.add_argument("--library", type=Path, default=Path("target/release/libcorelax.so"))
    parser.add_argument("--client-library", type=Path, help="the build that the client's loop runs on")
    parser.add_argument("--limit", type=float, default=10, help="CPU seconds for each side")
    parser.add_argument("--every", type=int, default=1, help="takes every Nth file")
    arguments = parser.parse_args()
    files = [file for path in arguments.paths for file in sorted([path, *path.rglob("*")]) if file.is_file()]
    compare(((str(file), *sides(arguments, file)) for file in files[:: arguments.every]), arguments.limit)


if __name__ == "__main__":
    main()
