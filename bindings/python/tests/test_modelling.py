"""Python's idiom: operators, names, options, NumPy and pickling."""

import ast
import doctest
import pickle
import unittest
from datetime import timedelta
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy

import corelax
from corelax import Goal, Literal, SoftId, Solver, Status, _native, count


def written(solver: Solver) -> bytes:
    file = BytesIO()
    solver.write(file, "wcnf")
    return file.getvalue()


class Named(Solver):
    def __init__(self, title: str) -> None:
        super().__init__(seed=3)
        self.title = title


class Expressions(unittest.TestCase):
    def test_sums_that_share_an_operand_stay_apart(self) -> None:
        x, y, z = map(Literal, (1, 2, 3))
        base = x + 1
        first, second = base + y, base - 2 * ~z
        doubled = first + first
        self.assertEqual([repr(base), repr(first)], ["1*x1 + 1", "1*x1 + 1*x2 + 1"])
        self.assertEqual((second.terms, doubled.terms), ([(1, 1), (-2, -3)], [(1, 1), (1, 2)] * 2))
        self.assertEqual(pickle.loads(pickle.dumps(base)).terms, [(1, 1)])
        self.assertEqual(((5 - x).terms, (5 - x).constant), ([(-1, 1)], 5))

    def test_a_long_sum(self) -> None:
        solver = Solver()
        xs = solver.new_variables(50_000)
        total: Any = sum(xs)
        solver.add(total >= 50_000)
        self.assertTrue(solver.solve())
        self.assertEqual(solver.model()[total], 50_000)

    def test_literals_work_in_containers(self) -> None:
        x, y = Literal(1), Literal(2)
        self.assertEqual({x: "x", ~x: "not x", 1: "one"}[Literal(-1)], "not x")
        self.assertEqual(([x, y].index(Literal(2)), x in [None, "x", y], bool(x != y)), (1, False, True))

    def test_numpy_numbers_and_arrays_of_literals(self) -> None:
        solver = Solver()
        xs = numpy.array(solver.new_variables(3))
        solver.add(numpy.int64(2) <= xs.sum())
        solver.minimize(numpy.array([3, 1, 2]) @ xs + numpy.int8(4) * xs[1])
        solver.solve(numpy.array([2]))
        self.assertEqual((solver.cost, solver.model().to_numpy().tolist()), (7, [False, False, True, True]))

    def test_an_empty_sum_compares(self) -> None:
        solver = Solver()
        solver.add(sum([]) <= 1)
        solver.add_soft(sum([]) >= 1, 4)
        self.assertEqual((solver.solve(), solver.cost), (Status.OPTIMAL, 4))


class Bulk(unittest.TestCase):
    def test_every_layout_adds_the_same_clauses(self) -> None:
        clauses, expected = [[1, -2, 3], [-1], [], [2, 4]], Solver()
        for clause in clauses:
            expected.add_clause(clause)
            expected.add_soft_clause(clause, 1 + len(clause))
        rows = numpy.array([clause + [0] * (3 - len(clause)) for clause in clauses])
        flat = numpy.array([number for clause in clauses for number in (*clause, 0)])
        unaligned = numpy.frombuffer(b"\0" + flat.astype("i4").tobytes(), "i4", offset=1)
        layouts: list[Any] = [clauses, [tuple(map(Literal, clause)) for clause in clauses]]
        layouts += [numpy.asfortranarray(rows), unaligned]
        layouts += [array.astype(kind) for array in (rows, flat) for kind in ("i1", "i4", "i8", ">i4")]
        for layout in [*layouts, numpy.repeat(flat, 2)[::2]]:
            solver = Solver()
            solver.add_clauses(layout)
            ids = solver.add_soft_clauses(layout, numpy.array([4, 2, 1, 3]))
            self.assertEqual(written(solver), written(expected), layout)
            self.assertEqual((list(ids[1:3]), solver.weight(ids[-1])), ([SoftId(1), SoftId(2)], 3))

    def test_a_refused_batch_adds_nothing(self) -> None:
        solver = Solver()
        faults: list[tuple[type[Exception], Any, Any]] = [
            (ValueError, [[1], [2, 0]], [1, 1]),
            (ValueError, numpy.array([1, 0, 2]), [1]),
            (ValueError, numpy.array([[1], [2**31]]), [1, 1]),
            (ValueError, numpy.array([[1], [-(2**31)]], "i4"), [1, 1]),
            (ValueError, numpy.array([[1], [2**64 - 1]], "u8"), [1, 1]),
            (ValueError, numpy.ones((1, 1, 1), int), [1]),
            (TypeError, numpy.array([[1.5]]), [1]),
            (TypeError, numpy.ma.array([[1, 2]], mask=[[0, 1]]), [1]),
            (TypeError, [[1], 2], [1, 1]),
        ]
        for kind, clauses, weights in faults:
            self.assertRaises(kind, solver.add_clauses, clauses)
            self.assertRaises(kind, solver.add_soft_clauses, clauses, weights)
        for kind, weights in ((ValueError, [1]), (ValueError, [5, -1]), (OverflowError, [2**126, 2**126])):
            self.assertRaises(kind, solver.add_soft_clauses, [[1], [2]], weights)
        solver.add_clauses(numpy.array([]))
        self.assertEqual((written(solver), solver.max_variable), (written(Solver()), 0))


