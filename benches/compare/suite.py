"""Runs solvers on files side by side, and checks the answers against each other."""

from __future__ import annotations

import csv
import tempfile
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import harness
from harness import name_of, text_of

from .runs import Result, Solver, attempt

PROBLEMS = ("wcnf", "opb", "wbo")
Results = dict[str, Result]  # by solver
Table = dict[Path, Results]


def add_arguments(parser: ArgumentParser, limit: float = 10, jobs: int = 2) -> None:
    harness.add_limit(parser, limit)
    harness.add_jobs(parser, jobs)
    parser.add_argument("--program", type=Path, default=harness.RELEASE / "corelax", help="default: the release build")
    parser.add_argument("--answers", type=Path, help="a TSV file with the columns path, from its folder, and answer")
    parser.add_argument("--tsv", type=Path, help="write each run here")


def read_answers(table: Path | None) -> dict[Path, str]:
    if table is None:
        return {}
    with table.open() as rows:
        return {(table.parent / row["path"]).resolve(): row["answer"] for row in csv.DictReader(rows, delimiter="\t")}


def judge(results: Results, known: str) -> None:
    """Marks the answers that differ from the known one. Without one the majority is right, and a tie is a dispute."""
    votes = Counter(result.answer for result in results.values() if result.answer).most_common(2)
    if not known and votes and (len(votes) == 1 or votes[0][1] > votes[1][1]):
        known = votes[0][0]
    for name, result in results.items():
        if result.answer and result.answer != known:
            results[name] = Result(
                fault=f"{result.answer} instead of {known}" if known else f"{result.answer} disputed"
            )
        elif known and result.cost is not None and (known == "UNSAT" or result.cost < int(known)):
            results[name] = Result(fault=f"a model of cost {result.cost} although the answer is {known}")


def run(files: Sequence[Path], solvers: Sequence[Solver], limit: float, jobs: int, answers: dict[Path, str]) -> Table:
    def run_file(file: Path) -> Results:
        with tempfile.TemporaryDirectory() as folder:
            plain = Path(folder, name_of(file))
            plain.write_text(text_of(file), "latin-1")
            results = {solver.name: attempt(solver, plain, limit) for solver in solvers}
        judge(results, answers.get(file.resolve(), ""))
        cells = (
            f"{name} {one.fault or (f'{one.seconds:.2f}' if one.answer else '-')}" for name, one in results.items()
        )
        print("  ".join([f"{file.parent.name}/{name_of(file)}", *cells]), flush=True)
        return results

    return dict(zip(files, harness.each(run_file, files, jobs), strict=True))


def run_as_asked(files: Sequence[Path], solvers: Sequence[Solver], arguments: Namespace) -> Table:
    return run(files, solvers, arguments.limit, arguments.jobs, read_answers(arguments.answers))


def finish(table: Table, solvers: Sequence[Solver], tsv: Path | None) -> int:
    """Saves the runs and lists our faults. Returns the exit code."""
    runs = [(file, name, result) for file, results in table.items() for name, result in results.items()]
    if tsv:
        tsv.write_text("".join(f"{file}\t{name}\t{r.answer}\t{r.seconds:.3f}\t{r.fault}\n" for file, name, r in runs))
    our_names = {solver.name for solver in solvers if solver.is_ours}
    faults = [f"WRONG {name} on {file}: {one.fault}" for file, name, one in runs if one.fault and name in our_names]
    print("\n".join(faults) or "no wrong answer from Corelax")
    return int(bool(faults))
