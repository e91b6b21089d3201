"""Builds and runs the Rust program that measures a scenario."""

from __future__ import annotations

import json
import subprocess
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import harness


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--option", action="append", default=[], metavar="NAME=VALUE", help="set a solver option")
    parser.add_argument("--worker", type=Path, help="a build of benches/scenarios; by default Cargo makes one")


class Worker:
    def __init__(self, scenario: str, arguments: Namespace) -> None:
        options = [f"--option={option}" for option in arguments.option]
        self.command = [str(harness.built(arguments.worker or build())), scenario, *options]

    def measure(self, *words: object) -> Any:
        """Its figures. It explains a wrong answer or a bad input itself."""
        process = subprocess.run([*self.command, *map(str, words)], stdout=subprocess.PIPE, check=False)
        if process.returncode:
            raise ValueError(f"{self.command[1]} failed on {words[0]}")
        return json.loads(process.stdout)


def build() -> Path:
    command = ["cargo", "bench", "--bench", "scenarios", "--no-run", "--message-format", "json-render-diagnostics"]
    process = subprocess.run(command, cwd=harness.BENCHES.parent, stdout=subprocess.PIPE, check=False)
    for message in map(json.loads, process.stdout.splitlines()):
        if message.get("executable") and message["target"]["name"] == "scenarios":
            return Path(message["executable"])
    raise ValueError("Cargo could not build benches/scenarios")
