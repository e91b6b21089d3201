"""What solves and questions return."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, overload

from ._constraints import LiteralLike, number_of
from ._expressions import Expression, Literal
from ._native import HardId, SoftId
from ._status import Status

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray


class Literals(tuple[int, ...]):
    """DIMACS numbers. `in` takes a number or a `Literal`."""

    __slots__ = ()

    def __contains__(self, literal: object) -> bool:
        return super().__contains__(literal.number if isinstance(literal, Literal) else literal)


class SoftIds(Sequence[SoftId]):
    """The ids of soft constraints that were added in one call. It takes no memory for each."""

    def __init__(self, numbers: range) -> None:
        self._numbers = numbers

    def __len__(self) -> int:
        return len(self._numbers)

    @overload
    def __getitem__(self, place: int) -> SoftId: ...
    @overload
    def __getitem__(self, place: slice) -> SoftIds: ...
    def __getitem__(self, place: int | slice) -> SoftId | SoftIds:
        return SoftIds(self._numbers[place]) if isinstance(place, slice) else SoftId(self._numbers[place])

    def __repr__(self) -> str:
        return f"SoftIds({self._numbers})"


class Model:
    """A value for every variable, with its cost. It owns its values, so later calls do not change it.

    `model[x]` is the value of a literal or of an expression. Iterating gives the true literal of each variable from 1
    to `max_variable`, as a DIMACS number. A variable that the problem does not mention is false.
    """

    def __init__(
        self, true_variables: bytes, max_variable: int, cost: int, objective_value: int, goal_values: Sequence[int] = ()
    ) -> None:
        self._true = array("i", true_variables)
        self.max_variable = max([max_variable, *self._true[-1:]])
        self.cost = cost
        """The objective plus the weights of the violated soft constraints."""
        self.objective_value = objective_value
        """The cost, or after `maximize` its negation."""
        self.goal_values = tuple(goal_values)
        """The value of each of the question's goals. That of a maximised one is not negated."""

    @property
    def true_variables(self) -> Literals:
        """In ascending order."""
        return Literals(self._true)

    @cached_property
    def _true_set(self) -> frozenset[int]:
        return frozenset(self._true)

    @overload
    def __getitem__(self, key: Expression) -> int: ...
    @overload
    def __getitem__(self, key: LiteralLike) -> bool: ...
    def __getitem__(self, key: Expression | LiteralLike) -> int:
        if isinstance(key, Expression):
            return key.constant + sum(coefficient for coefficient, number in key.terms if self[number])
        number = number_of(key)
        return (abs(number) in self._true_set) == (number > 0)

    def __contains__(self, literal: LiteralLike) -> bool:
        return self[literal]

    def __iter__(self) -> Iterator[int]:
        true = self._true_set
        return (variable if variable in true else -variable for variable in range(1, self.max_variable + 1))

    def to_numpy(self) -> NDArray[numpy.bool_]:
        """The values, indexed by variable. Entry 0 is false."""
        import numpy

        values = numpy.zeros(self.max_variable + 1, dtype=bool)
        values[numpy.frombuffer(self._true, dtype=numpy.intc)] = True
        return values

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and (self._true, self.cost) == (other._true, other.cost)

    def __hash__(self) -> int:
        return hash(self._true.tobytes())

    def __reduce__(self) -> tuple[type[Model], tuple[object, ...]]:
        return Model, (self._true.tobytes(), self.max_variable, self.cost, self.objective_value, self.goal_values)

    def __repr__(self) -> str:
        return f"<Model of cost {self.cost} with {len(self._true)} true variables>"


@dataclass(frozen=True)
class Progress:
    """The state of a solve that has just improved."""

    lower_bound: int
    model: Model | None
    """The best so far."""
    is_new_model: bool
    """False if only the lower bound has risen."""

    @property
    def cost(self) -> int | None:
        return None if self.model is None else self.model.cost


@dataclass(frozen=True)
class Optima:
    """The answer to a question about several goals."""

    status: Status
    """After a stop, `FEASIBLE` with models and `UNKNOWN` without."""
    models: list[Model]
    """For priorities, the best one. For a front, one for each point, from the best in the first goal to the worst."""


@dataclass(frozen=True)
class Conflict:
    """Things that cannot all hold, given the hard constraints that have no id."""

    literals: Literals
    softs: list[SoftId]
    hards: list[HardId]


@dataclass(frozen=True)
class Explanation(Conflict):
    """Why a solve was unsatisfiable."""

    is_minimal: bool
    """Whether there is a model without any one member. It is false only after a stop."""


@dataclass(frozen=True)
class CostExplanation:
    """Why no model is cheaper than a bound."""

    status: Status
    """`OPTIMAL` if the bound is the optimum, `UNSATISFIABLE` if there is no model, and `UNKNOWN` after a stop."""
    bound: int
    conflicts: list[Conflict]
    """Minimal sets of soft constraints, and of literals that spare a term of the objective."""


@dataclass(frozen=True)
class Certified:
    """What a proof concludes. After a stop of the solve or of the proof, that is less than an optimum."""

    status: Status
    lower_bound: int | None
    """None if the problem is unsatisfiable."""
    cost: int | None


@dataclass(frozen=True)
class Replayed:
    """How far a replay got. No answer contradicted the trace."""

    solves: int
    unconfirmed: int
    """The solves that were stopped short of the answer that the trace expects."""
    stopped: bool
