"""`corelax.dask` on a cluster of two local processes."""

import logging
import os
import pickle
import signal
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from contextlib import redirect_stdout
from functools import partial
from io import StringIO
from random import Random
from typing import Any

from distributed import Client, LocalCluster

import corelax.dask
from corelax import Literal, SoftId, Solver, Status
from problems import add_vertex_cover, endless, random_literals, random_problem
from samples import ROOT, samples


def reweigh(id: SoftId, weight: int, solver: Solver) -> None:
    solver.set_weight(id, weight)


def forbid_everything(solver: Solver) -> None:
    solver.cost_limit = -(10**30)
    solver.set_options(conflict_limit=10**9)


class Cluster(unittest.TestCase):
    client: Any

    @classmethod
    def setUpClass(cls) -> None:
        quiet = {"dashboard_address": None, "silence_logs": logging.CRITICAL}
        # Without a dashboard the scheduler still serves HTTP, by default on every address.
        served = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
        cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", scheduler_kwargs=served, **quiet)
        cls.addClassCleanup(cluster.close)
        cls.client = Client(cluster)
        cls.addClassCleanup(cls.client.close)

    def test_map_gives_the_answers_of_brute_force(self) -> None:
        random = Random(3)
        solver, reference = random_problem(random)
        solver.assume(-1)
        scenarios = [random_literals(random, 6, random.randrange(4)) for _ in range(100)]
        answers = corelax.dask.map(self.client, solver, scenarios)
        self.assertEqual([answer.cost for answer in answers], [reference.optimum([-1, *own]) for own in scenarios])
        self.assertEqual({answer.status for answer in answers}, {Status.OPTIMAL, Status.UNSATISFIABLE})
        for answer in answers:
            self.assertTrue(answer.model or reference.optimum(answer.failed) is None)
        self.assertFalse(solver.solve([1]))
        self.assertEqual(corelax.dask.map(self.client, solver, []), [])

    def test_models_that_come_as_differences_are_whole(self) -> None:
        random, solver = Random(5), Solver()
        solver.add_soft_clauses([[x] for x in range(1, 41)], [1] * 40)
        scenarios = [[-x for x in random.sample(range(1, 41), 3)] + [41, -41] * (n % 7 == 0) for n in range(400)]
        answers = pickle.loads(pickle.dumps(corelax.dask.map(self.client, solver, scenarios)))
        for scenario, answer in zip(scenarios, answers, strict=True):
            expected = None if 41 in scenario else [-x if -x in scenario else x for x in range(1, 41)]
            self.assertEqual(answer.model and list(answer.model)[:40], expected)

    def test_scenarios_that_edit_leave_nothing_behind(self) -> None:
        solver = Solver()
        solver.add_clause([1, 2])
        first, _ = solver.add_soft_clauses([[-1], [-2]], [3, 5])
        scenarios: list[Any] = [partial(reweigh, first, 9), [], forbid_everything, [first], lambda own: own.add(False)]
        read = lambda own: (own.cost if own.status else None, own.options["conflict_limit"])  # noqa: E731
        expected = [(5, None), (3, None), (None, 10**9), (5, None), (None, None)]
        self.assertEqual(corelax.dask.map(self.client, solver, scenarios * 20, read), expected * 20)

    def test_each_worker_keeps_one_solver(self) -> None:
        counts = corelax.dask.map(self.client, Solver(), [[Literal(1)]] * 200, lambda own: own.statistics["solves"])
        self.assertLessEqual(counts.count(1), 2)

    def test_an_error_in_a_scenario_is_raised(self) -> None:
        self.assertRaisesRegex(ValueError, "0 is not a literal", corelax.dask.map, self.client, Solver(), [[1], [0]])

    def test_the_samples_of_the_manual(self) -> None:
        connecting, *others = samples(ROOT / "docs/cluster.md")
        self.assertIn("client = Client(", connecting[0])
        for program, expected in others:
            with redirect_stdout(StringIO()) as printed:
                exec(program, {"client": self.client})
            self.assertEqual(printed.getvalue(), expected)

    def test_solve_with_a_time_limit(self) -> None:
        answer = corelax.dask.solve(self.client, endless(), time_limit=0.5, slice_seconds=0.1)
        self.assertIn(answer.status, (Status.FEASIBLE, Status.UNKNOWN))
        self.assertIs(corelax.dask.solve(self.client, Solver(), time_limit=0).status, Status.UNKNOWN)

    def test_solve_is_exact_when_a_worker_is_killed(self) -> None:
        solver = Solver()
        add_vertex_cover(solver, 1, 130)
        add_vertex_cover(solver, 2, 20)
        self.client.wait_for_workers(2)
        processes = self.client.run(os.getpid)
        with ThreadPoolExecutor(1) as pool:
            answer = pool.submit(corelax.dask.solve, self.client, solver, slice_seconds=0.01)
            searching: list[str] = []
            while not searching and not answer.done():
                time.sleep(0.005)
                searching = [own for own, keys in self.client.processing().items() if "search" in str(keys)]
            self.assertTrue(searching)
            os.kill(processes[searching[0]], signal.SIGKILL)
        self.assertEqual((answer.result().status, answer.result().cost), (solver.solve(), solver.cost))
        self.client.wait_for_workers(2)
