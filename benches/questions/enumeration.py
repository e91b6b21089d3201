"""The best models of a WCNF file, beside PySAT's RC2. Both are timed from a loaded formula, and read every model."""

import itertools
from ctypes import byref, c_int32, c_size_t
from pathlib import Path

from harness import text_of

from .library import Solver, numbers
from .measure import Work

COUNT = 1000


def ours(library: Path, file: Path, seconds: float) -> Work:
    solver, highest = Solver(library, seconds), c_int32()
    solver.call("load", bytes(file))
    solver.call("max_variable", byref(highest))
    model = (c_int32 * highest.value)()
    variables = numbers(sorted(used_variables(file)))

    def work() -> list[int]:
        costs: list[int] = []
        solver.call("enumerate_projected", *variables)
        while len(costs) < COUNT and solver.search("next_solution"):
            solver.call("model", model, c_size_t(highest.value))
            costs.append(solver.cost())
        return costs

    return work


def used_variables(file: Path) -> set[int]:
    lines = (line.split() for line in text_of(file).splitlines() if line[:1] not in "cp")
    return {abs(int(word)) for words in lines for word in words[1:-1]}


def rc2(file: Path) -> Work:
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    # RC2 would count a gap in the numbers as a free variable.
    formula, dense = WCNF(from_string=text_of(file)), WCNF()
    number = {variable: index + 1 for index, variable in enumerate(sorted(used_variables(file)))}
    for clause, weight in [*zip(formula.hard, itertools.repeat(None)), *zip(formula.soft, formula.wght, strict=True)]:
        dense.append([number[literal] if literal > 0 else -number[-literal] for literal in clause], weight=weight)
    solver = RC2(dense)
    return lambda: [solver.cost for _ in itertools.islice(solver.enumerate(), COUNT)]
