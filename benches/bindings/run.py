"""Times each interface against the one beneath it: C++ and Java against C, and C against CaDiCaL alone.

`make bench-bindings` builds the clients and runs this; `ARGUMENTS=...` passes arguments.
"""

import argparse
import statistics
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import harness

from . import inputs


@dataclass(frozen=True)
class Run:
    seconds: float
    seconds_before_solving: float
    mebibytes: float
    checksum: str


@dataclass(frozen=True)
class Bench:
    directory: Path
    jar: Path
    repeats: int

    def run(self, client: str, file: Path) -> Run:
        program, *mode = client.split()
        java = ["java", "-cp", f"{self.jar}:{self.directory}", "Replay"]
        command = java if program == "java" else [str(self.directory / program)]
        output = subprocess.run([*command, file, *mode], check=True, stdout=subprocess.PIPE, text=True).stdout
        seconds, before, kibibytes, checksum = output.split()
        return Run(float(seconds), float(before), int(kibibytes) / 1024, checksum)

    def race(self, clients: list[str], calls: Iterable[inputs.Call]) -> dict[str, Run]:
        """The fastest run of each client. They take turns, so that a slow spell of the machine hits them alike."""
        file = inputs.write(self.directory / "calls", calls)
        rounds = [{client: self.run(client, file) for client in clients} for _ in range(self.repeats)]
        if len({run.checksum for runs in rounds for run in runs.values()}) > 1:
            sys.exit(f"the clients disagree: {rounds}")
        return {client: min((runs[client] for runs in rounds), key=lambda run: run.seconds) for client in clients}


def judge(what: str, ratios: list[float], target: float) -> None:
    ratio = statistics.geometric_mean(ratios)
    print(f"{what}: {ratio:.2f}")
    harness.report_target(f"at most {target:.2f}", ratio <= target)


def compare_times(bench: Bench, clients: list[str], cases: dict[str, Iterable[inputs.Call]]) -> list[list[float]]:
    """For each client but the first, its time over the first one's in each case."""
    times = []
    for name, calls in cases.items():
        runs = bench.race(clients, calls)
        print(f"  {name}: " + ", ".join(f"{client} {run.seconds:.3f} s" for client, run in runs.items()))
        times.append([run.seconds for run in runs.values()])
    return [[row[column] / row[0] for row in times] for column in range(1, len(clients))]


def replay(bench: Bench, files: list[Path]) -> None:
    cases: dict[str, Iterable[inputs.Call]] = {file.name: inputs.read(file) for file in files}
    cases = cases or {"package queries": inputs.package_queries()}
    cpp, java = compare_times(bench, ["c", "cpp", "java"], cases)
    judge("replay, C++ over C", cpp, 1.05)
    judge("replay, Java over C", java, 1.25)


def load(bench: Bench) -> None:
    runs = bench.race(["cadical", "c", "c bulk", "java", "java bulk"], inputs.million_clauses())
    for client, run in runs.items():
        memory = f", {run.mebibytes:.0f} MiB" if run.mebibytes else ""
        print(f"  {client}: {run.seconds:.3f} s, of which {run.seconds_before_solving:.3f} s before the solve{memory}")
    judge("loading, C over CaDiCaL alone, time", [runs["c"].seconds / runs["cadical"].seconds], 2)
    judge("loading, C over CaDiCaL alone, peak memory", [runs["c"].mebibytes / runs["cadical"].mebibytes], 2)
    judge("loading, Java over C, clause by clause", [runs["java"].seconds / runs["c"].seconds], 2)
    judge("loading, Java over C, in bulk", [runs["java bulk"].seconds / runs["c bulk"].seconds], 2)


def dimacs(bench: Bench, files: list[Path]) -> None:
    cases: dict[str, Iterable[inputs.Call]] = {file.name: inputs.read(file) for file in files}
    families = {"random 3-SAT": inputs.random_sat, "colouring": inputs.colouring}
    cases = cases or {f"{name} {seed}": family(seed) for name, family in families.items() for seed in range(5)}
    [ratios] = compare_times(bench, ["cadical", "ipasir"], cases)
    judge("DIMACS, IPASIR over CaDiCaL alone", ratios, 1.10)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--clients", type=Path, required=True, help="the directory of the built clients")
    parser.add_argument("--jar", type=Path, required=True)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--only", choices=["replay", "load", "dimacs"])
    parser.add_argument("--traces", type=Path, nargs="+", default=[], help="instead of the generated trace")
    parser.add_argument("--dimacs", type=Path, nargs="+", default=[], help="instead of the generated .cnf files")


def run(arguments: argparse.Namespace) -> int:
    bench = Bench(arguments.clients, arguments.jar, arguments.repeats)
    if arguments.only in (None, "replay"):
        replay(bench, arguments.traces)
    if arguments.only in (None, "load"):
        load(bench)
    if arguments.only in (None, "dimacs"):
        dimacs(bench, arguments.dimacs)
    return 0
