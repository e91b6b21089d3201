"""Many what-if queries on one problem."""

from __future__ import annotations

import pickle
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, TypeAlias, TypeVar, overload

import cloudpickle
from distributed import Client

from .. import SoftId, Solver
from .._constraints import LiteralLike
from .._searching import Assumptions
from ._answer import Answer
from ._near import NearReader
from ._warm import Warm

T = TypeVar("T")

Scenario: TypeAlias = Assumptions | Callable[[Solver], object]

# Enough to even out the workers' loads, and few enough that Dask's millisecond for each task does not show.
BATCHES_PER_THREAD = 16


@dataclass(frozen=True)
class Query:
    """What all scenarios share."""

    assumptions: list[LiteralLike | SoftId]
    read: Callable[[Solver], Any]

    def answer(self, solver: Solver, scenario: Scenario) -> Any:
        if not callable(scenario):
            solver.solve([*self.assumptions, *scenario])
            return self.read(solver)
        limit, options = solver.cost_limit, solver.options
        with solver.scope():
            scenario(solver)
            solver.solve(self.assumptions)
            answer = self.read(solver)
        # These are no part of a scope.
        solver.cost_limit = limit
        solver.set_options(**options)
        return answer


def answer_batch(batch: bytes, warm: Warm) -> list[Any]:
    query, scenarios = pickle.loads(batch)
    # A function may solve too, unseen by the reader.
    if query.read == Answer.of and not any(callable(scenario) for scenario in scenarios):
        query = replace(query, read=NearReader())
    with warm.solver() as solver:
        return [query.answer(solver, scenario) for scenario in scenarios]


@overload
def map(client: Client, solver: Solver, scenarios: Iterable[Scenario]) -> list[Answer]: ...
@overload
def map(client: Client, solver: Solver, scenarios: Iterable[Scenario], read: Callable[[Solver], T]) -> list[T]: ...
def map(
    client: Client, solver: Solver, scenarios: Iterable[Scenario], read: Callable[[Solver], Any] = Answer.of
) -> list[Any]:
    """Solves the problem under each scenario, with one warm solver on each thread of the workers.

    A scenario is a list of assumptions, or a function that edits the solver inside a scope. The result has, in the
    order of the scenarios, what `read` makes of the solver after each solve. The solver's own assumptions hold in all
    of them, and its limits for each. The solver itself is not changed.
    """
    listed = [scenario if callable(scenario) else list(scenario) for scenario in scenarios]
    base = solver.copy()
    literals, softs = base._take_assumptions()
    query = Query([*literals, *softs], read)
    size = -(-len(listed) // (BATCHES_PER_THREAD * max(1, sum(client.nthreads().values())))) or 1
    # Pickled here, or Dask would search every list in every scenario for futures.
    batches = [cloudpickle.dumps((query, listed[start : start + size])) for start in range(0, len(listed), size)]
    warm = client.submit(Warm, base._saved(), pure=False)
    futures = client.map(answer_batch, batches, warm=warm, pure=False)
    try:
        return [answer for answers in client.gather(futures) for answer in answers]
    finally:
        client.cancel([*futures, warm])