class Solvers(unittest.TestCase):
    def test_names(self) -> None:
        solver = Solver()
        tea, milk = solver.new_variables(["tea", "milk"])
        rule = solver.add_removable(milk.implies(tea), "milk needs tea")
        self.assertEqual((solver.variable("milk").number, solver.variable_name(~tea), repr(~tea)), (2, "tea", "~tea"))
        self.assertRaises(KeyError, solver.variable, "coffee")
        self.assertRaises(ValueError, solver.new_variable, "tea")
        solver.assume(milk)
        self.assertFalse(solver.solve([~tea]))
        self.assertTrue(milk in solver.failed_assumptions() and tea not in solver.failed_assumptions())
        self.assertEqual([solver.constraint_name(id) for id in solver.failed_hards()], ["milk needs tea"])
        solver.remove(rule)
        self.assertTrue(solver.solve([milk, ~tea]))
        self.assertEqual((list(solver.model()), milk in solver.changed_literals()), ([-1, 2], True))

    def test_options(self) -> None:
        solver = Solver(time_limit=timedelta(minutes=1), disable=["lp", "presolve"], relative_gap=0.5, seed=2**63)
        self.assertRaises(ValueError, solver.set_options, seed=1, threads=0)
        self.assertRaisesRegex(ValueError, "colour", Solver, colour="red")
        chosen = [solver.options[name] for name in ("time_limit", "disable", "relative_gap", "seed", "target")]
        self.assertEqual(chosen, [60, "lp,presolve", 0.5, 2**63, None])
        self.assertEqual(Solver(**solver.options).options, solver.options)
        self.assertIn("oll", corelax.OPTIONS["algorithm"].values)

    def test_limits_hints_and_literal_costs(self) -> None:
        solver = Solver()
        solver.add(count([1, 2, 3]) == 1)
        for variable in (1, 2, 3):
            solver.set_literal_cost(variable, 5)
        solver.hint(2)
        self.assertEqual((solver.solve(), solver.model().true_variables), (Status.OPTIMAL, (2,)))
        solver.cost_limit = 5
        self.assertEqual((solver.solve(), solver.cost_limit, solver.statistics["solves"]), (Status.UNSATISFIABLE, 5, 2))

    def test_a_group_of_soft_constraints_as_a_goal(self) -> None:
        solver = Solver()
        yes, no = solver.add_soft_clauses([[1], [-1]], [1, 9])
        [model] = solver.lexicographic([Goal.softs([yes]), Goal.softs([no])]).models
        self.assertEqual((model.goal_values, pickle.loads(pickle.dumps(model))), ((0, 9), model))

    def test_a_scope_ends_after_an_exception_and_closes_those_inside_it(self) -> None:
        solver = Solver()
        with self.assertRaises(ZeroDivisionError), solver.scope():
            solver.push()
            solver.add(False)
            raise ZeroDivisionError
        self.assertEqual((solver.scope_depth, solver.solve()), (0, Status.OPTIMAL))

    def test_pickling_keeps_a_subclass_its_ids_and_its_assumptions(self) -> None:
        solver = Named("plan")
        solver.add_soft(~solver.new_variable("x"), 2**100)
        solver.assume_soft(wish := solver.add_soft(solver.variable("x")))
        twin, same_wish = pickle.loads(pickle.dumps((solver, wish)))
        self.assertEqual((type(twin), twin.title, twin.options["seed"], same_wish), (Named, "plan", 3, wish))
        self.assertEqual((twin.solve(), twin.cost), (Status.OPTIMAL, 2**100))

    def test_the_stub_lists_the_extension(self) -> None:
        stub = ast.parse(Path(corelax.__file__).with_name("_native.pyi").read_text())
        [handle] = [node for node in stub.body if isinstance(node, ast.ClassDef) and node.name == "Handle"]
        declared = {node.name for node in handle.body if isinstance(node, ast.FunctionDef)} | {"cost_limit"}
        self.assertEqual(declared, {name for name in vars(_native.Handle) if not name.startswith("__")})

    def test_the_example_in_the_docstring(self) -> None:
        results = doctest.testmod(corelax, verbose=False)
        self.assertEqual((results.failed, results.attempted), (0, 5))
