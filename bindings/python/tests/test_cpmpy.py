"""`corelax.cpmpy.CPM_corelax` against CPMpy's OR-Tools back end."""

import operator
import unittest
from collections.abc import Callable
from random import Random
from typing import Any

import cpmpy as cp
from cpmpy.solvers.solver_interface import ExitStatus
from cpmpy.tools.explain import mus

from corelax.cpmpy import CPM_corelax
from problems import RELATIONS

ENCODINGS = ("auto", "direct", "order", "binary")


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random = Random(seed)
        self.booleans = list(cp.boolvar(shape=3))
        self.integers = [cp.intvar(low, low + random.randint(1, 4)) for low in random.choices(range(-2, 3), k=3)]
        self.variables = self.booleans + self.integers

    def literal(self) -> Any:
        variable = self.random.choice(self.booleans)
        return variable if self.random.random() < 0.5 else ~variable

    def number(self) -> Any:
        random = self.random
        x, y, z = random.sample(self.integers, 3)
        choices: list[Callable[[], Any]] = [
            lambda: x,
            lambda: x + y,
            lambda: x - self.literal(),
            lambda: cp.sum([random.choice((-3, -1, 2, 5)) * v for v in random.sample(self.variables, 3)]),
            lambda: cp.max([x, y]),
            lambda: abs(x - y),
            lambda: x * y,
            lambda: cp.Count([x, y, z], 1),
            lambda: cp.cpm_array([3, -1, 4])[self.booleans[0] + self.booleans[1]],
        ]
        return random.choice(choices)()

    def constraint(self, depth: int = 2) -> Any:
        random = self.random
        kind = random.randrange(7 if depth else 4)
        if kind < 2:
            return random.choice(RELATIONS)(self.number(), random.randint(-2, 4) if kind else self.number())
        if kind == 2:
            return self.literal()
        if kind == 3:
            rows = [[random.randint(-1, 2), random.randint(-1, 2)] for _ in range(8)]
            return random.choice((cp.AllDifferent(self.integers), cp.Table(self.integers[:2], rows)))
        first, second = self.constraint(depth - 1), self.constraint(depth - 1)
        return first.implies(second) if kind == 4 else random.choice((operator.or_, operator.eq))(first, ~second)


def solutions(solver: Any, variables: list[Any], **arguments: Any) -> list[tuple[int, ...]]:
    found: list[tuple[int, ...]] = []
    solver.solveAll(display=lambda: found.append(tuple(variable.value() for variable in variables)), **arguments)
    return found


class LikeOrTools(unittest.TestCase):
    def test_optima_between_added_constraints_and_new_objectives(self) -> None:
        for seed in range(60):
            generator, model = Generator(seed), cp.Model()
            ours = CPM_corelax(encoding=ENCODINGS[seed % 4])
            for step in range(3):
                constraint, objective = generator.constraint(), generator.number()
                for target in (model, ours):
                    target += constraint
                    target.maximize(objective) if step % 2 else target.minimize(objective)
                with self.subTest(seed=seed, model=model):
                    expected = model.objective_value() if model.solve("ortools", num_workers=1) else None
                    self.assertEqual((ours.solve(), ours.objective_value()), (expected is not None, expected))
                    self.assertEqual(ours.status().exitstatus, model.status().exitstatus)
                    if expected is not None:
                        self.assertEqual(objective.value(), expected)
                        self.assertTrue(all(constraint.value() for constraint in model.constraints))

    def test_all_solutions(self) -> None:
        for seed in range(40):
            generator = Generator(seed)
            model = cp.Model(generator.constraint(), generator.constraint(), cp.sum(generator.variables) <= 4)
            ours = cp.SolverLookup.get("corelax", model, encoding=ENCODINGS[seed % 4])
            expected = solutions(model, generator.variables)
            with self.subTest(seed=seed, model=model):
                self.assertCountEqual(solutions(ours, generator.variables), expected)
                self.assertEqual(ours.status().exitstatus, model.status().exitstatus)
                self.assertEqual(ours.solveAll(solution_limit=2), min(2, len(expected)))
                ours.maximize(generator.integers[0])
                best = [values for values in expected if values[3] == max(other[3] for other in expected)]
                self.assertCountEqual(solutions(ours, generator.variables), best)

    def test_assumptions_cores_and_minimal_cores(self) -> None:
        cores = 0
        for seed in range(30):
            generator, switches = Generator(seed), cp.boolvar(shape=5)
            constraints = [generator.constraint(1) for _ in switches]
            ours = CPM_corelax(cp.Model([(~x).implies(own) for x, own in zip(switches, constraints, strict=True)]))
            self.assertEqual(ours.solve(assumptions=~switches), cp.Model(constraints).solve(), seed)
            if ours.status().exitstatus is ExitStatus.UNSATISFIABLE:
                cores += 1
                self.assertFalse(ours.solve(assumptions=ours.get_core()))
                self.assertIsNone(switches[0].value())
                minimal = mus(constraints, solver="corelax") if seed % 2 else CPM_corelax.mus_native(constraints)
                self.assertFalse(cp.Model(minimal).solve())
                for place in range(len(minimal)):
                    self.assertTrue(cp.Model(minimal[:place] + minimal[place + 1 :]).solve(), seed)
        self.assertGreater(cores, 5)


