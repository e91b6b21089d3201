"""Times one solver for a whole trace against a fresh solver for each call. A folder is a family."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path
from statistics import geometric_mean

import harness

from . import worker

TARGET = 5
ROW = "{name:48} {calls:6} {ended:6} {kept:9.3f} {fresh:10.3f} {sampled:8} {cut_off:8} {speedup:9.2f}"

Comparison = tuple[float, bool]  # the speed-up, and whether the kept solver finished


def add_arguments(parser: ArgumentParser) -> None:
    harness.add_paths(parser)
    harness.add_limit(parser, 3, "seconds for each side of each trace")
    harness.add_jobs(parser)
    worker.add_arguments(parser)


def summarise(label: str, comparisons: list[Comparison]) -> float:
    mean = geometric_mean(speedup for speedup, _ in comparisons)
    print(f"{label:16} {len(comparisons):7} {sum(finished for _, finished in comparisons):14} {mean:9.2f}")
    return mean


def run(arguments: Namespace) -> int:
    files, program = harness.find(arguments.paths, ["trace"], arguments.every), worker.Worker("kept-state", arguments)

    def compare(file: Path) -> Comparison:
        figures = program.measure(file, "--limit", arguments.limit)
        speedup = figures["fresh"] / figures["kept"]
        print(ROW.format(name=f"{file.parent.name}/{harness.name_of(file)}", speedup=speedup, **figures), flush=True)
        return speedup, figures["ended"] == figures["calls"]

    print(f"{'trace':48}  calls  ended    kept s    fresh s  sampled  cut off  speed-up")
    comparisons = harness.each(compare, files, arguments.jobs)
    families: dict[str, list[Comparison]] = {}
    for file, comparison in zip(files, comparisons, strict=True):
        families.setdefault(file.parent.name, []).append(comparison)
    print("\nfamily            traces  kept finished  speed-up")
    means = [summarise(family, members) for family, members in families.items()]
    overall = summarise("all", comparisons)
    print()
    harness.report_target(f"{TARGET} times faster overall", overall >= TARGET)
    harness.report_target("slower in no family", min(means) >= 1)
    return 0
