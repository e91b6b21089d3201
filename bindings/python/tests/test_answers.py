"""Solves and questions on random call sequences, against brute force."""

import copy
import pickle
import unittest
from collections.abc import Callable
from functools import partial
from random import Random

from corelax import Goal, Solver, Status
from problems import Reference, is_true, random_constraint, random_literals, random_problem, random_sum

SEEDS = range(100)

COPIES: list[Callable[[Solver], Solver]] = [Solver.copy, copy.deepcopy, lambda own: pickle.loads(pickle.dumps(own))]


class Answers(unittest.TestCase):
    def check_solve(self, solver: Solver, reference: Reference, assumptions: list[int]) -> None:
        optimum, status = reference.optimum(assumptions), solver.solve(assumptions)
        self.assertIs(solver.status, status)
        if optimum is None:
            self.assertIs(status, Status.UNSATISFIABLE)
            self.assertEqual([x for x in sorted(set(assumptions)) if solver.failed(x)], [*solver.failed_assumptions()])
            self.assertIsNone(reference.optimum(solver.failed_assumptions()))
            return
        model = solver.model()
        values = reference.values(model)
        self.assertEqual((status, solver.cost, solver.lower_bound), (Status.OPTIMAL, optimum, optimum))
        self.assertEqual((model.cost, reference.cost(values), solver.evaluate(model)), (optimum,) * 3)
        self.assertEqual(solver.objective_value, -optimum if solver.maximizes else optimum)
        self.assertIn(values, reference.models(assumptions))
        self.assertEqual(solver.values(range(1, reference.variables + 1)), list(values))
        violated = [id for id, (holds, weight) in reference.softs.items() if weight and not holds(values)]
        self.assertEqual((solver.violated(), solver.violated_by(model)), (violated, violated))

    def test_edits_scopes_and_copies(self) -> None:
        for seed in SEEDS:
            with self.subTest(seed=seed):
                random = Random(seed)
                solver, reference = random_problem(random, edits=3)
                for _ in range(3):
                    reference.edit(solver, random)
                    with solver.scope():
                        inner = reference.copy()
                        inner.edit(solver, random)
                        inner.edit(solver, random)
                        self.check_solve(solver, inner, random_literals(random, 6, random.randrange(3)))
                        self.check_solve(random.choice(COPIES)(solver), inner, [])
                    self.check_solve(solver, reference, random_literals(random, 6, random.randrange(3)))
                    solver = random.choice(COPIES)(solver)

    def test_a_pickled_constraint_has_the_same_models(self) -> None:
        for seed in SEEDS:
            constraint, holds = random_constraint(Random(seed), 4)
            solver, reference = Solver(), Reference(4, [holds])
            solver.add(pickle.loads(pickle.dumps(constraint)))
            found = [reference.values(model) for model in solver.enumerate(range(1, 5))]
            self.assertCountEqual(found, reference.models(), constraint)

    def test_projected_enumeration(self) -> None:
        for seed in SEEDS:
            random = Random(seed)
            solver, reference = random_problem(random)
            assumptions = random_literals(random, 6, 1)
            by_cost = sorted(reference.models(assumptions), key=reference.cost, reverse=True)
            cheapest = {values[:3]: reference.cost(values) for values in by_cost}
            models = list(solver.enumerate([1, 2, 3], assumptions=assumptions))
            self.assertEqual([model.cost for model in models], sorted(cheapest.values()), seed)
            self.assertEqual({reference.values(model)[:3]: model.cost for model in models}, cheapest, seed)

    def test_priorities_and_fronts(self) -> None:
        for seed in SEEDS:
            random = Random(seed)
            solver, reference = random_problem(random)
            expression, value = random_sum(random, 6)
            goals = [Goal.maximize(expression), solver.cost_goal()]
            points = {(-value(values), reference.cost(values)) for values in reference.models()}
            front = [(-a, b) for a, b in sorted(points) if not any(c <= a and d <= b for c, d in points - {(a, b)})]
            for optima, expected in ((solver.lexicographic(goals), front[:1]), (solver.pareto_front(goals), front)):
                self.assertIs(optima.status, Status.OPTIMAL if points else Status.UNSATISFIABLE)
                self.assertEqual([model.goal_values for model in optima.models], expected, seed)
                self.assertEqual([model[expression] for model in optima.models], [point[0] for point in expected])

    def test_explanations_are_minimal(self) -> None:
        explained = 0
        for seed in SEEDS:
            random, solver = Random(seed), Solver()
            members = [random_constraint(random, 4) for _ in range(6)]
            hards = {solver.add_removable(constraint): holds for constraint, holds in members[:3]}
            softs = {solver.add_soft(constraint): holds for constraint, holds in members[3:]}
            if solver.solve([*softs, *random_literals(random, 4, 2)]):
                continue
            explanation, explained = solver.explain(), explained + 1
            needed = [hards[id] for id in explanation.hards] + [softs[id] for id in explanation.softs]
            needed += [partial(is_true, literal=x) for x in explanation.literals]
            self.assertTrue(explanation.is_minimal and set(explanation.hards) <= set(solver.failed_hards()))
            self.assertLessEqual(set(explanation.softs), set(solver.failed_softs()))
            self.assertIsNone(Reference(4, needed).optimum())
            for place in range(len(needed)):
                self.assertEqual(Reference(4, needed[:place] + needed[place + 1 :]).optimum(), 0, seed)
        self.assertGreater(explained, 20)

    def test_the_conflicts_behind_a_cost(self) -> None:
        for seed in SEEDS:
            solver, reference = random_problem(Random(seed))
            explanation = solver.explain_cost()
            self.assertEqual(explanation.bound if explanation.status else None, reference.optimum(), seed)
            for conflict in explanation.conflicts:
                hards = reference.hards + [reference.softs[id][0] for id in conflict.softs]
                self.assertIsNone(Reference(6, hards).optimum(conflict.literals), seed)
