"""Parts and cubes against brute force, with jobs that are stopped and finish in a seeded order."""

import unittest
from random import Random

from corelax import Solver, Status
from corelax.dask import Answer
from corelax.dask._cubes import Job, Report, search
from corelax.dask._plan import Plan
from corelax.dask._warm import Warm
from problems import add_vertex_cover, random_literals, random_problem


class PollCounter:
    """A host whose time is the number of polls, so that tiny problems are split too, and every run is the same."""

    def __init__(self) -> None:
        self.polls = 0
        self.news: list[Report] = []

    def clock(self) -> float:
        self.polls += 1
        return self.polls

    def is_cancelled(self) -> bool:
        return False

    def tell(self, report: Report) -> None:
        self.news.append(report)


class Splitting(unittest.TestCase):
    deepest = 0

    def solve(self, solver: Solver, threads: int, random: Random, optimum: int | None) -> Answer:
        solver.set_options(tuning="tiny")
        plan = Plan(solver, threads, random.choice((1, 3, 10)))
        parts = [Warm(saved) for saved in plan.saved_parts]
        running: dict[int, tuple[Job, list[Report]]] = {}
        last: dict[int, Job] = {}
        while not plan.is_done:
            for thread in range(threads):
                if thread not in running and (job := plan.next_job(last.get(thread), threads)):
                    # As after the death of a worker, the reports of a first run may be lost.
                    for _ in range(random.choice((1, 1, 2))):
                        report = search(parts[job.part], job, thread, host := PollCounter())
                    running[thread], last[thread] = (job, [*host.news, report]), job
            # The searches of whole parts are slow to report, or they would leave nothing to the cubes.
            weights = [0.02 if job.cube is None else 1 for job, _ in running.values()]
            [thread] = random.choices(list(running), weights)
            job, reports = running[thread]
            plan.note(job, reports.pop(0))
            self.deepest = max(self.deepest, len(job.cube or ()))
            for thread, (job, reports) in list(running.items()):
                if not reports or not plan.is_wanted(job):
                    plan.end(running.pop(thread)[0])
            if optimum is not None and (bound := plan.answer().lower_bound) is not None:
                self.assertLessEqual(bound, optimum)
        answer = plan.answer()
        self.assertIs(answer.status, Status.UNSATISFIABLE if optimum is None else Status.OPTIMAL)
        self.assertEqual((answer.cost, answer.lower_bound), (optimum, optimum))
        return answer

    def test_small_problems_with_assumptions_and_cost_limits(self) -> None:
        for seed in range(200):
            with self.subTest(seed=seed):
                random = Random(seed)
                solver, reference = random_problem(random, variables=8, edits=random.randint(1, 9))
                for id in random.sample(list(reference.softs), min(len(reference.softs), random.randrange(2))):
                    solver.assume_soft(id)
                    reference.hards.append(reference.softs[id][0])
                assumptions = random_literals(random, 8, random.randrange(3))
                for literal in assumptions:
                    solver.assume(literal)
                optimum = reference.optimum(assumptions)
                if optimum is not None and seed % 2:
                    solver.cost_limit = limit = optimum + random.randint(-1, 2)
                    optimum = optimum if optimum < limit else None
                answer = self.solve(solver, random.randint(1, 5), random, optimum)
                if answer.model:
                    self.assertIn(reference.values(answer.model), reference.models(assumptions))
                    self.assertEqual(answer.model.objective_value, -answer.model.cost if solver.maximizes else optimum)
        self.assertGreater(self.deepest, 1)

    def test_several_parts_that_need_search(self) -> None:
        for seed in range(12):
            with self.subTest(seed=seed):
                random, solver = Random(seed), Solver()
                for part in range(1 + seed % 3):
                    add_vertex_cover(solver, 3 * seed + part, 14, 0.4)
                solver.solve()
                solver.cost_limit = (None, None, solver.cost, solver.cost + 1)[seed % 4]
                self.solve(solver, 6, random, None if seed % 4 == 2 else solver.cost)
        self.assertGreater(self.deepest, 2)
