"""A reader and evaluator for the competitions' WCNF, OPB and WBO that shares no code with the solver."""

from __future__ import annotations

import operator
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from harness import format_of, text_of

Term = tuple[int, tuple[int, ...]]  # a coefficient and a product of DIMACS literals
Constraint = tuple[list[Term], str, int]
RELATIONS = {">=": operator.ge, "<=": operator.le, "=": operator.eq}
TOKEN = re.compile(r"~?x\d+|[-+]?\d+|[<>]?=|min:|soft:|\S")


@dataclass
class Instance:
    hard: list[Constraint] = field(default_factory=list)
    soft: list[tuple[int, Constraint]] = field(default_factory=list)
    objective: list[Term] = field(default_factory=list)
    top: int | None = None  # a solution costs strictly less

    def sums(self) -> list[list[Term]]:
        return [self.objective, *(hard[0] for hard in self.hard), *(soft[0] for _, soft in self.soft)]

    def variables(self) -> int:
        return max((abs(literal) for terms in self.sums() for term in terms for literal in term[1]), default=0)

    def cost(self, true: set[int]) -> int | None:
        """The cost of making exactly these variables true, or None if that is no solution."""

        def total(terms: list[Term]) -> int:
            return sum(size for size, product in terms if all((abs(part) in true) == (part > 0) for part in product))

        def holds(constraint: Constraint) -> bool:
            terms, relation, bound = constraint
            return bool(RELATIONS[relation](total(terms), bound))

        cost = total(self.objective) + sum(weight for weight, soft in self.soft if not holds(soft))
        return cost if all(map(holds, self.hard)) and (self.top is None or cost < self.top) else None


def clause(literals: list[int]) -> Constraint:
    return [(1, (literal,)) for literal in literals], ">=", 1


def read(path: Path) -> Instance:
    return (read_wcnf if format_of(path) == "wcnf" else read_opb)(text_of(path))


def read_wcnf(text: str) -> Instance:
    instance, top, weighted, words = Instance(), None, True, []
    for line in map(str.split, text.splitlines()):
        if line and line[0] == "p":
            weighted = line[1] == "wcnf"
            top = int(line[4]) if len(line) > 4 else None
        elif line and line[0][0] != "c":
            words += line
    stream = iter(words)
    for first in stream:
        weight, word = (first, next(stream)) if weighted else ("1", first)
        literals = []
        while word != "0":
            literals.append(int(word))
            word = next(stream)
        if weight == "h" or (top is not None and int(weight) >= top):
            instance.hard.append(clause(literals))
        else:
            instance.soft.append((int(weight), clause(literals)))
    return instance


def read_opb(text: str) -> Instance:
    instance = Instance()
    body = " ".join(line for line in text.splitlines() if not line.lstrip().startswith("*"))
    for statement in body.split(";"):
        words = TOKEN.findall(statement)
        if not words:
            continue
        if words[0] == "soft:":
            instance.top = int(words[1]) if words[1:] else None
        elif words[0] == "min:":
            instance.objective = terms_of(words[1:])
        elif len(words) < 2 or words[-2] not in RELATIONS:
            raise ValueError(f"not competition OPB: {statement[:60]}")
        elif words[0] == "[":
            instance.soft.append((int(words[1]), (terms_of(words[3:-2]), words[-2], int(words[-1]))))
        else:
            instance.hard.append((terms_of(words[:-2]), words[-2], int(words[-1])))
    return instance


def terms_of(words: list[str]) -> list[Term]:
    terms: list[Term] = []
    for word in words:
        if word[0] in "x~":
            literal = -int(word[2:]) if word[0] == "~" else int(word[1:])
            terms[-1] = (terms[-1][0], (*terms[-1][1], literal))
        elif word != "*":
            terms.append((int(word), ()))
    return terms


def ipamir_calls(path: Path) -> Iterator[tuple[str, list[int]]]:
    """The letter and the numbers of each line of a trace."""
    for words in map(str.split, text_of(path).splitlines()):
        if words and words[0] not in ("c", "p"):
            if words[0] not in ("h", "w", "a", "s"):
                raise ValueError(f"{path}: '{words[0]}' is not an IPAMIR call")
            yield words[0], [int(word) for word in words[1:]]
