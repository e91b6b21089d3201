"""Runs one benchmark. The exit code is 1 after a wrong answer or bad input; a missed target is only reported."""

from __future__ import annotations

import argparse
import importlib
import sys

# Each module has a docstring, `add_arguments` and `run`, and imports a peer's package only when it runs the peer.
COMMANDS = {
    "race": "compare.race",
    "cactus": "compare.cactus",
    "edits": "compare.edits",
    "anytime": "compare.anytime",
    "threads": "compare.threads",
    "first-problem": "compare.first_problem",
    "paper": "compare.paper",
    "proofs": "compare.proofs",
    "scaling": "scaling.run",
    "kept-state": "scenarios.kept_state",
    "enforcement": "scenarios.enforcement_loop",
    "scopes": "scenarios.scopes",
    "latency": "scenarios.latency",
    "questions": "questions.run",
    "bindings": "bindings.run",
    "python": "python.run",
}


def main() -> int:
    sys.dont_write_bytecode = True
    parser = argparse.ArgumentParser(prog="python3 benches", description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, path in COMMANDS.items():
        module = importlib.import_module(path)
        command = commands.add_parser(name, help=(module.__doc__ or "").partition("\n")[0], description=module.__doc__)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    arguments = parser.parse_args()
    try:
        return int(arguments.run(arguments))
    except ImportError as error:
        sys.exit(f"error: {error}: install benches/requirements.txt")
    except (OSError, ValueError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    sys.exit(main())
