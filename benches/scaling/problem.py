"""A connected problem of any size whose parts are all easy, and local edits of it.

Variables come in teams. Clauses of three literals tie a team together, and one more links it to an earlier team, so the
teams form a random tree. Each variable costs something when it is true. A hidden assignment satisfies every clause and
assumption, so that each solve has an optimum.
"""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

TEAM = 16
CLAUSES_PER_TEAM = 18
NEGATED_SHARE = 0.2
HEAVIEST = 20

Edit = tuple[list[int], int]  # literals and a weight: see `Problem.edit`
EDITS = ("clause", "weight", "assumption")


class Problem:
    def __init__(self, variables: int) -> None:
        self.teams = max(variables // TEAM, 1)
        self.variables = self.teams * TEAM
        self.random = Random(variables)
        self.hidden = [self.random.random() < 0.7 for _ in range(self.variables + 1)]

    def members(self, team: int, count: int) -> list[int]:
        return self.random.sample(range(team * TEAM + 1, (team + 1) * TEAM + 1), count)

    def agreeing(self, variable: int) -> int:
        return variable if self.hidden[variable] else -variable

    def clause(self, variables: list[int]) -> list[int]:
        literals = [-variable if self.random.random() < NEGATED_SHARE else variable for variable in variables]
        if all(literal != self.agreeing(abs(literal)) for literal in literals):
            literals[0] = -literals[0]
        return literals

    def clauses(self) -> Iterator[list[int]]:
        for team in range(self.teams):
            yield from (self.clause(self.members(team, 3)) for _ in range(CLAUSES_PER_TEAM))
            if team:
                yield self.clause(self.members(team, 1) + self.members(self.random.randrange(team), 1))

    def weight(self) -> int:
        return self.random.randint(1, HEAVIEST)

    def edit(self, kind: str) -> Edit:
        """A new hard clause, a variable with its new weight, or a literal to assume."""
        variables = self.members(self.random.randrange(self.teams), 3)
        if kind == "clause":
            return self.clause(variables), 0
        return ([variables[0]], self.weight()) if kind == "weight" else ([self.agreeing(variables[0])], 0)
