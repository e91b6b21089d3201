"""Compares Corelax with other solvers. The exit code is 1 after a wrong answer; a missed target is only reported."""

from __future__ import annotations

import argparse
import sys

import anytime
import cactus
import edits
import first_problem
import paper
import race
import threads


def main() -> int:
    parser = argparse.ArgumentParser(prog="benches/compare", description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (race, cactus, edits, anytime, threads, first_problem, paper):
        command = commands.add_parser(
            module.__name__.replace("_", "-"), help=module.__doc__, description=module.__doc__
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    arguments = parser.parse_args()
    try:
        return int(arguments.run(arguments))
    except (OSError, ValueError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    sys.exit(main())
