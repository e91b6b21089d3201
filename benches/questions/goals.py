"""Priorities and Pareto fronts, beside the loop that a client writes over scopes, objectives and bounds.

A problem's costs are dealt out to the goals at random, which keeps its structure and makes the goals compete.
"""

import random
import re
import tempfile
from collections.abc import Callable
from ctypes import c_int64, c_size_t
from pathlib import Path

from harness import Stopped

from .library import AT_MOST, MINIMIZE, Solver, Terms, columns
from .measure import Work

OPB = 2
Points = list[tuple[int, ...]]


def prepare(library: Path, file: Path, count: int, seconds: float) -> tuple[Solver, list[Terms]]:
    """A solver with the hard constraints, and the goals. As OPB, every cost is a term of the objective."""
    translator, solver = Solver(library, seconds), Solver(library, seconds)
    translator.call("load", bytes(file))
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory, "problem.opb")
        translator.call("write", bytes(path), OPB, None)
        objective = re.search(r"^min:(.*);", path.read_text(), re.MULTILINE)
        solver.call("load", bytes(path))
    solver.call("set_objective", *columns([]), c_int64(0))
    found = re.findall(r"(\S+) (~?)x(\d+)", objective[1] if objective else "")
    terms = [(int(cost), -int(variable) if negated else int(variable)) for cost, negated, variable in found]
    random.Random(0).shuffle(terms)
    return solver, [sorted(terms[first::count], key=lambda term: abs(term[1])) for first in range(count)]


def ask(question: str) -> Callable[[Solver, list[Terms]], Points]:
    def answer(solver: Solver, goals: list[Terms]) -> Points:
        for goal in goals:
            solver.call("add_goal", MINIMIZE, *columns(goal), c_int64(0), None, c_size_t(0))
        solver.search(question)
        return solver.goal_values(len(goals))

    return answer


def priorities_by_hand(solver: Solver, goals: list[Terms]) -> Points:
    values = []
    solver.call("push")
    for goal in goals:
        solver.call("set_objective", *columns(goal), c_int64(0))
        if not solver.search():
            break
        values.append(solver.cost())
        solver.call("add_linear", *columns(goal), AT_MOST, c_int64(values[-1]))
    solver.call("pop")
    return [tuple(values)] if values else []


def front_by_hand(solver: Solver, goals: list[Terms]) -> Points:
    points: Points = []
    solver.call("push")
    while found := priorities_by_hand(solver, goals):
        points += found
        solver.call("add_linear", *columns(goals[1]), AT_MOST, c_int64(found[0][1] - 1))
    solver.call("pop")
    return points


def side(
    library: Path, file: Path, count: int, seconds: float, answer: Callable[[Solver, list[Terms]], Points]
) -> Work:
    solver, goals = prepare(library, file, count, seconds)

    is_fit = all(0 < sum(abs(cost) for cost, _ in goal) < 1 << 63 for goal in goals)

    def work() -> Points:
        # Too few costs to deal out pose no such question, and the client's loop has only 64 bits.
        if not is_fit:
            raise Stopped
        return answer(solver, goals)

    return work
