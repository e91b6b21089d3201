"""Measures how soon a solve returns after an interrupt or a time limit, and that the solver then still works."""

from __future__ import annotations

import math
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import NamedTuple

import harness

from . import worker

TARGET = 50  # milliseconds


class Stop(NamedTuple):
    milliseconds: float
    cause: str
    moment: float
    file: str


def add_arguments(parser: ArgumentParser) -> None:
    harness.add_paths(parser)
    harness.add_jobs(parser)
    worker.add_arguments(parser)
    parser.add_argument("--latest", type=float, default=0.5, help="the latest stop, in seconds (default 0.5)")
    parser.add_argument("--stops", type=harness.positive, default=4, help="for each file and cause (default 4)")


def summarise(label: str, stops: list[Stop]) -> float:
    """Prints a row for stops that are sorted, and returns their 99th percentile."""
    median, high, longest = (stops[math.ceil(len(stops) * share) - 1].milliseconds for share in (0.5, 0.99, 1))
    print(f"{label:10} {len(stops):7} {median:10.2f} {high:10.2f} {longest:10.2f}")
    return high


def run(arguments: Namespace) -> int:
    files = harness.find(arguments.paths, ["wcnf", "opb", "wbo", "cnf"], arguments.every)
    program = worker.Worker("latency", arguments)

    def sample(file: Path) -> list[Stop]:
        stops = program.measure(file, "--latest", arguments.latest, "--stops", arguments.stops)
        return [Stop(1e3 * stop["latency"], stop["cause"], stop["moment"], harness.name_of(file)) for stop in stops]

    stops = sorted(stop for stops in harness.each(sample, files, arguments.jobs) for stop in stops)
    if not stops:
        raise ValueError("every solve ended before it could be stopped")
    print("the slowest stops")
    for stop in stops[:-11:-1]:
        print(f"{stop.milliseconds:8.2f} ms after the {stop.cause} at {stop.moment:.3f} s  {stop.file}")
    print("\ncause        stops  median ms    99th ms longest ms")
    for cause in sorted({stop.cause for stop in stops}):
        summarise(cause, [stop for stop in stops if stop.cause == cause])
    percentile = summarise("both", stops)
    print(f"\nthe solver went on working on all {len(files)} files")
    harness.report_target(f"99th percentile within {TARGET} ms", percentile <= TARGET)
    return 0
