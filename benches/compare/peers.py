"""Runs one peer on one instance or trace, on one thread: python -m compare.peers NAME FILE SECONDS.

Prints `s` and `o` lines as the competitions do, and `c seconds`, the time spent solving. Building the peer's model from
Python is not counted. Each peer's package is imported only when it is asked for.
"""

from __future__ import annotations

import faulthandler
import importlib
import os
import sys
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

from harness import format_of

from .instance import Instance, ipamir_calls, read
from .linear import Linear, Sum

Outcome = tuple[int | None, bool]  # the best cost, and whether nothing cheaper exists
Solve = Callable[[], Outcome]
GRACE = 2  # seconds for a peer that keeps its own time limit to report


def exact(instance: Instance, _limit: float) -> Solve:
    from exact import Exact

    program, solver = Linear(instance), Exact([("verbosity", "0")])
    for variable in range(1, program.variables + 1):
        solver.addVariable(str(variable))
    for terms, bound in program.all_rows():
        solver.addConstraint(named(terms), True, bound)
    solver.setObjective(named(program.objective))

    def solve() -> Outcome:
        solver.runFull(True)
        return (solver.getBestSoFar() + program.offset if solver.hasSolution() else None), True

    return solve


def named(terms: Sum) -> list[tuple[int, str]]:
    return [(coefficient, str(variable)) for coefficient, variable in terms]


def cpsat(instance: Instance, limit: float) -> Solve:
    from ortools.sat.python import cp_model

    program, model = Linear(instance), cp_model.CpModel()
    variables = [model.new_bool_var("") for _ in range(program.variables + 1)]

    def total(terms: Sum) -> Any:
        return cp_model.LinearExpr.weighted_sum([variables[term[1]] for term in terms], [term[0] for term in terms])

    for terms, bound in program.rows:
        model.add(total(terms) >= bound)
    for (terms, bound), guard in program.guarded:
        model.add(total(terms) >= bound).only_enforce_if(~variables[guard])
    model.minimize(total(program.objective))

    def solve() -> Outcome:
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = 1
        solver.parameters.max_time_in_seconds = limit
        status = solver.solve(model)
        if status == cp_model.MODEL_INVALID:
            sys.exit("cpsat: the model is out of its range")
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None, status == cp_model.INFEASIBLE
        cost = sum(coefficient * solver.value(variables[variable]) for coefficient, variable in program.objective)
        return program.offset + cost, status == cp_model.OPTIMAL

    return solve


def scip(instance: Instance, _limit: float) -> Solve:
    from pyscipopt import Model, quicksum

    program, model = Linear(instance), Model()
    model.hideOutput()
    variables = [model.addVar(vtype="B") for _ in range(program.variables + 1)]

    def total(terms: Sum) -> Any:
        return quicksum(coefficient * variables[variable] for coefficient, variable in terms)

    for terms, bound in program.all_rows():
        model.addCons(total(terms) >= bound)
    model.setObjective(total(program.objective))

    def solve() -> Outcome:
        model.optimize()
        if model.getStatus() != "optimal":
            return None, model.getStatus() == "infeasible"
        cost = sum(size * round(model.getVal(variables[variable])) for size, variable in program.objective)
        return program.offset + cost, True

    return solve


LINEAR_PEERS = {"exact": exact, "cpsat": cpsat, "scip": scip}
MAXSAT_PEERS = {
    "uwrmaxsat": ("incremental", "UWrMaxSAT"),
    "coretrail": ("incremental", "CoreTrail"),
    "evalmaxsat": ("non_incremental", "EvalMaxSAT"),
    "wmaxcdcl": ("non_incremental", "WMaxCDCL"),
}


def maxsat_solver(name: str) -> Any:
    module, kind = MAXSAT_PEERS[name]
    return getattr(importlib.import_module(f"hermax.{module}"), kind)()


def maxsat(name: str, instance: Instance) -> Solve:
    solver, variables, offset = maxsat_solver(name), instance.variables(), 0
    for terms, _, _ in instance.hard:
        solver.add_clause([product[0] for _, product in terms])
    wanted: Counter[int] = Counter()
    for weight, (terms, _, _) in instance.soft:
        literals = [product[0] for _, product in terms]
        if len(literals) != 1:
            variables += 1
            solver.add_clause([*literals, variables])
            literals = [-variables]
        wanted[literals[0]] += weight
    for literal, weight in wanted.items():
        always_paid = min(weight, wanted[-literal])
        offset += always_paid if literal > 0 else 0
        if weight > always_paid:
            solver.set_soft(literal, weight - always_paid)
    return lambda: (offset + solver.get_cost() if solver.solve(raise_on_abnormal=True) else None, True)


def exit_after(seconds: float) -> None:
    """Starts a watchdog thread, since some peers catch alarm signals and hold the interpreter's lock."""
    faulthandler.dump_traceback_later(max(seconds, 1e-3), exit=True)


def replay(name: str, path: Path, limit: float) -> None:
    """Counts only the time inside the solve calls."""
    solver, spent = maxsat_solver(name), 0.0
    assumed: list[int] = []
    for kind, numbers in ipamir_calls(path):
        if kind == "h":
            solver.add_clause(numbers[:-1])
        elif kind == "w":
            solver.set_soft(-numbers[0], numbers[1])
        elif kind == "a":
            assumed += numbers
        else:
            exit_after(limit - spent)
            start = time.perf_counter()
            answer = [30, solver.get_cost()] if solver.solve(assumed) else [20, 0]
            spent += time.perf_counter() - start
            faulthandler.cancel_dump_traceback_later()
            assumed = []
            if answer != numbers:
                print(f"s WRONG {answer} instead of {numbers}")
                return
    print(f"c seconds {spent:.3f}\ns OPTIMUM FOUND")


def solve_once(name: str, path: Path, limit: float) -> None:
    instance = read(path)
    solve = LINEAR_PEERS[name](instance, limit) if name in LINEAR_PEERS else maxsat(name, instance)
    exit_after(limit + (GRACE if name == "cpsat" else 0))
    start = time.perf_counter()
    cost, is_proved = solve()
    print(f"c seconds {time.perf_counter() - start:.3f}")
    if cost is None or (instance.top is not None and cost >= instance.top):
        print("s UNSATISFIABLE" if is_proved else "s UNKNOWN")
    else:
        print(f"o {cost}\ns {'OPTIMUM FOUND' if is_proved else 'SATISFIABLE'}")


def main(name: str, path: Path, limit: float) -> None:
    if format_of(path) not in (("wcnf", "opb", "wbo") if name in LINEAR_PEERS else ("wcnf", "trace")):
        print("s UNSUPPORTED")
    elif format_of(path) == "trace":
        replay(name, path, limit)
    else:
        solve_once(name, path, limit)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), float(sys.argv[3]))
    sys.stdout.flush()
    os._exit(0)  # some peers take seconds to free their memory
