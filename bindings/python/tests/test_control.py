"""Watching and stopping a search: callbacks, logging, limits, threads and Ctrl-C."""

import itertools
import signal
import subprocess
import sys
import threading
import unittest
from pathlib import Path
from random import Random

from corelax import Goal, Progress, Solver, Status, StoppedError, StopReason
from problems import Reference, add_vertex_cover, endless, is_true

# No Python code runs between the line that it prints and the signal.
INTERRUPTED = """
import signal
from problems import endless
signal.signal(signal.SIGINT, signal.default_int_handler)
solver, seen = endless(), []
solver.solve(should_stop=lambda: bool(seen), on_progress=lambda progress: progress.model and seen.append(1))
for search in (solver.solve, solver.explain_cost, lambda: next(solver.enumerate())):
    try:
        print("searching", flush=True)
        search()
    except KeyboardInterrupt:
        pass
print(solver.solve(range(1, 1001)).name)
"""


class Control(unittest.TestCase):
    def test_progress_has_each_better_model(self) -> None:
        solver, events = Solver(), list[Progress]()
        add_vertex_cover(solver, 1, 40)
        self.assertIs(solver.solve(on_progress=events.append), Status.OPTIMAL)
        costs = [event.cost or 0 for event in events if event.is_new_model]
        self.assertEqual((costs, costs[-1]), (sorted(set(costs), reverse=True), solver.cost))
        for event in events:
            self.assertLessEqual(event.lower_bound, solver.cost)
            self.assertEqual(event.model and solver.evaluate(event.model), event.cost)

    def test_learned_clauses_follow_from_the_problem(self) -> None:
        random, solver, learned = Random(5), Solver(), list[list[int]]()
        clauses = [[x * random.choice((1, -1)) for x in random.sample(range(1, 13), 4)] for _ in range(90)]
        solver.add_clauses(clauses)
        models = list(Reference(12, [lambda v: all(any(is_true(v, x) for x in c) for c in clauses)]).models())
        for assumptions in itertools.product((1, -1), (2, -2), (3, -3), (4, -4)):
            solver.solve(assumptions, on_learned=learned.append, longest_learned=4)
        self.assertTrue(learned and models)
        for clause in learned:
            self.assertTrue(len(clause) <= 4 and all(any(is_true(values, x) for x in clause) for values in models))

    def test_the_log_goes_to_logging(self) -> None:
        solver = Solver()
        add_vertex_cover(solver, 1, 20)
        with self.assertLogs("corelax", "INFO") as log:
            solver.solve()
        self.assertIn(str(solver.cost), "\n".join(record.getMessage() for record in log.records))

    def test_each_stop_has_its_reason(self) -> None:
        solver = endless()
        solver.solve(time_limit=0.01)
        self.assertEqual((solver.stop_reason, solver.options["time_limit"]), (StopReason.TIME_LIMIT, None))
        solver.solve(should_stop=lambda: True)
        self.assertIs(solver.stop_reason, StopReason.CALLBACK)
        solver.solve(on_progress=lambda progress: solver.interrupt())
        self.assertIs(solver.stop_reason, StopReason.INTERRUPT)
        solver.interrupt()
        solver.clear_interrupt()
        for reason, option in ((StopReason.TARGET, "target"), (StopReason.GAP, "absolute_gap")):
            solver.set_options(**{option: 10**6})
            self.assertEqual((solver.solve(), solver.stop_reason), (Status.FEASIBLE, reason))
            solver.set_options(**{option: None})
        solver.set_options(conflict_limit=1)
        self.assertFalse(solver.lexicographic([Goal.minimize(1), solver.cost_goal()]).status is Status.OPTIMAL)
        self.assertIs(solver.stop_reason, StopReason.CONFLICT_LIMIT)

    def test_an_exception_in_a_callback_ends_the_solve_and_keeps_its_model(self) -> None:
        solver = endless()
        with self.assertRaises(ZeroDivisionError):
            solver.solve(on_progress=lambda progress: progress.model and 1 // 0)
        self.assertEqual((solver.status, solver.evaluate(solver.model())), (Status.FEASIBLE, solver.cost))
        self.assertIs(solver.solve(range(1, 1001)), Status.OPTIMAL)

    def test_a_stopped_enumeration_goes_on(self) -> None:
        solver = Solver()
        solver.add_clause([1, 2, 3])
        models, found = solver.enumerate(), set()
        for _ in range(7):
            solver.interrupt()
            with self.assertRaises(StoppedError) as stop:
                next(models)
            self.assertIs(stop.exception.reason, StopReason.INTERRUPT)
            found.add(next(models))
        self.assertEqual((len(found), list(models)), (7, []))

    def test_other_threads_run_during_a_solve_and_can_interrupt_it(self) -> None:
        solver, has_started = endless(), threading.Event()
        thread = threading.Thread(target=lambda: solver.solve(on_progress=lambda progress: has_started.set()))
        thread.start()
        has_started.wait()
        solver.interrupt()
        thread.join()
        self.assertIs(solver.stop_reason, StopReason.INTERRUPT)

    def test_ctrl_c_stops_every_search_and_leaves_the_solver_usable(self) -> None:
        command = [sys.executable, "-B", "-c", INTERRUPTED]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=Path(__file__).parent) as child:
            assert child.stdout
            for _ in range(3):
                self.assertEqual(child.stdout.readline(), "searching\n")
                # Gives the search time to start. The test holds too if it has not.
                threading.Event().wait(0.2)
                child.send_signal(signal.SIGINT)
            self.assertEqual((child.stdout.read(), child.wait()), ("OPTIMAL\n", 0))
