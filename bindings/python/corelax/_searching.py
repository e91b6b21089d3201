"""The calls of a solver that search, and those that read a solve's results."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, TypeAlias

from ._constraints import LiteralLike
from ._modeller import Modeller
from ._native import SoftId
from ._results import Literals, Model, Progress
from ._status import STATUS_OF_CODE, Status, StopReason

if TYPE_CHECKING:
    from ._native import Request

Assumptions: TypeAlias = Iterable[LiteralLike | SoftId]
"""Literals that must be true, and soft constraints that must hold, in one call."""

ShouldStop: TypeAlias = Callable[[], object] | None

LOG = logging.getLogger("corelax")


def request(assumptions: Assumptions, time_limit: float | None, should_stop: ShouldStop) -> Request:
    if should_stop is not None and not callable(should_stop):
        raise TypeError(f"expected a function as should_stop, not {type(should_stop).__name__}")
    return assumptions, time_limit, should_stop, LOG.info if LOG.isEnabledFor(logging.INFO) else None


class ProgressRelay:
    """Makes a `Progress` of what the extension reports, which has the values only of a new model."""

    def __init__(self, solver: Modeller, callback: Callable[[Progress], object]) -> None:
        self.callback, self.max_variable, self.sign = callback, solver.max_variable, -1 if solver.maximizes else 1
        self.model: Model | None = None

    def __call__(self, lower_bound: int, cost: int | None, true_variables: bytes | None) -> None:
        if cost is not None and true_variables is not None:
            self.model = Model(true_variables, self.max_variable, cost, self.sign * cost)
        self.callback(Progress(lower_bound, self.model, true_variables is not None))


class Searching(Modeller):
    def solve(
        self,
        assumptions: Assumptions = (),
        *,
        time_limit: float | None = None,
        should_stop: ShouldStop = None,
        on_progress: Callable[[Progress], object] | None = None,
        on_learned: Callable[[list[int]], object] | None = None,
        longest_learned: int = 8,
    ) -> Status:
        """Finds a cheapest model of the hard constraints and the assumptions, and then drops assumptions and hints.

        `time_limit` is in seconds, and stands in for the option in this call. `should_stop` is polled about every
        millisecond. `on_progress` hears of each better model and bound. `on_learned` gets clauses that follow from the
        hard constraints, while a problem without costs is solved.

        Other threads run meanwhile. Ctrl-C, or an exception in a callback, ends the solve and is raised here. The best
        model so far can then be read, and the next solve resumes the work.
        """
        relay = None if on_progress is None else ProgressRelay(self, on_progress)
        code = self._solve(request(assumptions, time_limit, should_stop), relay, on_learned, longest_learned)
        return STATUS_OF_CODE[code]

    @property
    def status(self) -> Status | None:
        """How the last solve ended, if there was one."""
        code = self._status()
        return None if code is None else STATUS_OF_CODE[code]

    @property
    def stop_reason(self) -> StopReason | None:
        """Why the last solve or question was stopped, or None if it ran to its end."""
        name = self._stop_reason()
        return None if name is None else StopReason(name)

    def model(self) -> Model:
        """A copy of the best model of the last solve."""
        return Model(*self._model())

    def changed_literals(self) -> Literals:
        """The true literal of each variable on which the model differs from the one before it, in any order."""
        return Literals(self._changed_literals())

    def failed_assumptions(self) -> Literals:
        """After an unsatisfiable solve, the assumed literals that the proof needed, in ascending order."""
        return Literals(self._failed_assumptions())

    def evaluate(self, model: Model | Iterable[LiteralLike]) -> int | None:
        """The cost of a model or of a list of true literals, or None if it violates a hard constraint.

        This reads the problem as it was stated and nothing that a solve derived, so it is an independent check.
        """
        return self._evaluate(model.true_variables if isinstance(model, Model) else model)

    def violated_by(self, model: Model | Iterable[LiteralLike]) -> list[SoftId]:
        """The soft constraints of positive weight that a model or a list of true literals violates."""
        return self._violated_by(model.true_variables if isinstance(model, Model) else model)

    @property
    def statistics(self) -> dict[str, int]:
        """The counters of the work done so far. Those of a strategy are named like "oll.ticks"."""
        return dict(self._statistics())
