"""The next solve of a restored solver, beside that of the solver that was saved, in the middle of an IPAMIR trace."""

from ctypes import c_int64, c_size_t
from pathlib import Path

from harness import text_of

from .library import Solver, numbers
from .measure import Work

MOST_SOLVES = 10


def edit(solver: Solver, lines: list[list[str]]) -> None:
    for word, *fields in lines:
        values = [int(field) for field in fields]
        if word == "h":
            solver.call("add_clause", *numbers(values[:-1]))
        elif word == "w":
            solver.call("set_literal_cost", values[0], c_int64(values[1]))
        elif word == "a":
            solver.call("assume", values[0])


def side(library: Path, file: Path, seconds: float, restores: bool) -> Work:
    """Restoring itself, which reads the problem, is not timed. Nor are the edits before the solve."""
    calls: list[list[list[str]]] = [[]]
    for words in (line.split() for line in text_of(file).splitlines() if line[:1] in ("h", "w", "a", "s")):
        if words[0] == "s":
            calls.append([])
        else:
            calls[-1].append(words)
    solver, middle = Solver(library, seconds), min(len(calls) // 2, MOST_SOLVES)
    for lines in calls[:middle]:
        edit(solver, lines)
        solver.search()
    if restores:
        saved, solver = solver.saved(), Solver(library, seconds)
        solver.call("restore_buffer", saved, c_size_t(len(saved)))
    edit(solver, calls[middle])
    return lambda: solver.search() and solver.cost()
