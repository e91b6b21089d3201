"""What is known about the parts of a problem, and which job should run next. It knows nothing of Dask."""

from __future__ import annotations

from array import array
from dataclasses import dataclass, field
from math import inf, isfinite

from .. import InternalError, Model, Solver, Status
from ._answer import Answer
from ._cubes import Bound, Cube, Job, Report

# Parts differ in how hard they are, so each thread gets several.
PARTS_PER_THREAD = 4

# While there are more parts than threads, they take turns, so that all soon have a model. Each turn starts over, and is
# this much longer than the last.
WHOLE_TURN_GROWTH = 4

# The turns of a cube double while other cubes wait. After a turn of this length it is split all the same.
MOST_SLICES_OF_A_CUBE = 16


@dataclass
class Part:
    """One solver searches the whole part, so that splitting cannot slow it down. Spare threads search its cubes."""

    model: Model | None = None
    whole_bound: Bound = -inf
    whole_turns: int = 0
    cubes: dict[Cube, Bound] = field(default_factory=lambda: {(): -inf})
    """They cover all models that cost less than `settled_bound`."""
    settled_bound: Bound = inf
    running: set[Cube | None] = field(default_factory=set)

    @property
    def cost(self) -> Bound:
        return inf if self.model is None else self.model.cost

    @property
    def bound(self) -> Bound:
        return max(self.whole_bound, min([self.settled_bound, *self.cubes.values()]))


class Plan:
    def __init__(self, solver: Solver, threads: int, slice_seconds: float) -> None:
        self.solver, self.slice_seconds = solver.copy(), slice_seconds
        self.solver.set_options(time_limit=None, conflict_limit=None, target=None, absolute_gap=None, relative_gap=None)
        self.limit: Bound = inf if solver.cost_limit is None else solver.cost_limit
        self.saved_parts = self.solver._parts(PARTS_PER_THREAD * max(1, threads))
        self.parts = [Part() for _ in self.saved_parts]

    def _limits(self) -> list[Bound]:
        """A part's model must leave room under the cost limit for the other parts."""
        if self.limit == inf or len(self.parts) == 1:
            return [self.limit] * len(self.parts)
        bounds = [part.bound for part in self.parts]
        room = self.limit - sum(bounds)
        return [room + bound if isfinite(room) else inf for bound in bounds]

    def _cutoffs(self) -> list[Bound]:
        """And it must beat the part's best model."""
        return [min(part.cost, limit) for part, limit in zip(self.parts, self._limits(), strict=True)]

    @property
    def is_refuted(self) -> bool:
        bounds = [part.bound for part in self.parts]
        return inf in bounds or sum(bounds) >= self.limit

    @property
    def is_done(self) -> bool:
        return self.is_refuted or all(part.bound >= part.cost for part in self.parts)

    def is_wanted(self, job: Job) -> bool:
        """Whether a running job can still tell anything."""
        part = self.parts[job.part]
        return max(part.bound, -inf if job.cube is None else part.cubes[job.cube]) < self._cutoffs()[job.part]

    def next_job(self, last: Job | None, threads: int) -> Job | None:
        """The job for a free thread. Whole parts come first, and then the cube that the thread has just had."""
        cutoffs = self._cutoffs()
        unsolved = {index: part for index, part in enumerate(self.parts) if part.bound < cutoffs[index]}
        wholes = [index for index, part in unsolved.items() if None not in part.running]
        if wholes:
            index = min(wholes, key=lambda own: unsolved[own].whole_turns)
            part = unsolved[index]
            slices = WHOLE_TURN_GROWTH**part.whole_turns if len(unsolved) > threads else inf
            part.whole_turns += 1
            part.running.add(None)
            # Without a cutoff at the best cost, which would leave its heuristics no model to improve.
            return Job(index, None, self._limits()[index], slices * self.slice_seconds, self.slice_seconds, False)
        waiting = {
            (index, cube): bound
            for index, part in unsolved.items()
            for cube, bound in part.cubes.items()
            if bound < cutoffs[index] and cube not in part.running
        }
        if not waiting:
            return None
        if last and last.cube is not None and (last.part, last.cube) in waiting:
            index, cube, seconds = last.part, last.cube, 2 * last.seconds
        else:
            # The parts get threads evenly, and in each the cube that holds the bound down comes first.
            index, cube = min(waiting, key=lambda key: (len(unsolved[key[0]].running), waiting[key], -len(key[1])))
            seconds = self.slice_seconds
        unsolved[index].running.add(cube)
        longest = MOST_SLICES_OF_A_CUBE * self.slice_seconds
        # The uncut cube repeats the search of the whole, so it is always worth a split.
        may_split = len(waiting) < threads or seconds >= longest or not cube
        return Job(index, cube, cutoffs[index], min(seconds, longest), self.slice_seconds, may_split)

    def note(self, job: Job, report: Report) -> None:
        """Takes the last report of a job, or any report of the search of a whole part."""
        part = self.parts[job.part]
        if report.model is not None and report.model.cost < part.cost:
            part.model = report.model
        if job.cube is None:
            part.whole_bound = max(part.whole_bound, report.cubes[()])
        else:
            known = part.cubes.pop(job.cube)
            part.cubes.update((cube, max(known, bound)) for cube, bound in report.cubes.items())

    def end(self, job: Job) -> None:
        """The job has made its last report, or was cancelled."""
        part, cutoff = self.parts[job.part], self._cutoffs()[job.part]
        part.running.remove(job.cube)
        for cube in [cube for cube, bound in part.cubes.items() if bound >= cutoff and cube not in part.running]:
            part.settled_bound = min(part.settled_bound, part.cubes.pop(cube))

    def answer(self) -> Answer:
        if self.is_refuted:
            return Answer(Status.UNSATISFIABLE, None, None)
        total = sum(min(part.bound, part.cost) for part in self.parts)
        bound = None if total == -inf else int(total)
        cost = sum(part.cost for part in self.parts)
        if cost >= self.limit:
            return Answer(Status.UNKNOWN, None, bound)
        variables = sorted(x for part in self.parts if part.model for x in part.model.true_variables)
        if self.solver.evaluate(variables) != cost:
            raise InternalError("internal error in Corelax: the parts' models do not make a model of their cost")
        value = -int(cost) if self.solver.maximizes else int(cost)
        model = Model(array("i", variables).tobytes(), self.solver.max_variable, int(cost), value)
        return Answer(Status.OPTIMAL if bound == cost else Status.FEASIBLE, model, bound)
