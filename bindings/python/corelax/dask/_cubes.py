"""What a worker does with one cube of a part: some search, and perhaps a split."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from math import inf
from typing import Protocol, TypeAlias

from .. import Model, Progress, Solver, Status, StopReason
from ._warm import Warm

Cube: TypeAlias = tuple[int, ...]
"""Literals that are assumed."""

Bound: TypeAlias = float
"""An exact integer, or an infinity."""

MAX_COST = 2**127 - 1

# A split tries this many variables both ways, in about this share of a slice.
CANDIDATES = 8
PROBING_SHARE = 0.25


@dataclass(frozen=True)
class Job:
    part: int
    cube: Cube | None
    """None for the search of the whole part, which is never split."""
    cutoff: Bound
    """Only models that cost less are wanted."""
    seconds: float
    slice_seconds: float
    may_split: bool


@dataclass(frozen=True)
class Report:
    model: Model | None
    cubes: dict[Cube, Bound]
    """They cover the job's cube. No model in one costs less than its bound."""


class Host(Protocol):
    """Where a job runs."""

    def clock(self) -> float: ...
    def is_cancelled(self) -> bool: ...
    def tell(self, report: Report) -> None:
        """Passes on what the search of a whole part has found so far."""


class Search:
    """One job on one solver."""

    def __init__(self, solver: Solver, job: Job, host: Host) -> None:
        self.solver, self.job, self.host, self.cutoff = solver, job, host, job.cutoff
        self.model: Model | None = None
        self.news: Progress | None = None
        self.next_news = host.clock() + job.slice_seconds

    def note(self, progress: Progress) -> None:
        self.news = progress

    def poll(self, end: float) -> bool:
        now = self.host.clock()
        if now >= end or self.host.is_cancelled():
            return True
        if self.news and now >= self.next_news:
            model = self.news.model if self.news.model is not self.model else None
            self.host.tell(Report(model, {(): min(self.news.lower_bound, self.job.cutoff)}))
            self.model, self.news, self.next_news = model or self.model, None, now + self.job.slice_seconds
        return False

    def bound(self, cube: Cube, seconds: float) -> Bound:
        """Searches for so long, and returns the least that a model in the cube can cost."""
        solver, is_whole = self.solver, self.job.cube is None
        solver.cost_limit = None if self.cutoff > MAX_COST else int(self.cutoff)
        should_stop = partial(self.poll, self.host.clock() + seconds)
        status = solver.solve(cube, should_stop=should_stop, on_progress=self.note if is_whole else None)
        if solver.stop_reason is StopReason.MEMORY:
            raise MemoryError("a worker ran out of memory")
        if status and solver.cost < self.cutoff:
            self.model, self.cutoff = solver.model(), solver.cost
        ceiling = inf if solver.cost_limit is None else solver.cost_limit
        return ceiling if status is Status.UNSATISFIABLE else min(solver.lower_bound, ceiling)

    def split(self, cube: Cube, bound: Bound) -> dict[Cube, Bound]:
        """Strong branching: takes the variable whose two sides have the best bounds after a short search each."""
        cubes: dict[Cube, Bound] = {}
        best: dict[Cube, Bound] = {cube: bound}
        best_score: tuple[Bound, Bound] | None = None
        fixed = set(map(abs, cube))
        candidates = [x for x in self.solver._branching_variables(len(cube) + CANDIDATES) if x not in fixed]
        seconds = PROBING_SHARE * self.job.slice_seconds / (2 * CANDIDATES)
        for variable in candidates[:CANDIDATES]:
            sides = {x: max(bound, self.bound((*cube, x), seconds)) for x in (variable, -variable)}
            weak, strong = sorted(sides, key=sides.__getitem__)
            if sides[strong] >= self.cutoff:
                # One side is settled, so the other is all that is left of the cube.
                cubes[(*cube, strong)] = sides[strong]
                cube, bound = (*cube, weak), sides[weak]
                best = {(*side, weak): max(own, bound) for side, own in best.items()}
                if bound >= self.cutoff:
                    break
            elif best_score is None or (sides[weak], sides[strong]) > best_score:
                best, best_score = {(*cube, x): own for x, own in sides.items()}, (sides[weak], sides[strong])
        return cubes | best

    def run(self) -> Report:
        cube = self.job.cube or ()
        bound = self.bound(cube, self.job.seconds)
        cubes = self.split(cube, bound) if self.job.may_split and bound < self.cutoff else {cube: bound}
        return Report(self.model, cubes)


def search(warm: Warm, job: Job, thread: int, host: Host) -> Report:
    if job.cube is None:
        # A new solver, so that this is the very search that one machine would make.
        return Search(warm.new_solver(), job, host).run()
    with warm.solver(thread) as solver:
        # Compiling pays off when weights change, and here none does.
        solver.set_options(disable=[str(solver.options["disable"] or "none"), "compilation"])
        return Search(solver, job, host).run()
