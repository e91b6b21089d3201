"""Answers as differences. The models of similar scenarios are nearly the same, and sending each whole costs more than
finding it."""

from __future__ import annotations

from array import array
from functools import cached_property

from .. import Model, Solver
from ._answer import Answer


class NearModel(Model):
    """A model that is written out only once it is read."""

    def __init__(self, base: Model, flipped: bytes, max_variable: int, cost: int, objective_value: int) -> None:
        self._base, self._flipped = base, flipped
        self.max_variable, self.cost, self.objective_value, self.goal_values = max_variable, cost, objective_value, ()

    @cached_property
    def _true(self) -> array[int]:  # type: ignore[override]
        return array("i", sorted(self._base._true_set.symmetric_difference(array("i", self._flipped))))

    def __reduce__(self) -> tuple[type[Model], tuple[object, ...]]:
        return NearModel, (self._base, self._flipped, self.max_variable, self.cost, self.objective_value)


class NearReader:
    """Reads what `Answer.of` does. It must see every solve of the solver."""

    def __init__(self) -> None:
        self._base: Model | None = None
        self._flipped: set[int] = set()

    def __call__(self, solver: Solver) -> Answer:
        status = solver.status
        if not status:
            return Answer.of(solver)
        self._flipped.symmetric_difference_update(map(abs, solver.changed_literals()))
        if self._base is None or len(self._flipped) > len(self._base._true):
            self._base, self._flipped = solver.model(), set()
            return Answer(status, self._base, solver.lower_bound)
        flipped = array("i", self._flipped)
        highest = max(solver.max_variable, max(flipped, default=0))
        model = NearModel(self._base, flipped.tobytes(), highest, solver.cost, solver.objective_value)
        return Answer(status, model, solver.lower_bound)
