"""The calls of a solver that read and write files, and what they tell."""

from __future__ import annotations

import os
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import floor
from typing import IO, Any, NamedTuple, TypeAlias

from . import _native
from ._expressions import Expression, weighted_sum
from ._goals import Goal
from ._modeller import Modeller
from ._native import SoftId
from ._results import Literals, SoftIds

Path: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = Path | IO[bytes] | IO[str]
"""A path, or an open file such as `io.StringIO(text)`."""


def native_source(source: Source) -> Path | tuple[bytes, str]:
    if isinstance(source, str | os.PathLike):
        return source
    if not hasattr(source, "read"):
        raise TypeError(f"expected a path or an open file, not {type(source).__name__}")
    content = source.read()
    name = str(getattr(source, "name", "<input>")).encode(errors="replace").decode()
    return content.encode() if isinstance(content, str) else content, name


class Units(NamedTuple):
    """A solver minimises integers, so a cost is a file's value times `scale`, and negated if the file maximises."""

    decimals: int
    maximizes: bool

    @property
    def scale(self) -> int:
        return int(10**self.decimals)

    def value(self, cost: int) -> Decimal:
        """A cost or a bound in the file's own units and sign."""
        return Decimal(f"{-cost if self.maximizes else cost}e-{self.decimals}")

    def cost(self, value: Decimal | int) -> int:
        """The highest cost that is at least as good as a value in the file's units."""
        return floor(Fraction(value) * (-self.scale if self.maximizes else self.scale))


class Statement(NamedTuple):
    """One clause or constraint of a file. Positions and lines are counted from 1."""

    position: int
    line: int
    text: str


class Loaded:
    """What a file added to a solver."""

    def __init__(self, native: _native.Loaded) -> None:
        self._native, facts = native, native.describe()
        self.format: str = facts["format"]
        self.soft_ids = SoftIds(range(facts["first_soft"], facts["first_soft"] + facts["soft_count"]))
        """In the file's order."""
        self.negated_softs: list[SoftId] = facts["negated_softs"]
        """Those whose weight is negative in the file. The solver has the negation of each, with a positive weight."""
        self.units = Units(*facts["units"])
        self.offset: int = facts["offset"]
        """The constant that was added to the objective. The solver's costs include it."""
        self.has_costs: bool = facts["has_costs"]
        self.declared_variables: int = facts["declared_variables"]
        """What the header claims, or 0."""
        self.columns: dict[str, Expression] = {
            name: weighted_sum((1 << place for place in range(len(bits))), bits) + base
            for name, base, bits in facts["columns"]
        }
        """The variables of an LP or MPS file. `model[column]` is the value of one."""
        self.later_objectives = [(Goal(goal), Units(*units)) for goal, units in facts["later_objectives"]]
        """With `several_objectives`, those after the first. The solver does not have them."""
        self.guards: dict[int, Statement] = {guard: Statement(*statement) for guard, statement in facts["guards"]}
        """With `guarded`, each hard statement by the literal that switches it on."""
        self.solve_count: int = facts["solve_count"]
        """How many solves an iCNF file asks for."""
        self.warnings: list[str] = facts["warnings"]
        self.notes: list[str] = facts["notes"]

    def original_value(self, cost: int) -> Decimal | None:
        """What a cost is in the model that SCIP wrote the file from, if its comments state a scale or an offset."""
        text = self._native.original_value(cost)
        return None if text is None else Decimal(text)


def native_loaded(loaded: Loaded) -> _native.Loaded:
    if not isinstance(loaded, Loaded):
        raise TypeError(f"expected what `load` returned, not {type(loaded).__name__}")
    return loaded._native


def reading(**settings: Any) -> dict[str, Any]:
    return {"stepwise": False, "guarded": False, **settings}


class Files(Modeller):
    def load(
        self,
        source: Source,
        format: str | None = None,
        *,
        maxsat: bool = False,
        ignore_counts: bool = False,
        several_objectives: bool = False,
        stepwise: bool = False,
        guarded: bool = False,
    ) -> Loaded:
        """Adds the problem in a file, all or nothing. The format and any compression are told by the content.

        `maxsat` makes every clause of a CNF file soft. `ignore_counts` admits fewer constraints than the header
        promises. `several_objectives` admits further `min:` and `max:` lines. `stepwise` leaves the clauses of an iCNF
        file to `advance`. With `guarded`, each hard statement counts only while a new literal is true.
        """
        settings = reading(format=format, maxsat=maxsat, ignore_counts=ignore_counts)
        settings.update(several_objectives=several_objectives, stepwise=stepwise, guarded=guarded)
        return Loaded(self._load(native_source(source), settings))

    def advance(self, loaded: Loaded) -> bool:
        """Adds the clauses before a stepwise file's next solve and assumes its literals. False if no solve is left."""
        return self._advance(native_loaded(loaded))

    def file_variables(self, loaded: Loaded) -> Literals:
        """The variables that tell a loaded file's models apart, as a projection for `enumerate`."""
        return Literals(self._file_variables(native_loaded(loaded)))

    def write(self, target: Path | IO[bytes], format: str | None = None) -> int:
        """Writes the problem as "wcnf", "opb", "wbo" or "cnf", by default as the path's extension says.

        Returns the offset: the problem's optimum is the file's plus this.
        """
        if isinstance(target, str | os.PathLike):
            if format := format or _native.format_of(target):
                return self._write(target, format)
        elif format:
            content, offset = self._write_bytes(format)
            target.write(content)
            return offset
        raise ValueError("name the format: wcnf, opb, wbo or cnf")


@dataclass(frozen=True)
class Checked:
    """What `check_solution` found."""

    fault: str | None
    """The first thing that is wrong with the solution."""
    values: list[Decimal]
    """What it costs in the file's units, for each objective."""
    warnings: list[str]


def check_solution(
    problem: Source,
    solution: Source,
    format: str | None = None,
    *,
    maxsat: bool = False,
    ignore_counts: bool = False,
    several_objectives: bool = False,
) -> Checked:
    """Checks the last model in any solver's output against a file's own statements, with no solver involved."""
    settings = reading(format=format, maxsat=maxsat, ignore_counts=ignore_counts, several_objectives=several_objectives)
    fault, values, warnings = _native.check_solution(native_source(problem), native_source(solution), settings)
    return Checked(fault, [Decimal(value) for value in values], warnings)
