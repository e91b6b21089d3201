"""PySAT's RC2 on Corelax: change `from pysat.examples.rc2 import RC2` to `from corelax.pysat import RC2`.

PySAT itself is needed only to make the formula.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from decimal import Decimal
from fractions import Fraction
from math import lcm
from numbers import Integral
from typing import Any, Protocol, TypeAlias, TypeVar

from . import SoftId, Solver, Status, StoppedError, StopReason, clause, count, weighted_sum
from ._constraints import MAX_VARIABLE

__all__ = ["RC2", "RC2Stratified"]

Weight: TypeAlias = int | float | Decimal | Fraction
Self = TypeVar("Self", bound="RC2")
T = TypeVar("T")


class Formula(Protocol):
    """A `WCNF`, or with its `atms` a `WCNFPlus`."""

    nv: int
    hard: list[list[int]]
    soft: list[list[int]]
    wght: list[Any]


def exact(weight: Weight) -> int | Fraction:
    """A float counts as the decimal that it prints as."""
    return int(weight) if type(weight) is int or isinstance(weight, Integral) else Fraction(str(weight))


class RC2:
    """A MaxSAT solver with the interface of `pysat.examples.rc2.RC2`.

    The arguments after the formula tune RC2's algorithm, and are ignored. `corelax` is the solver beneath.
    """

    def __init__(
        self,
        formula: Formula,
        solver: str = "g3",
        adapt: bool = False,
        exhaust: bool = False,
        incr: bool = False,
        minz: bool = False,
        process: int = 0,
        trim: int = 0,
        verbose: int = 0,
    ) -> None:
        self.corelax = Solver()
        self.cost: Weight = 0
        self.model: list[int] | None = None
        self.interrupted = False
        self._variables = set(range(1, formula.nv + 1))
        # By the number of the id: each soft clause, and its weight as the user gave it.
        self._softs: list[Sequence[int]] = []
        self._weights: list[Any] = []
        # What makes every weight an integer.
        self._scale = 1
        self._has_integer_weights = True
        # By the number of the id. They count down from the highest variable, away from those that the user may add.
        self._violations: dict[int, int] = {}
        self._edits = 0
        self._seconds = 0.0

        self.corelax.add_clauses(formula.hard)
        for at_most in getattr(formula, "atms", ()):
            self._add_at_most(*at_most)
        self._add_softs(formula.soft, formula.wght)
        # A formula whose lists were filled directly has too low an `nv`.
        self._variables.update(range(formula.nv + 1, self.corelax.max_variable + 1))

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.delete()

    def delete(self) -> None:
        """Frees the solver. `cost` and `model` stay."""
        self.corelax.close()

    def _add_at_most(self, literals: Iterable[int], bound: int, weights: Sequence[int] = ()) -> None:
        self.corelax.add((weighted_sum(weights, literals) if len(weights) else count(literals)) <= bound)

    def _add_softs(self, clauses: Sequence[Sequence[int]], weights: Sequence[Any]) -> None:
        is_plain = self._scale == 1 and set(map(type, weights)) <= {int}
        self.corelax.add_soft_clauses(clauses, weights if is_plain else self._scaled(weights))
        self._has_integer_weights &= is_plain or all(type(exact(weight)) is int for weight in weights)
        self._softs += map(tuple, clauses)
        self._weights += weights

    def _scaled(self, weights: Sequence[Weight]) -> list[int]:
        """Grows the scale as far as these weights need."""
        numbers = [exact(weight) for weight in weights]
        scale = lcm(self._scale, *{number.denominator for number in numbers})
        if scale != self._scale:
            for number, weight in enumerate(self._weights):
                self.corelax.set_weight(SoftId(number), int(exact(weight) * scale))
            self._scale = scale
        return [int(number * scale) for number in numbers]

    def add_clause(self, clause: Iterable[Any], weight: Weight | None = None) -> None:
        """Adds a hard clause, or with a weight a soft one. `[literals, k]` is a hard at-most-k constraint."""
        literals = parts = list(clause)
        if parts and isinstance(parts[0], Iterable):
            if weight is not None:
                raise ValueError("an at-most constraint cannot be soft")
            literals = list(parts[0])
            self._add_at_most(literals, *parts[1:])
        elif weight is None:
            self.corelax.add_clause(literals)
        else:
            self._add_softs([literals], [weight])
        self._variables.update(abs(int(literal)) for literal in literals)
        self._edits += 1

    def _timed(self, search: Callable[[], T]) -> T:
        start = time.perf_counter()
        try:
            return search()
        finally:
            self._seconds += time.perf_counter() - start

    def _keep(self, values: Callable[[list[int]], Iterable[bool]], cost: int) -> list[int]:
        variables = sorted(self._variables)
        self.model = [x if value else -x for x, value in zip(variables, values(variables), strict=True)]
        # A refused clause may have grown the scale, though all weights are integers.
        self.cost = cost // self._scale
        if not self._has_integer_weights:
            paid = [self._weights[id.number] for id in self.corelax.violated_by(self.model)]
            is_mixed = len({type(weight) for weight in paid} - {int}) > 1
            self.cost = cost / self._scale if is_mixed else sum(paid)
        return self.model

    def _check_stop(self) -> None:
        # RC2 says None only for "no model" and for the user's own interrupt.
        if self.corelax.stop_reason is StopReason.MEMORY:
            raise MemoryError("the search ran out of memory")

    def compute(self, expect_interrupt: bool = False) -> list[int] | None:
        """An optimal model, or None if the hard clauses have none or the search was interrupted. Sets `cost`."""
        if self._timed(self.corelax.solve) is Status.OPTIMAL:
            return self._keep(self.corelax.values, self.corelax.cost)
        self._check_stop()
        return None

    def enumerate(self, block: int = 0, expect_interrupt: bool = False) -> Iterator[list[int]]:
        """Generates models in order of cost, and blocks each for good.

        With `block=1`, a later model violates a soft clause that this one satisfies. With `block=-1`, it satisfies one
        that this one violates.
        """
        if block not in (1, -1) and (yield from self._enumerate_until_edited()):
            return
        while (model := self.compute()) is not None:
            self.corelax.add_clause(self._blocking_clause(model, block))
            self._edits += 1
            yield model

    def _enumerate_until_edited(self) -> Generator[list[int], None, bool]:
        """Corelax's own enumeration is faster, but does not see later edits. Returns whether nothing is left to do."""
        with closing(self.corelax.enumerate(sorted(self._variables))) as models:
            try:
                while (found := self._timed(lambda: next(models, None))) is not None:
                    model = self._keep(lambda variables: map(found.__getitem__, variables), found.cost)
                    self.corelax.add_clause(self._blocking_clause(model, 0))
                    edits = self._edits = self._edits + 1
                    yield model
                    if self._edits != edits:
                        return False
            except StoppedError:
                self._check_stop()
        return True

    def _blocking_clause(self, model: list[int], block: int) -> list[int]:
        if block not in (1, -1):
            return [-literal for literal in model]
        violated = {id.number for id in self.corelax.violated()}
        if block == -1:
            return [literal for number in violated for literal in self._softs[number]]
        return [self._violation(n) for n, weight in enumerate(self._weights) if weight and n not in violated]

    def _violation(self, number: int) -> int:
        """A literal that is true only if the soft clause with this id is violated."""
        literals = self._softs[number]
        if len(literals) == 1:
            return -literals[0]
        if number not in self._violations:
            self._violations[number] = MAX_VARIABLE - len(self._violations)
            self.corelax.add((~clause(literals)).enforced_by(self._violations[number]))
        return self._violations[number]

    def interrupt(self) -> None:
        """Ends the running `compute` or `enumerate`, or else the next one. Safe from any thread."""
        self.interrupted = True
        self.corelax.interrupt()

    def clear_interrupt(self) -> None:
        """Withdraws an interrupt that no search has taken."""
        self.corelax.clear_interrupt()

    def oracle_time(self) -> float:
        """The seconds spent searching."""
        return self._seconds


class RC2Stratified(RC2):
    """The same solver with the constructor of `pysat.examples.rc2.RC2Stratified`. Corelax stratifies by itself."""

    def __init__(
        self,
        formula: Formula,
        solver: str = "g3",
        adapt: bool = False,
        blo: str = "div",
        exhaust: bool = False,
        incr: bool = False,
        minz: bool = False,
        nohard: bool = False,
        process: int = 0,
        trim: int = 0,
        verbose: int = 0,
    ) -> None:
        super().__init__(formula)
