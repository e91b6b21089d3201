"""Seeded random problems, each with its answers by brute force."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import combinations, product
from random import Random

from corelax import Constraint, Expression, Literal, Model, SoftId, Solver, clause, weighted_sum

Values = tuple[bool, ...]
Holds = Callable[[Values], bool]

RELATIONS = [operator.ge, operator.le, operator.eq, operator.ne, operator.gt, operator.lt]


def is_true(values: Values, literal: int) -> bool:
    return values[abs(literal) - 1] == (literal > 0)


def random_literals(random: Random, variables: int, count: int) -> list[int]:
    return [random.randint(1, variables) * random.choice((1, -1)) for _ in range(count)]


def random_sum(random: Random, variables: int, unit: int = 1) -> tuple[Expression, Callable[[Values], int]]:
    literals = random_literals(random, variables, random.randint(1, 4))
    coefficients = [random.randint(-4, 4) * unit + random.randint(-1, 1) for _ in literals]
    terms, constant = list(zip(coefficients, literals, strict=True)), random.randint(-2, 2) * unit
    if random.random() < 0.5:
        expression = weighted_sum(coefficients, literals) + constant
    else:
        expression = sum((coefficient * Literal(x) for coefficient, x in terms), Expression() + constant)
    return expression, lambda values: constant + sum(a for a, x in terms if is_true(values, x))


def random_constraint(random: Random, variables: int) -> tuple[Constraint, Holds]:
    kind, unit = random.randrange(9), random.choice((1, 1, 2**62, 10**50))
    [x] = random_literals(random, variables, 1)
    if kind < 3:
        literals = random_literals(random, variables, random.randint(1, 4))
        return clause(literals), lambda values: any(is_true(values, literal) for literal in literals)
    if kind < 6:
        (left, left_value), (right, right_value) = (random_sum(random, variables, unit) for _ in range(2))
        if kind == 5:
            low, high = -random.randint(0, 3) * unit, random.randint(0, 3) * unit
            return left.between(low, high), lambda values: low <= left_value(values) <= high
        relation = random.choice(RELATIONS)
        return relation(left, right), lambda values: bool(relation(left_value(values), right_value(values)))
    inner, holds = random_constraint(random, variables)
    if kind == 6:
        return ~inner, lambda values: not holds(values)
    if kind == 7:
        return Literal(x).implies(inner), lambda values: not is_true(values, x) or holds(values)
    return inner.equivalent_to(x), lambda values: is_true(values, x) == holds(values)


@dataclass
class Reference:
    """What a solver has been told."""

    variables: int
    hards: list[Holds] = field(default_factory=list)
    softs: dict[SoftId, tuple[Holds, int]] = field(default_factory=dict)
    objective: Callable[[Values], int] = lambda values: 0

    def copy(self) -> Reference:
        return Reference(self.variables, list(self.hards), dict(self.softs), self.objective)

    def edit(self, solver: Solver, random: Random) -> None:
        """Makes one random edit in both."""
        kind = random.randrange(7)
        constraint, holds = random_constraint(random, self.variables)
        weight = random.randint(0, 9) * random.choice((1, 1, 1, 2**80))
        if kind < 2:
            solver.add(constraint) if kind else solver.add_removable(constraint)
            self.hards.append(holds)
        elif kind < 5:
            self.softs[solver.add_soft(constraint, weight)] = holds, weight
        elif kind == 5 and self.softs:
            id = random.choice(list(self.softs))
            solver.set_weight(id, weight)
            self.softs[id] = self.softs[id][0], weight
        else:
            (expression, value), sign = random_sum(random, self.variables), random.choice((1, -1))
            solver.minimize(expression) if sign > 0 else solver.maximize(expression)
            self.objective = lambda values: sign * value(values)

    def cost(self, values: Values) -> int:
        return self.objective(values) + sum(weight for holds, weight in self.softs.values() if not holds(values))

    def models(self, assumptions: Iterable[int] = ()) -> Iterator[Values]:
        assumed = list(assumptions)
        for values in product((False, True), repeat=self.variables):
            if all(is_true(values, x) for x in assumed) and all(holds(values) for holds in self.hards):
                yield values

    def optimum(self, assumptions: Iterable[int] = ()) -> int | None:
        return min(map(self.cost, self.models(assumptions)), default=None)

    def values(self, model: Model) -> Values:
        return tuple(model[variable] for variable in range(1, self.variables + 1))


def random_problem(random: Random, variables: int = 6, edits: int = 8) -> tuple[Solver, Reference]:
    solver, reference = Solver(), Reference(variables)
    solver.new_variables(variables)
    for _ in range(edits):
        reference.edit(solver, random)
    return solver, reference


def add_vertex_cover(solver: Solver, seed: int, vertices: int, density: float = 0.15) -> list[Literal]:
    """A first model is easy. With 1,000 vertices no test will see the proof."""
    random, chosen = Random(seed), solver.new_variables(vertices)
    solver.add_clauses(edge for edge in combinations(chosen, 2) if random.random() < density)
    solver.add_soft_clauses([[~x] for x in chosen], [random.randint(5, 9) for _ in chosen])
    return chosen


def endless() -> Solver:
    solver = Solver()
    add_vertex_cover(solver, 0, 1000, 0.02)
    return solver
