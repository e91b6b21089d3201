"""`corelax.pysat.RC2` against PySAT's own."""

import inspect
import threading
import unittest
from decimal import Decimal
from itertools import combinations, islice
from random import Random
from typing import Any

from pysat.examples import rc2
from pysat.formula import WCNF, WCNFPlus

from corelax.pysat import RC2, RC2Stratified
from problems import random_literals

SEEDS = range(60)


def random_clause(random: Random, variables: int, least: int = 1) -> list[int]:
    return [x * random.choice((1, -1)) for x in random.sample(range(1, variables + 1), random.randint(least, 3))]


def random_formula(random: Random, kind: Any = WCNF, variables: int = 6) -> Any:
    formula = kind()
    # PySAT's models end at the last variable that its oracle has seen.
    formula.append(list(range(1, variables + 1)))
    for _ in range(random.randrange(8)):
        formula.append(random_clause(random, variables))
    for _ in range(random.randint(1, 10)):
        formula.append(random_clause(random, variables), weight=random.randint(1, 9))
    return formula


def violated(formula: Any, model: list[int]) -> frozenset[int]:
    return frozenset(place for place, clause in enumerate(formula.soft) if not set(clause) & set(model))


class LikeRC2(unittest.TestCase):
    def test_the_signatures_are_the_same(self) -> None:
        for ours, theirs in ((RC2, rc2.RC2), (RC2Stratified, rc2.RC2Stratified)):
            for name in ("__init__", "compute", "enumerate", "add_clause", "delete", "interrupt", "oracle_time"):
                signatures = (inspect.signature(getattr(kind, name)).parameters.values() for kind in (ours, theirs))
                self.assertEqual(*([(own.name, own.default) for own in signature] for signature in signatures))

    def test_computing_between_added_clauses(self) -> None:
        for seed in SEEDS:
            random = Random(seed)
            formula = random_formula(random, WCNFPlus)
            formula.append([random_clause(random, 6, 3), random.randint(1, 2)], is_atmost=True)
            with RC2(formula) as ours, rc2.RC2(formula.copy(), solver="minicard") as theirs:
                for step in range(6):
                    model, expected = ours.compute(), theirs.compute()
                    self.assertEqual(model is None, expected is None, seed)
                    if model is None:
                        break
                    self.assertEqual((ours.cost, ours.model), (theirs.cost, model), seed)
                    self.assertEqual(sum(formula.wght[place] for place in violated(formula, model)), ours.cost)
                    self.assertTrue(all(set(clause) & set(model) for clause in formula.hard))
                    self.assertTrue(all(len(set(xs) & set(model)) <= bound for xs, bound in formula.atms))
                    clause: Any = random_clause(random, 9, 2)
                    weight = random.randint(1, 9) if step % 3 == 0 else None
                    clause = [clause, 1] if step == 2 else clause
                    formula.append(clause, weight=weight, is_atmost=step == 2)
                    for solver in (ours, theirs):
                        solver.add_clause(clause, weight=weight)

    def test_enumerating_models(self) -> None:
        for seed in SEEDS:
            formula = random_formula(Random(seed))
            ours, theirs = (
                [(solver.cost, model) for model in solver.enumerate()]
                for solver in (RC2(formula), rc2.RC2(formula.copy()))
            )
            self.assertEqual([cost for cost, _ in ours], [cost for cost, _ in theirs], seed)
            self.assertCountEqual(ours, theirs, seed)

    def test_blocking_satisfied_and_violated_sets(self) -> None:
        for seed in SEEDS:
            formula = random_formula(Random(seed))
            for block in (1, -1):
                ours, theirs = (
                    [violated(formula, model) for model in solver.enumerate(block)]
                    for solver in (RC2(formula), rc2.RC2(formula.copy()))
                )
                self.assertCountEqual(ours, theirs, (seed, block))

    def test_an_enumeration_sees_added_clauses_and_its_blocks_last(self) -> None:
        for seed in SEEDS:
            random = Random(seed)
            formula, [unit] = random_formula(random), random_literals(random, 6, 1)
            solver = RC2(formula)
            models = solver.enumerate()
            first = list(islice(models, 2))
            solver.add_clause([unit])
            expected = [model for model in RC2(formula).enumerate() if unit in model and model not in first]
            self.assertCountEqual(models, expected, seed)
            self.assertIsNone(solver.compute())

    def test_fractional_weights_are_exact(self) -> None:
        formula = WCNF(from_string="h 1 2 0\n0.1 -1 0\n0.25 -2 0\n")
        solver = RC2Stratified(formula)
        self.assertEqual((solver.compute(), solver.cost), ([1, -2], Decimal("0.1")))
        solver.add_clause([-1, 7], weight=Decimal("0.151"))
        solver.add_clause([-7])
        self.assertEqual((solver.compute(), solver.cost), ([-1, 2, -7], Decimal("0.25")))

    def test_a_refused_clause_leaves_the_cost_an_integer(self) -> None:
        solver = RC2(WCNF(from_string="h 1 0\n3 -1 0\n"))
        with self.assertRaises(ValueError):
            solver.add_clause([0], weight=0.5)
        self.assertEqual((solver.compute(), solver.cost, type(solver.cost)), ([1], 3, int))

    def test_weighted_at_most_and_the_empty_formula(self) -> None:
        solver = RC2(WCNF())
        self.assertEqual((solver.compute(), solver.cost), ([], 0))
        solver.add_clause([[1, 2, 3], 5, [2, 3, 4]])
        for variable in (1, 2, 3):
            solver.add_clause([variable], weight=variable + 1)
        self.assertEqual((solver.compute(), solver.cost), ([1, 2, -3], 4))

    def test_interrupting(self) -> None:
        random, formula = Random(0), WCNF()
        formula.extend([list(edge) for edge in combinations(range(1, 1001), 2) if random.random() < 0.02])
        formula.extend([[-x] for x in range(1, 1001)], weights=[1] * 1000)
        solver = RC2(formula)
        threading.Timer(0.05, solver.interrupt).start()
        self.assertEqual((solver.compute(expect_interrupt=True), solver.interrupted), (None, True))
        solver.interrupt()
        self.assertEqual(list(solver.enumerate()), [])
        self.assertGreater(solver.oracle_time(), 0)
