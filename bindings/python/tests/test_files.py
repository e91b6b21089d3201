"""Loading, writing, saving and replaying, and the command."""

import gzip
import json
import os
import pickle
import subprocess
import sys
import tempfile
import unittest
from decimal import Decimal
from io import BytesIO, StringIO
from pathlib import Path
from random import Random

import corelax
from corelax import MismatchError, ParseError, SoftId, Solver, Status, UnsupportedError, check_solution
from problems import add_vertex_cover, random_problem

CHOICE = "max: 1.5 tea +2.25 coffee ;\n+1 tea +1 coffee <= 1 ;\n"

PROGRAM = """Maximize
 gain: 3 a + 2 b
Subject To
 room: 2 a + b <= 9
Bounds
 1 <= a <= 6
 -2 <= b <= 4
General
 a b
End
"""


class Files(unittest.TestCase):
    def setUp(self) -> None:
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.directory = Path(directory.name)

    def test_a_written_or_saved_problem_has_the_same_optimum(self) -> None:
        for seed in range(20):
            solver, reference = random_problem(Random(seed))
            path = self.directory / ("problem.opb.gz", "problem.wbo")[seed % 2]
            offset, reader = solver.write(path), Solver()
            reader.load(str(path))
            self.assertEqual(reader.cost + offset if reader.solve() else None, reference.optimum())
            solver.save(self.directory / "saved")
            restored = Solver.restore(self.directory / "saved")
            self.assertEqual(
                [solver.has_same_problem(other) for other in (solver, restored, reader)], [True, True, False]
            )
            self.assertEqual(restored.cost if restored.solve() else None, reference.optimum())

    def test_scale_sign_and_names(self) -> None:
        solver = Solver()
        loaded = solver.load(StringIO(CHOICE))
        solver.solve()
        self.assertEqual((loaded.format, loaded.units.scale, loaded.units.maximizes), ("opb", 100, True))
        self.assertEqual(
            (loaded.units.value(solver.cost), loaded.units.cost(Decimal("2.251"))), (Decimal("2.25"), -226)
        )
        self.assertTrue(solver.value(solver.variable("coffee")))
        self.assertIsNone(loaded.original_value(solver.cost))

    def test_soft_ids_of_a_compressed_stream(self) -> None:
        solver = Solver()
        solver.add_soft_clause([9])
        loaded = solver.load(BytesIO(gzip.compress(b"p cnf 1 2\n1 0\n-1 0\n")), maxsat=True)
        self.assertEqual((list(loaded.soft_ids), loaded.declared_variables), ([SoftId(1), SoftId(2)], 1))
        self.assertEqual((solver.solve(), solver.cost), (Status.OPTIMAL, 1))

    def test_the_columns_of_an_integer_program(self) -> None:
        solver = Solver()
        loaded = solver.load(StringIO(PROGRAM), "lp")
        solver.solve()
        self.assertEqual({name: solver.model()[column] for name, column in loaded.columns.items()}, {"a": 3, "b": 3})
        self.assertEqual((loaded.units.value(solver.cost), len(solver.file_variables(loaded))), (15, 6))
        self.assertTrue(solver.is_auxiliary(loaded.columns["a"].terms[0][1]))

    def test_later_objectives(self) -> None:
        solver = Solver()
        loaded = solver.load(StringIO("min: 1 x1 ;\nmax: 0.5 x2 ;\n+1 x1 +1 x2 >= 1 ;\n"), several_objectives=True)
        [(goal, units)] = loaded.later_objectives
        [model] = solver.lexicographic([solver.cost_goal(), goal]).models
        self.assertEqual((model.goal_values[0], units.value(model.goal_values[1])), (0, Decimal("0.5")))

    def test_guards_name_the_lines_in_conflict(self) -> None:
        solver = Solver()
        loaded = solver.load(StringIO("p cnf 2 3\n1 0\n2 0\n-1 0\n"), guarded=True)
        self.assertFalse(solver.solve(loaded.guards))
        self.assertEqual([loaded.guards[guard].line for guard in solver.explain().literals], [2, 4])

    def test_stepwise(self) -> None:
        solver, statuses = Solver(), []
        loaded = solver.load(StringIO("p inccnf\n1 2 0\na -1 0\n-2 0\na -1 0\n"), stepwise=True)
        while solver.advance(loaded):
            statuses.append(solver.solve())
        self.assertEqual((statuses, loaded.solve_count), ([Status.OPTIMAL, Status.UNSATISFIABLE], 2))

    def test_checking_a_solution(self) -> None:
        right, wrong = (check_solution(StringIO(CHOICE), StringIO(f"v {x} coffee\n")) for x in ("-tea", "tea"))
        self.assertEqual((right.fault, right.values), (None, [Decimal("2.25")]))
        self.assertIn("line 2", wrong.fault or "")

    def test_errors_name_their_cause(self) -> None:
        solver = Solver()
        with self.assertRaises(FileNotFoundError) as missing:
            solver.load(self.directory / "none.wcnf")
        self.assertEqual(missing.exception.filename, str(self.directory / "none.wcnf"))
        with self.assertRaisesRegex(ParseError, "^<input>:3: ") as malformed:
            solver.load(StringIO("p cnf 2 2\n1 0\n2 ? 0\n"))
        self.assertEqual((pickle.loads(pickle.dumps(malformed.exception)).line, solver.max_variable), (3, 0))
        self.assertRaisesRegex(ValueError, "'xml' is not one of", solver.load, StringIO(), "xml")
        self.assertRaisesRegex(ValueError, "name the format", solver.write, self.directory / "problem")
        solver.add_soft_clause([1])
        self.assertRaises(UnsupportedError, solver.write, BytesIO(), "cnf")

    def test_recording_and_replaying(self) -> None:
        solver, trace = Solver(), self.directory / "calls.trace"
        solver.start_recording(trace)
        solver.add_clauses([[1, 2]])
        solver.add_soft_clauses([[-1], [-2]], [3, 4])
        solver.solve([2], time_limit=1000)
        solver.solve()
        solver.stop_recording()
        self.assertEqual(Solver().replay(trace), corelax.Replayed(solves=2, unconfirmed=0, stopped=False))
        self.assertRaises(MismatchError, Solver().replay, StringIO("h 1 0\nw 1 5\ns 30 4\n"))

    @unittest.skipUnless("VERIPB" in os.environ, "VERIPB names no proof checker")
    def test_the_checker_accepts_proofs(self) -> None:
        problem, proof = self.directory / "problem.opb", self.directory / "proof.pbp"
        for seed in range(10):
            solver = Solver()
            add_vertex_cover(solver, seed, 12, 0.4)
            self.assertRaises(UnsupportedError, solver.write_proof, problem, proof)
            solver.solve([1])
            proved = [solver.write_proof(problem, proof)]
            subprocess.run([os.environ["VERIPB"], problem, proof], check=True, capture_output=True)
            corelax.check_proof_input(problem)
            reader = Solver()
            reader.load(problem)
            reader.solve()
            proved.append(reader.write_proof_for(problem, proof))
            subprocess.run([os.environ["VERIPB"], problem, proof], check=True, capture_output=True)
            self.assertEqual(
                proved, [corelax.Certified(Status.OPTIMAL, own.cost, own.cost) for own in (solver, reader)]
            )

    def test_the_command(self) -> None:
        command = [sys.executable, "-m", "corelax"]
        solved = subprocess.run([*command, "--json"], input=b"h 1 2 0\n3 -1 0\n4 -2 0\n", capture_output=True)
        self.assertEqual((solved.returncode, json.loads(solved.stdout)["cost"]), (30, 3))
        version = subprocess.run([*command, "--version"], capture_output=True, text=True, check=True)
        self.assertEqual(version.stdout, f"corelax {corelax.__version__}\n")
