"""The questions that come after the first optimum."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from contextlib import suppress
from typing import Any

from ._constraints import LiteralLike
from ._errors import Error, StateError, StoppedError
from ._goals import Goal, natives
from ._results import Conflict, CostExplanation, Explanation, Literals, Model, Optima
from ._searching import Assumptions, Searching, ShouldStop, request
from ._status import Status


class Enumeration(Generator[Model, None, None]):
    """The generator that `Solver.enumerate` returns. Unlike others, it can go on after a `StoppedError`."""

    def __init__(self, solver: Questions, time_limit: float | None, should_stop: ShouldStop) -> None:
        self._solver: Questions | None = solver
        self._limits = time_limit, should_stop
        self._serial = solver._enumerations = solver._enumerations + 1

    def send(self, value: None) -> Model:
        solver = self._solver
        if solver is None:
            raise StopIteration
        if solver._enumerations != self._serial:
            raise StateError("a later enumeration of the same solver has replaced this one")
        try:
            snapshot = solver._next_model(request((), *self._limits))
        except StateError:
            raise
        except BaseException:
            # The step may have found a model, so going on could skip one.
            self.close()
            raise
        if snapshot is not None:
            return Model(*snapshot)
        if reason := solver.stop_reason:
            raise StoppedError(reason)
        self.close()
        raise StopIteration

    def throw(self, *exception: Any) -> Model:
        self.close()
        return super().throw(*exception)

    def close(self) -> None:
        solver, self._solver = self._solver, None
        if solver is not None and solver._enumerations == self._serial:
            # A solver that is busy frees it with the next enumeration or with itself.
            with suppress(Error):
                solver._end_enumeration()

    __del__ = close


def as_optima(code: int, snapshots: Iterable[tuple[Any, ...]]) -> Optima:
    return Optima(Status(code), [Model(*snapshot) for snapshot in snapshots])


class Questions(Searching):
    _enumerations = 0

    def enumerate(
        self,
        projection: Iterable[LiteralLike] | None = None,
        *,
        assumptions: Assumptions = (),
        time_limit: float | None = None,
        should_stop: ShouldStop = None,
    ) -> Enumeration:
        """Generates the models in order of cost, each when it is asked for.

        With a projection, each combination of values of its variables comes once, in its cheapest model. The
        enumeration is one of the problem as it is now, whatever is edited later, and replaces any earlier one. The
        limits hold for each step, and a step that is stopped raises `StoppedError`.
        """
        self._start_enumeration(request(assumptions, time_limit, should_stop), projection)
        return Enumeration(self, time_limit, should_stop)

    def lexicographic(
        self,
        goals: Iterable[Goal],
        *,
        assumptions: Assumptions = (),
        time_limit: float | None = None,
        should_stop: ShouldStop = None,
    ) -> Optima:
        """Optimises the first goal, then the second among the optima of the first, and so on.

        The solver's own objective and soft constraints count only where a goal names them, and towards the cost limit.
        """
        return as_optima(*self._optima(request(assumptions, time_limit, should_stop), natives(goals), False))

    def pareto_front(
        self,
        goals: Iterable[Goal],
        *,
        assumptions: Assumptions = (),
        time_limit: float | None = None,
        should_stop: ShouldStop = None,
    ) -> Optima:
        """Finds a model for each combination of values that no model improves in one goal without worsening another."""
        return as_optima(*self._optima(request(assumptions, time_limit, should_stop), natives(goals), True))

    def cost_goal(self) -> Goal:
        """The solver's own cost as a goal: its objective, and all of its soft constraints."""
        return Goal(self._cost_goal())

    def explain(self, *, time_limit: float | None = None, should_stop: ShouldStop = None) -> Explanation:
        """After an unsatisfiable solve, shrinks its failed assumptions and removable constraints to a minimal set."""
        (literals, softs, hards), is_minimal = self._explain(request((), time_limit, should_stop))
        return Explanation(Literals(literals), softs, hards, is_minimal)

    def explain_cost(
        self, *, assumptions: Assumptions = (), time_limit: float | None = None, should_stop: ShouldStop = None
    ) -> CostExplanation:
        """Finds the conflicts that force the optimal cost. That can take far longer than a solve."""
        code, bound, conflicts = self._explain_cost(request(assumptions, time_limit, should_stop))
        members = [Conflict(Literals(literals), softs, hards) for literals, softs, hards in conflicts]
        return CostExplanation(Status(code), bound, members)
