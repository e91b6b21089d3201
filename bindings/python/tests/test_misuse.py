"""Misuse raises, changes nothing, and never takes the interpreter down."""

import inspect
import itertools
import os
import pickle
import subprocess
import sys
import tempfile
import threading
import unittest
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import corelax
from corelax import BusyError, Goal, HardId, Literal, SoftId, Solver, StateError, Status, clause
from problems import endless


def calls(solver: Solver) -> list[Callable[[], object]]:
    """One of each kind."""
    return [
        lambda: solver.add_clause([1]),
        lambda: solver.add_clauses([[1]]),
        lambda: solver.add(Literal(1)),
        lambda: solver.cost,
        lambda: solver.options,
        lambda: pickle.dumps(solver),
        lambda: solver.pareto_front([Goal.minimize(1)]),
        solver.solve,
        solver.enumerate,
        solver.copy,
        solver.push,
    ]


def run(program: str) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-B", "-c", program]
    return subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parent, check=False)


class Misuse(unittest.TestCase):
    def test_wrong_arguments_are_named(self) -> None:
        solver: Any = Solver()
        x: Any = Literal(1)
        faults: list[tuple[type[Exception], str, Callable[[], object]]] = [
            (ValueError, "0 is not a literal", lambda: solver.add_clause([1, 0])),
            (ValueError, "-2147483648 is not a literal", lambda: solver.assume(-(2**31))),
            (ValueError, "is not a literal", lambda: solver.hint(10**30)),
            (TypeError, "not bool", lambda: solver.add_clause([True])),
            (TypeError, "not float", lambda: solver.add_clause([1.0])),
            (TypeError, "not str", lambda: solver.solve("12")),
            (TypeError, "not SoftId", lambda: solver.assume(SoftId(1))),
            (TypeError, "not list", lambda: solver.add([1, 2])),
            (TypeError, "not Literal", lambda: solver.add_soft(x, x)),
            (TypeError, "float", lambda: solver.add_soft(x, 1.5)),
            (TypeError, "float", lambda: x + x == 1.5),
            (TypeError, "linear", lambda: x * x),
            (TypeError, "between", lambda: 1 <= x + x <= 2),
            (TypeError, "negate with ~", lambda: not x),
            (TypeError, "SoftId", lambda: solver.set_weight(HardId(0), 1)),
            (TypeError, "Goal", lambda: solver.lexicographic([x])),
            (TypeError, "should_stop", lambda: solver.solve(should_stop=True)),
            (ValueError, "negative", lambda: solver.add_soft(x, -1)),
            (ValueError, "no soft constraint", lambda: solver.solve([-1, SoftId(7)])),
            (ValueError, "no goal", lambda: solver.lexicographic([], assumptions=[-1])),
            (ValueError, "time-limit", lambda: solver.solve([-1], time_limit=float("nan"))),
            (OverflowError, "127 bits", lambda: solver.add_soft(x, 2**127)),
            (OverflowError, "127 bits", lambda: solver.maximize(-(2**127) * x)),
            (StateError, "no model", lambda: solver.cost),
            (StateError, "no open scope", solver.pop),
            (StateError, "nothing to explain", solver.explain),
        ]
        for kind, message, fault in faults:
            self.assertRaisesRegex(kind, message, fault)
        self.assertEqual((solver.solve([1]), solver.cost), (Status.OPTIMAL, 0))

    def test_every_method_survives_every_kind_of_argument(self) -> None:
        x = Literal(1)
        values = [None, -1, 3, 2**200, 0.5, "", "a\0\udc80", b"\xff", [], [[0]], [x], x, x + x, x >= 1, SoftId(2**63)]
        self.addCleanup(os.chdir, os.getcwd())
        with tempfile.TemporaryDirectory() as directory:
            os.chdir(directory)
            for name, member in inspect.getmembers(Solver, callable):
                if name.startswith("_") or name == "close":
                    continue
                solver = Solver()
                for arguments in itertools.chain(*(itertools.product(values, repeat=count) for count in range(3))):
                    with suppress(TypeError, ValueError, OverflowError, KeyError, OSError, StateError):
                        member(*arguments) if inspect.ismethod(member) else member(solver, *arguments)
                solver.clear_interrupt()
                self.assertIn(solver.solve(), (Status.OPTIMAL, Status.UNSATISFIABLE), name)

    def test_nested_equivalences_have_a_limit(self) -> None:
        constraint = clause([1])
        with self.assertRaisesRegex(ValueError, "equivalences"):
            for variable in range(2, 100):
                constraint = constraint.equivalent_to(variable)
        Solver().add(constraint)

    def test_a_callback_cannot_use_its_solver(self) -> None:
        solver = endless()
        for call in [*calls(solver), solver.close]:
            self.assertRaises(BusyError, solver.solve, should_stop=call)
        self.assertIs(solver.solve(range(1, 1001)), Status.OPTIMAL)

    def test_another_thread_cannot_use_a_solver_that_is_searching(self) -> None:
        solver, has_started = endless(), threading.Event()
        thread = threading.Thread(target=lambda: solver.solve(should_stop=has_started.set))
        thread.start()
        has_started.wait()
        try:
            for call in [*calls(solver), solver.close]:
                self.assertRaises(BusyError, call)
        finally:
            solver.interrupt()
            thread.join()

    def test_threads_that_race_for_a_solver_get_their_own_answer_or_an_error(self) -> None:
        solver, statuses = Solver(), set[Status]()
        solver.add_clause([-1, -2])

        def race(literal: int) -> None:
            for _ in range(2000):
                with suppress(BusyError):
                    statuses.add(solver.solve([literal]))

        threads = [threading.Thread(target=race, args=(literal,)) for literal in (1, 2, 1, 2)]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
        self.assertEqual(statuses, {Status.OPTIMAL})

    def test_an_argument_may_use_the_solver_while_it_is_read(self) -> None:
        solver = Solver()
        solver.add_clause(solver.new_variable() for _ in range(3))
        self.assertEqual(solver.max_variable, 3)
        with self.assertRaisesRegex(StateError, "closed"):
            solver.add_clause(1 for _ in map(Solver.close, [solver]))

    def test_a_closed_solver(self) -> None:
        with Solver() as solver:
            solver.solve([1])
            model, models = solver.model(), solver.enumerate()
        for call in [*calls(solver), lambda: next(models)]:
            self.assertRaisesRegex(StateError, "closed", call)
        solver.interrupt()
        solver.close()
        self.assertTrue(model[1])

    def test_a_replaced_enumeration(self) -> None:
        solver = Solver()
        first, second = solver.enumerate([1]), solver.enumerate([1, 2])
        self.assertRaisesRegex(StateError, "replaced", next, first)
        first.close()
        self.assertEqual(len(list(second)), 4)

    def test_a_damaged_pickle(self) -> None:
        solver = Solver()
        solver.add_clause([1234, 5678])
        self.assertRaises(corelax.ParseError, pickle.loads, pickle.dumps(solver).replace(b"1234", b"1235"))

    def test_the_interpreter_exits_while_daemon_threads_search(self) -> None:
        child = run(
            "import threading, problems\n"
            "for polls in (None, lambda: False):\n"
            "    started = threading.Event()\n"
            "    watch = {'should_stop': polls, 'on_progress': lambda _: started.set()}\n"
            "    threading.Thread(target=problems.endless().solve, kwargs=watch, daemon=True).start()\n"
            "    started.wait()\n"
        )
        self.assertEqual((child.returncode, child.stderr), (0, ""))

    def test_running_out_of_memory(self) -> None:
        child = run(
            "import itertools, resource, corelax\n"
            "resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))\n"
            "solver, long = corelax.Solver(), list(range(1, 100_000))\n"
            "def fill():\n"
            "    while True: solver.add_clause(long)\n"
            "for fault in (lambda: solver.add_clauses(itertools.repeat(long)), fill):\n"
            "    try:\n"
            "        with solver.scope(): fault()\n"
            "    except MemoryError: print('refused')\n"
        )
        self.assertEqual((child.returncode, child.stdout), (0, "refused\n" * 2), child.stderr)
