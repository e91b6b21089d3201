"""The calls of a solver that state a problem."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import repeat
from types import MappingProxyType
from typing import Any, SupportsIndex, TypeAlias

from . import _native
from ._constraints import Constraint, LiteralLike
from ._expressions import Literal, Operand, as_constraint, as_expression
from ._native import HardId, SoftId
from ._options import OPTIONS, OptionValue, from_text, to_text
from ._results import SoftIds

Clauses: TypeAlias = Iterable[Iterable[LiteralLike]]


def as_array(clauses: object) -> Any | None:
    """The clauses as an array that the extension can read in place, if they are a NumPy array of numbers."""
    numpy = sys.modules.get("numpy")
    if numpy is None or not isinstance(clauses, numpy.ndarray) or clauses.dtype == object:
        return None
    # Asking NumPy for `ma` would import it, which takes longer than adding a million clauses.
    is_masked = isinstance(clauses, getattr(sys.modules.get("numpy.ma"), "MaskedArray", ()))
    if clauses.size and (clauses.dtype.kind not in "iu" or is_masked):
        raise TypeError(f"expected a plain array of integers, not {type(clauses).__name__} of {clauses.dtype}")
    if clauses.ndim not in (1, 2):
        raise ValueError(f"expected an array with one or two dimensions, not {clauses.ndim}")
    if clauses.dtype.kind == "u" and clauses.max(initial=0) >= 2**63:
        raise ValueError(f"{clauses.max()} is not a literal")
    kind = numpy.int32 if numpy.can_cast(clauses.dtype, numpy.int32) else numpy.int64
    return numpy.require(clauses, kind, ["C_CONTIGUOUS", "ALIGNED", "ENSUREARRAY"])


class Modeller(_native.Handle):
    def new_variable(self, name: str | None = None) -> Literal:
        """A variable above all that the solver has met. `variable` and later files find it by its name."""
        return Literal(self._new_variable(name), name)

    def new_variables(self, names: int | Iterable[str]) -> list[Literal]:
        """So many new variables, or one for each name."""
        if isinstance(names, str):
            raise TypeError("expected a number or several names, not one str")
        return [self.new_variable(name) for name in (names if isinstance(names, Iterable) else repeat(None, names))]

    def variable(self, name: str) -> Literal:
        """The variable with this name, from `new_variable` or from a file. "x7" is always variable 7."""
        number = self._variable(name)
        if number is None:
            raise KeyError(name)
        return Literal(number, name)

    def add(self, constraint: Constraint | Literal | bool) -> None:
        """Adds a hard constraint."""
        self._add(as_constraint(constraint)._build())

    def add_soft(self, constraint: Constraint | Literal | bool, weight: SupportsIndex = 1) -> SoftId:
        """Adds a soft constraint. A model that violates it pays the weight once, however far off it is."""
        return self._add_soft(as_constraint(constraint)._build(), weight)

    def add_removable(self, constraint: Constraint | Literal | bool, name: str = "") -> HardId:
        """Adds a hard constraint that `remove` takes back and `explain` can blame. It costs like an assumption."""
        return self._add_removable(as_constraint(constraint)._build(), name)

    def add_clauses(self, clauses: Clauses) -> None:
        """Adds many hard clauses, all or none.

        They may be a NumPy array: a clause in each row, padded with zeros, or in one dimension, each ended by a zero.
        """
        self._add_all(clauses, None)

    def add_soft_clauses(self, clauses: Clauses, weights: Iterable[SupportsIndex]) -> SoftIds:
        """Adds many soft clauses, all or none, laid out as for `add_clauses` and with one weight each."""
        first, count = self._add_all(clauses, iter(weights))
        return SoftIds(range(first, first + count))

    def _add_all(self, clauses: Clauses, weights: Iterable[SupportsIndex] | None) -> tuple[int, int]:
        array = as_array(clauses)
        return self._add_clauses(clauses if array is None else array, array is not None, weights)

    def minimize(self, objective: Operand) -> None:
        """Replaces the objective, which a model pays on top of the weights of the soft constraints that it violates."""
        expression = as_expression(objective)
        self._set_objective(expression.terms, expression.constant, False)

    def maximize(self, objective: Operand) -> None:
        """Replaces the objective by one that should be large.

        The solver minimises its negation. So `cost`, `lower_bound` and `cost_limit` are those of the negation, and
        `objective_value` has your sign.
        """
        expression = as_expression(objective)
        self._set_objective(expression.terms, expression.constant, True)

    @contextmanager
    def scope(self) -> Iterator[None]:
        """Takes back, at the end of the `with` block, the constraints, weights and objective that were stated in it."""
        depth = self.scope_depth
        self.push()
        try:
            yield
        finally:
            while self.scope_depth > depth:
                self.pop()

    def set_options(self, **options: OptionValue) -> None:
        """Sets options, all or none, such as `time_limit=10` or `disable=["lp"]`. `corelax.OPTIONS` lists them."""
        self._set_options([(name.replace("_", "-"), to_text(value)) for name, value in options.items()])

    @property
    def options(self) -> Mapping[str, str | int | float | None]:
        """The value of every option."""
        return MappingProxyType({name: from_text(self._option(name.replace("_", "-"))) for name in OPTIONS})
