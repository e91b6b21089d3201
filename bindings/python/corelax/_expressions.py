"""Literals, and sums of them written with operators."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Number
from operator import index
from typing import SupportsIndex, TypeAlias

from ._constraints import Constraint, LiteralLike, Term, number_of

Operand: TypeAlias = "Linear | SupportsIndex"


class Linear:
    """The arithmetic and the comparisons of literals and expressions. A plain integer in them is a constant."""

    __slots__ = ()
    # NumPy's integers then leave the operators to us.
    __array_ufunc__ = None

    def _expression(self) -> Expression:
        raise NotImplementedError

    def __add__(self, other: Operand) -> Expression:
        return self._expression()._plus(as_expression(other))

    __radd__ = __add__

    def __sub__(self, other: Operand) -> Expression:
        return self + -as_expression(other)

    def __rsub__(self, other: Operand) -> Expression:
        return -self + other

    def __neg__(self) -> Expression:
        return self * -1

    def __mul__(self, factor: SupportsIndex) -> Expression:
        factor, own = integer(factor), self._expression()
        return Expression([(factor * coefficient, x) for coefficient, x in own.terms], factor * own.constant)

    __rmul__ = __mul__

    def _compare(self, relation: str, other: Operand, margin: int = 0, truth: bool | None = None) -> Constraint:
        difference = self - other
        return Constraint(difference.terms, ((relation, margin - difference.constant),), truth=truth)

    def __ge__(self, other: Operand) -> Constraint:
        return self._compare(">=", other)

    def __le__(self, other: Operand) -> Constraint:
        return self._compare("<=", other)

    def __gt__(self, other: Operand) -> Constraint:
        return self._compare(">=", other, 1)

    def __lt__(self, other: Operand) -> Constraint:
        return self._compare("<=", other, -1)

    def _equate(self, relation: str, other: Operand) -> Constraint:
        if not isinstance(other, Linear | Number | SupportsIndex):
            return NotImplemented
        # Two literals also compare as objects, so that they work in lists, sets and dictionaries.
        if isinstance(self, Literal) and isinstance(other, Literal):
            return self._compare(relation, other, truth=(self.number == other.number) == (relation == "=="))
        return self._compare(relation, other)

    def __eq__(self, other: Operand) -> Constraint:  # type: ignore[override]
        return self._equate("==", other)

    def __ne__(self, other: Operand) -> Constraint:  # type: ignore[override]
        return self._equate("!=", other)

    def between(self, low: SupportsIndex, high: SupportsIndex) -> Constraint:
        """The constraint `low <= self <= high`."""
        own = self._expression()
        return Constraint(own.terms, ((">=", integer(low) - own.constant), ("<=", integer(high) - own.constant)))

    def __bool__(self) -> bool:
        raise TypeError(f"{type(self).__name__} has no truth value: negate with ~, and read values with solver.value")


class Literal(Linear):
    """A variable or its negation, numbered as in DIMACS. In a sum it is 1 if it is true. `~x` negates it.

    Wherever a call wants a literal, the bare number does as well. The name only serves `repr`.
    """

    __slots__ = ("_name", "_number")

    def __init__(self, number: LiteralLike, name: str | None = None) -> None:
        self._number, self._name = number_of(number), name

    @property
    def number(self) -> int:
        """The DIMACS number."""
        return self._number

    @property
    def variable(self) -> int:
        """The variable's number."""
        return abs(self._number)

    def __index__(self) -> int:
        return self._number

    def __invert__(self) -> Literal:
        return Literal(-self._number, self._name)

    def implies(self, consequence: Constraint | Literal) -> Constraint:
        """The constraint that the consequence holds if this literal is true."""
        return as_constraint(consequence).enforced_by(self)

    def _expression(self) -> Expression:
        return Expression([(1, self._number)])

    def __hash__(self) -> int:
        # Unlike that of the number, with which `==` makes a constraint.
        return hash((self._number,))

    def __reduce__(self) -> tuple[type[Literal], tuple[int, str | None]]:
        return Literal, (self._number, self._name)

    def __repr__(self) -> str:
        return "~" * (self._number < 0) + (self._name or f"x{self.variable}")


class Expression(Linear):
    """A sum of literals with integer coefficients of any size, and a constant. It never changes.

    Build one with operators, with `sum`, or with `weighted_sum`.
    """

    __slots__ = ("_constant", "_length", "_terms")

    def __init__(self, terms: list[Term] | None = None, constant: int = 0) -> None:
        self._terms = terms or []
        self._length, self._constant = len(self._terms), constant

    @property
    def terms(self) -> list[Term]:
        """Each coefficient with the number of its literal. A literal may come more than once."""
        return self._terms[: self._length]

    @property
    def constant(self) -> int:
        return self._constant

    def _expression(self) -> Expression:
        return self

    def _plus(self, other: Expression) -> Expression:
        # A sum shares its list with its left operand, which reads only its own start of it. So `sum` takes linear time.
        terms, added, length = self._terms, other.terms, self._length + other._length
        is_last_user = len(terms) == self._length
        if is_last_user:
            terms += added
        # Another thread may have appended in between.
        total = Expression(terms if is_last_user and len(terms) == length else self.terms + added)
        total._length, total._constant = length, self._constant + other._constant
        return total

    def __reduce__(self) -> tuple[type[Expression], tuple[list[Term], int]]:
        return Expression, (self.terms, self._constant)

    def __repr__(self) -> str:
        terms = [f"{coefficient}*{Literal(number)}" for coefficient, number in self.terms]
        return " + ".join(terms + [str(self._constant)] * (self._constant != 0 or not terms))


def integer(number: SupportsIndex) -> int:
    if isinstance(number, Linear):
        raise TypeError(f"expected an integer, not {type(number).__name__}: expressions are linear")
    return index(number)


def as_expression(operand: Operand) -> Expression:
    return operand._expression() if isinstance(operand, Linear) else Expression([], index(operand))


def as_constraint(condition: Constraint | Literal | bool) -> Constraint:
    if isinstance(condition, Constraint):
        return condition
    if isinstance(condition, Literal):
        return clause([condition])
    # What a comparison of an empty `sum` gives.
    if isinstance(condition, bool):
        return Expression() <= (0 if condition else -1)
    raise TypeError(f"expected a constraint or a Literal, not {type(condition).__name__}; a clause needs `clause`")


def weighted_sum(coefficients: Iterable[SupportsIndex], literals: Iterable[LiteralLike]) -> Expression:
    """The sum of the coefficients of the true literals. This is several times faster than operators."""
    return Expression(list(zip(map(integer, coefficients), map(number_of, literals), strict=True)))


def count(literals: Iterable[LiteralLike]) -> Expression:
    """The number of true literals."""
    return Expression([(1, number_of(literal)) for literal in literals])


def clause(literals: Iterable[LiteralLike]) -> Constraint:
    """The constraint that at least one of the literals is true."""
    return Constraint(count(literals).terms, ())
