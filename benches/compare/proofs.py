"""Times solving with a proof, and checking it with VeriPB, on the files that are solved without one."""

from __future__ import annotations

import tempfile
from argparse import ArgumentParser, Namespace
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

import harness
from harness import format_of, name_of, text_of

from . import runs, suite

SHIFT = 0.1  # seconds added to each time, as in a race
PATIENCE = 3  # times the limit, for a solve with its proof


@dataclass
class Certification:
    plain: float
    logging: float | None = None  # the solve and its proof, if they ended in time
    checking: float | None = None
    fault: str = ""


def add_arguments(parser: ArgumentParser) -> None:
    harness.add_paths(parser)
    harness.add_limit(parser, 10, "seconds for a solve without a proof")
    harness.add_jobs(parser)
    parser.add_argument("--program", type=Path, default=harness.RELEASE / "corelax", help="default: the release build")
    parser.add_argument("--checker", default="veripb", help="an optimised build of VeriPB (default veripb)")
    parser.add_argument("--check-limit", type=float, default=300, help="seconds for the checker (default 300)")


def certify(file: Path, arguments: Namespace) -> Certification | None:
    """None if the file is unsolved even without a proof."""
    program, patience = str(harness.built(arguments.program)), PATIENCE * arguments.limit
    with tempfile.TemporaryDirectory() as folder:
        plain, problem, proof = (Path(folder, name) for name in (name_of(file), "problem.opb", "proof.pbp"))
        plain.write_text(text_of(file), "latin-1")
        solved = runs.attempt(runs.ours("plain", arguments.program), plain, arguments.limit)
        if not solved.answer:
            return None
        result = Certification(solved.seconds)
        lines, error, seconds = runs.execute([program, "--proof", str(proof), str(plain)], patience)
        if "--proof-problem" in error:
            command = [program, "--proof", str(proof), "--proof-problem", str(problem), str(plain)]
            lines, error, seconds = runs.execute(command, patience)
        if seconds >= patience:
            return result
        result.logging = seconds
        command = [arguments.checker, str(problem if problem.exists() else plain), str(proof)]
        lines, complaint, seconds = runs.execute(command, arguments.check_limit)
    conclusions = {"UNSAT": ["UNSATISFIABLE"], "0": ["SATISFIABLE"]}.get(solved.answer, [])
    conclusions.append(f"BOUNDS {solved.answer} <= obj <= {solved.answer}")
    if any(f"s VERIFIED {conclusion}" in lines for conclusion in conclusions):
        result.checking = seconds
    elif seconds < arguments.check_limit:
        result.fault = error or complaint or " ".join(lines[-1:])
    return result


def summarise(label: str, results: list[Certification]) -> None:
    logging = [(one.logging + SHIFT) / (one.plain + SHIFT) for one in results if one.logging is not None]
    checking = [(one.checking + SHIFT) / (one.plain + SHIFT) for one in results if one.checking is not None]
    means = [geometric_mean(ratios or [1]) for ratios in (logging, checking)]
    print(f"{label}: {len(results)} solved, {len(logging)} with a proof, {len(checking)} checked in time;", end=" ")
    print(f"logging {means[0]:.2f} and checking {means[1]:.2f} times the solve")
    is_met = len(logging) >= 0.85 * len(results) and means[0] <= 1.5 and means[1] <= 10
    harness.report_target("85% with a proof, logging within 1.5 and checking within 10 times", is_met)


def run(arguments: Namespace) -> int:
    def measure(file: Path) -> Certification | None:
        if result := certify(file, arguments):
            times = (result.plain, result.logging, result.checking)
            cells = "".join("        -" if seconds is None else f"{seconds:9.2f}" for seconds in times)
            print(f"{cells}  {name_of(file)}  {result.fault and 'REJECTED: ' + result.fault}".rstrip(), flush=True)
        return result

    files = harness.find(arguments.paths, suite.PROBLEMS, arguments.every)
    print("    plain  logging checking")
    table = [(file, one) for file, one in zip(files, harness.each(measure, files, arguments.jobs), strict=True) if one]
    for kind in sorted({format_of(file) for file, _ in table}):
        summarise(kind, [one for file, one in table if format_of(file) == kind])
    return int(any(one.fault for _, one in table))
