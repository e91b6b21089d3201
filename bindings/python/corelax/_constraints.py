"""Constraints, as plain data that can be pickled."""

from __future__ import annotations

from operator import index
from typing import SupportsIndex, TypeAlias

from . import _native

LiteralLike: TypeAlias = SupportsIndex
"""A `Literal`, or a DIMACS number."""

Term: TypeAlias = tuple[int, int]

MAX_VARIABLE = 2**31 - 1

# Each equivalence doubles a constraint's size.
MOST_EQUIVALENCES = 8


def number_of(literal: LiteralLike) -> int:
    if isinstance(literal, bool):
        raise TypeError("expected a literal, not bool")
    number = index(literal)
    if not 0 < abs(number) <= MAX_VARIABLE:
        raise ValueError(f"{number} is not a literal: variables are numbered from 1 to {MAX_VARIABLE}")
    return number


class Constraint:
    """A condition on literals, to be added as hard or as soft. `~constraint` holds exactly where it is violated.

    Make one by comparing expressions, with `between`, or with `clause`.
    """

    __slots__ = ("_bounds", "_steps", "_terms", "_truth")

    def __init__(
        self,
        terms: list[Term],
        bounds: tuple[tuple[str, int], ...],
        steps: tuple[tuple[str, int], ...] = (),
        truth: bool | None = None,
    ) -> None:
        # Without bounds, the terms are a clause. The steps are what was done to the constraint since, with a literal.
        self._terms, self._bounds, self._steps, self._truth = terms, bounds, steps, truth

    def _after(self, step: str, number: int) -> Constraint:
        return Constraint(self._terms, self._bounds, (*self._steps, (step, number)))

    def __invert__(self) -> Constraint:
        return self._after("negated", 0)

    def enforced_by(self, literal: LiteralLike) -> Constraint:
        """This constraint holds if the literal is true."""
        return self._after("enforced_by", number_of(literal))

    def equivalent_to(self, literal: LiteralLike) -> Constraint:
        """This constraint holds if the literal is true, and is violated if it is false."""
        if sum(step == "equivalent_to" for step, _ in self._steps) == MOST_EQUIVALENCES:
            raise ValueError(f"a constraint takes at most {MOST_EQUIVALENCES} equivalences")
        return self._after("equivalent_to", number_of(literal))

    def _build(self) -> _native.Constraint:
        sides = [_native.Constraint.linear(self._terms, relation, bound) for relation, bound in self._bounds]
        if sides:
            built = sides[0] if len(sides) == 1 else sides[0].both(sides[1])
        else:
            built = _native.Constraint.clause(number for _, number in self._terms)
        for step, number in self._steps:
            built = getattr(built, step)(number) if number else built.negated()
        return built

    def __bool__(self) -> bool:
        if self._truth is None:
            raise TypeError("a constraint has no truth value: add it to a solver, and write a range with `between`")
        return self._truth

    def __reduce__(self) -> tuple[type[Constraint], tuple[object, ...]]:
        return Constraint, (self._terms, self._bounds, self._steps, self._truth)

    def __repr__(self) -> str:
        total = " + ".join(f"{coefficient}*{'~' * (x < 0)}x{abs(x)}" for coefficient, x in self._terms) or "0"
        bounds = " and ".join(f"{relation} {bound}" for relation, bound in self._bounds) or ">= 1"
        steps = "".join(f", {step} {number}" if number else f", {step}" for step, number in self._steps)
        return f"<Constraint {total} {bounds}{steps}>"