class Interface(unittest.TestCase):
    def test_it_is_registered(self) -> None:
        x = cp.intvar(-1000, 10**6)
        model = cp.Model(3 * x >= 1000, minimize=x)
        self.assertTrue(model.solve(solver="corelax", time_limit=100, seed=4))
        self.assertEqual((x.value(), model.status().exitstatus), (334, ExitStatus.OPTIMAL))
        self.assertIn("corelax", [name for name, _ in cp.SolverLookup.base_solvers()])

    def test_hints(self) -> None:
        for encoding in ENCODINGS:
            x, b = cp.intvar(0, 9), cp.boolvar()
            solver = CPM_corelax(cp.Model(x + b >= 2), encoding=encoding)
            solver.solution_hint([x, b], [7, True])
            self.assertTrue(solver.solve())
            self.assertEqual((x.value(), b.value(), solver.status().exitstatus), (7, True, ExitStatus.FEASIBLE))

    def test_variables_that_no_constraint_needs_and_constants(self) -> None:
        x, b = cp.intvar(2, 4), cp.boolvar()
        solver = CPM_corelax(cp.Model(x >= 0, b | ~b, cp.intvar(5, 5) > 1, True))
        self.assertEqual(solver.solveAll(), 6)
        solver.minimize(3)
        self.assertEqual((solver.solve(), solver.objective_value()), (True, 3))
        solver += cp.DirectConstraint("add_clause", ([b],))
        self.assertEqual(solver.solveAll(), 3)
        solver += False
        self.assertEqual((solver.solve(), x.value(), solver.objective_value()), (False, None, None))

    def test_time_limits_and_intermediate_solutions(self) -> None:
        random, chosen, sizes = Random(0), cp.boolvar(shape=500), []
        edges = [random.sample(range(500), 2) for _ in range(5000)]
        solver = CPM_corelax(cp.Model([chosen[a] | chosen[b] for a, b in edges], minimize=cp.sum(chosen)))
        self.assertRaises(ValueError, solver.solve, time_limit=0)
        self.assertEqual((solver.solveAll(time_limit=0.01), solver.status().exitstatus), (0, ExitStatus.UNKNOWN))
        self.assertTrue(solver.solve(display=lambda: sizes.append(sum(chosen.value())), target=499))
        self.assertEqual((sizes[-1], solver.status().exitstatus), (solver.objective_value(), ExitStatus.FEASIBLE))
        solver.solve(time_limit=0.01, target=None)
        self.assertIn(solver.status().exitstatus, (ExitStatus.FEASIBLE, ExitStatus.UNKNOWN))
