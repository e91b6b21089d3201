"""The goals of priorities and Pareto fronts."""

from __future__ import annotations

from collections.abc import Iterable

from . import _native
from ._expressions import Operand, as_expression
from ._native import SoftId


class Goal:
    """One of several things to optimise: an objective, a group of soft constraints, or both."""

    def __init__(self, native: _native.Goal) -> None:
        self._native = native

    @classmethod
    def minimize(cls, objective: Operand, softs: Iterable[SoftId] = ()) -> Goal:
        """The objective plus the weights of the violated ones among the soft constraints should be small."""
        return cls._of(objective, False, softs)

    @classmethod
    def maximize(cls, objective: Operand, softs: Iterable[SoftId] = ()) -> Goal:
        """The objective less the weights of the violated ones among the soft constraints should be large."""
        return cls._of(objective, True, softs)

    @classmethod
    def softs(cls, ids: Iterable[SoftId]) -> Goal:
        """The weight of the violated ones among these soft constraints should be small."""
        return cls.minimize(0, ids)

    @classmethod
    def _of(cls, objective: Operand, maximizes: bool, softs: Iterable[SoftId]) -> Goal:
        expression = as_expression(objective)
        return cls(_native.Goal(expression.terms, expression.constant, maximizes, list(softs)))


def natives(goals: Iterable[Goal]) -> list[_native.Goal]:
    goals = list(goals)
    for goal in goals:
        if not isinstance(goal, Goal):
            raise TypeError(f"expected a Goal, such as Goal.minimize(expression), not {type(goal).__name__}")
    return [goal._native for goal in goals]
