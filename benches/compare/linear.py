"""An instance as a 0-1 linear program, for the peers that take nothing else."""

from __future__ import annotations

from .instance import Constraint, Instance, Term, clause

Sum = list[tuple[int, int]]  # coefficients and variables
Row = tuple[Sum, int]  # the sum is at least the bound


def relaxed(row: Row, variable: int) -> Row:
    """The row, but true whenever the variable is."""
    terms, bound = row
    lowest = sum(coefficient for coefficient, _ in terms if coefficient < 0)
    return [*terms, (max(bound - lowest, 0), variable)], bound


class Linear:
    """Products and soft constraints get variables of their own."""

    def __init__(self, instance: Instance) -> None:
        self.variables = instance.variables()
        self.products: dict[tuple[int, ...], int] = {}
        self.rows: list[Row] = []
        self.guarded: list[tuple[Row, int]] = []  # the row holds unless the variable is true
        self.objective, self.offset = self.sum_of(instance.objective)
        for constraint in instance.hard:
            self.rows += self.rows_of(constraint)
        for weight, constraint in instance.soft:
            rows = self.rows_of(constraint)
            self.variables += 1
            self.objective.append((weight, self.variables))
            self.guarded += [(row, self.variables) for row in rows]

    def product(self, literals: tuple[int, ...]) -> int:
        if literals not in self.products:
            self.variables += 1
            whole = self.products[literals] = self.variables
            for definition in [[whole, *(-part for part in literals)], *([-whole, part] for part in literals)]:
                self.rows += self.rows_of(clause(definition))
        return self.products[literals]

    def sum_of(self, terms: list[Term]) -> tuple[Sum, int]:
        """The terms over distinct variables, and a constant."""
        merged: dict[int, int] = {}
        constant = 0
        for coefficient, literals in terms:
            literal = literals[0] if len(literals) == 1 else self.product(literals)
            merged[abs(literal)] = merged.get(abs(literal), 0) + (coefficient if literal > 0 else -coefficient)
            constant += coefficient if literal < 0 else 0
        return [(coefficient, variable) for variable, coefficient in merged.items() if coefficient], constant

    def rows_of(self, constraint: Constraint) -> list[Row]:
        terms, relation, bound = constraint
        left, constant = self.sum_of(terms)
        lower = (left, bound - constant)
        upper = ([(-coefficient, variable) for coefficient, variable in left], constant - bound)
        return {">=": [lower], "<=": [upper], "=": [lower, upper]}[relation]

    def all_rows(self) -> list[Row]:
        return self.rows + [relaxed(row, variable) for row, variable in self.guarded]
