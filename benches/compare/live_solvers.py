"""Corelax and Exact behind one interface, each kept alive from edit to edit."""

from __future__ import annotations

import ctypes
from ctypes import byref, c_int32, c_int64, c_size_t, c_uint64, c_void_p
from pathlib import Path
from typing import Protocol

from .edit_sequences import Edit
from .instance import Constraint, Instance
from .linear import Linear, Row, relaxed
from .peers import named

RELATION_CODES = {">=": 1, "<=": 2, "=": 3}
OPTIMUM, UNSATISFIABLE = 30, 20


class LiveSolver(Protocol):
    def apply(self, edit: Edit) -> None: ...

    def solve(self) -> int | None:
        """The optimum, or None if there is no model."""


class Corelax:
    def __init__(self, library: Path) -> None:
        self.library = ctypes.CDLL(str(library.resolve()))
        self.library.corelax_new.restype = c_void_p
        self.library.corelax_error_message.restype = ctypes.c_char_p
        self.handle = c_void_p(self.library.corelax_new())

    def call(self, name: str, *arguments: object) -> None:
        if getattr(self.library, f"corelax_{name}")(self.handle, *arguments):
            raise RuntimeError(f"corelax_{name}: {self.library.corelax_error_message(self.handle).decode()}")

    @staticmethod
    def linear(constraint: Constraint) -> tuple[object, ...]:
        terms, relation, bound = constraint
        coefficients = (c_int64 * len(terms))(*(term[0] for term in terms))
        literals = (c_int32 * len(terms))(*(term[1][0] for term in terms))
        return coefficients, literals, c_size_t(len(terms)), c_int32(RELATION_CODES[relation]), c_int64(bound)

    def apply(self, edit: Edit) -> None:
        for constraint in edit.hard:
            self.call("add_linear", *self.linear(constraint))
        for weight, constraint in edit.soft:
            self.call("add_soft_linear", *self.linear(constraint), c_uint64(weight), byref(c_uint64()))
        for soft, weight in edit.weights.items():
            self.call("set_weight", c_uint64(soft), c_uint64(weight))
        for literal in edit.assumed:
            self.call("assume", c_int32(literal))
        for soft in edit.assumed_softs:
            self.call("assume_soft", c_uint64(soft))

    def solve(self) -> int | None:
        status, cost = c_int32(), c_int64()
        self.call("solve", byref(status))
        if status.value == UNSATISFIABLE:
            return None
        if status.value != OPTIMUM:
            raise RuntimeError(f"corelax_solve gave the status {status.value}")
        self.call("cost", byref(cost))
        return cost.value


class Exact:
    """Soft constraint `i` is relaxed by the variable named `-1 - i`."""

    def __init__(self) -> None:
        import exact

        self.solver = exact.Exact([("verbosity", "0")])
        self.program = Linear(Instance())
        self.declared: set[int] = set()
        self.weights: list[int] = []

    def declare(self, variable: int) -> str:
        if variable not in self.declared:
            self.declared.add(variable)
            self.solver.addVariable(str(variable))
        return str(variable)

    def add(self, row: Row) -> None:
        for _, variable in row[0]:
            self.declare(variable)
        self.solver.addConstraint(named(row[0]), True, row[1])

    def apply(self, edit: Edit) -> None:
        self.solver.clearAssumptions()
        for constraint in edit.hard:
            for row in self.program.rows_of(constraint):
                self.add(row)
        for weight, constraint in edit.soft:
            self.weights.append(weight)
            for row in self.program.rows_of(constraint):
                self.add(relaxed(row, -len(self.weights)))
        for soft, weight in edit.weights.items():
            self.weights[soft] = weight
        if edit.soft or edit.weights:
            self.solver.setObjective([(weight, str(-1 - soft)) for soft, weight in enumerate(self.weights)])
        values = [(self.declare(abs(literal)), int(literal > 0)) for literal in edit.assumed]
        self.solver.setAssumptions(values + [(str(-1 - soft), 0) for soft in edit.assumed_softs])

    def solve(self) -> int | None:
        state, cost = self.solver.toOptimum()
        if state not in ("SAT", "UNSAT", "INCONSISTENT"):
            raise RuntimeError(f"Exact gave the state {state}")
        return cost if state == "SAT" else None
