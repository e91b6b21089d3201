"""Corelax as a solver of CPMpy. Importing this module registers it: `model.solve(solver="corelax")`."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from itertools import groupby, islice
from typing import Any

from cpmpy import SolverLookup
from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import Comparison
from cpmpy.expressions.globalconstraints import DirectConstraint
from cpmpy.expressions.utils import flatlist, is_int
from cpmpy.expressions.variables import NegBoolView, _BoolVarImpl
from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
from cpmpy.tools.explain.utils import make_assump_model
from cpmpy.transformations.flatten_model import flatten_constraint
from cpmpy.transformations.get_variables import get_variables
from cpmpy.transformations.int2bool import IntVarEncLog, IntVarEncOrder, _decide_encoding, _encode_int_var, int2bool
from cpmpy.transformations.linearize import decompose_linear, linearize_constraint, linearize_reified_variables
from cpmpy.transformations.negation import push_down_negation
from cpmpy.transformations.normalize import simplify_boolean, toplevel_list
from cpmpy.transformations.reification import only_bv_reifies, only_implies
from cpmpy.transformations.safening import no_partial_functions
from cpmpy.transformations.to_cnf import to_cnf_objective

from . import Constraint, Expression, Literal, Progress, Solver, Status, StoppedError, __version__, clause, weighted_sum
from ._options import OptionValue

__all__ = ["CPM_corelax"]

COMPARISONS: dict[str, Callable[[Expression, int], Constraint]] = {
    ">=": Expression.__ge__,
    "<=": Expression.__le__,
    "==": Expression.__eq__,
    "!=": Expression.__ne__,
}


class CPM_corelax(SolverInterface):  # type: ignore[misc]
    """CPMpy's interface to Corelax. Linear constraints stay pseudo-Boolean, and CPMpy encodes the integer variables.

    Keyword arguments of the constructor, of `solve` and of `solveAll` set Corelax's options. `encoding` is that of
    integer variables: "auto", "direct", "order" or "binary". A `DirectConstraint` calls a method of `corelax.Solver`.
    """

    @staticmethod
    def supported() -> bool:
        return True

    @classmethod
    def version(cls) -> str:
        return __version__

    def __init__(
        self, cpm_model: Any = None, subsolver: None = None, encoding: str = "auto", **options: OptionValue
    ) -> None:
        if subsolver is not None:
            raise ValueError(f"Corelax has no subsolver '{subsolver}'")
        self.corelax_solver = Solver(**options)
        self.encoding = encoding
        self.ivarmap: dict[str, Any] = {}
        self.objective_: Any = None
        self._assumptions: list[Any] = []
        self._hints: list[Literal] = []
        super().__init__(name="corelax", cpm_model=cpm_model)

    @property
    def native_model(self) -> Solver:
        return self.corelax_solver

    def solver_var(self, cpm_var: Any) -> Any:
        """The `Literal` of a Boolean variable or of its negation. A constant stays as it is."""
        if isinstance(cpm_var, NegBoolView):
            return ~self.solver_var(cpm_var._bv)
        if isinstance(cpm_var, _BoolVarImpl):
            if cpm_var.name not in self._varmap:
                self._varmap[cpm_var.name] = self.corelax_solver.new_variable()
            return self._varmap[cpm_var.name]
        if is_int(cpm_var):
            return cpm_var
        raise TypeError(f"Corelax has only Boolean variables, and {cpm_var} is none")

    def transform(self, cpm_expr: Any) -> list[Any]:
        """Gives clauses and linear constraints over Boolean variables, which a literal may imply."""
        csemap = self._csemap
        constraints = push_down_negation(no_partial_functions(toplevel_list(cpm_expr)))
        constraints = simplify_boolean(decompose_linear(constraints, frozenset(), frozenset(), csemap=csemap))
        constraints = flatten_constraint(constraints, csemap=csemap)
        constraints = linearize_reified_variables(constraints, min_values=2, csemap=csemap, ivarmap=self.ivarmap)
        constraints = only_implies(only_bv_reifies(constraints, csemap=csemap), csemap=csemap)
        constraints = linearize_constraint(constraints, supported={"sum", "wsum", "->", "or"}, csemap=csemap)
        return list(int2bool(constraints, self.ivarmap, encoding=self.encoding, csemap=csemap))

    def add(self, cpm_expr: Any) -> CPM_corelax:
        """Adds constraints at once. What the solver has learned stays."""
        get_variables(cpm_expr, collect=self.user_vars)
        self._post(cpm_expr)
        return self

    __add__ = add

    def _post(self, cpm_expr: Any) -> None:
        for constraint in self.transform(cpm_expr):
            if isinstance(constraint, DirectConstraint):
                constraint.callSolver(self, self.corelax_solver)
            else:
                self.corelax_solver.add(self._constraint(constraint))

    def _constraint(self, cpm_expr: Any) -> Constraint:
        if isinstance(cpm_expr, Comparison):
            left, right = cpm_expr.args
            return COMPARISONS[cpm_expr.name](self._sum(left), int(right))
        if is_int(cpm_expr) or isinstance(cpm_expr, _BoolVarImpl):
            return self._clause([cpm_expr])
        if cpm_expr.name == "or":
            return self._clause(cpm_expr.args)
        if cpm_expr.name == "->":
            return self._constraint(cpm_expr.args[1]).enforced_by(self.solver_var(cpm_expr.args[0]))
        raise NotSupportedError(f"Corelax cannot take the constraint {cpm_expr}")

    def _clause(self, members: list[Any]) -> Constraint:
        literals = [self.solver_var(member) for member in members if isinstance(member, _BoolVarImpl)]
        if len(literals) < len(members) and any(not isinstance(x, _BoolVarImpl) and x for x in members):
            return Expression() <= 0
        return clause(literals)

    def _sum(self, cpm_expr: Any) -> Expression:
        if is_int(cpm_expr):
            return Expression() + int(cpm_expr)
        if isinstance(cpm_expr, _BoolVarImpl):
            return weighted_sum([1], [self.solver_var(cpm_expr)])
        weights, members = cpm_expr.args if cpm_expr.name == "wsum" else ([1] * len(cpm_expr.args), cpm_expr.args)
        return weighted_sum(map(int, weights), self.solver_vars(members))

    def objective(self, expr: Any, minimize: bool) -> None:
        """Replaces the objective."""
        objective = expr
        if not is_int(expr):
            get_variables(expr, collect=self.user_vars)
            weights, members, constant, definitions = to_cnf_objective(expr, self.encoding, self._csemap, self.ivarmap)
            self._post(definitions)
            objective = weighted_sum(map(int, weights), self.solver_vars(members)) + int(constant)
        (self.corelax_solver.minimize if minimize else self.corelax_solver.maximize)(objective)
        self.objective_ = expr

    def has_objective(self) -> bool:
        return self.objective_ is not None

    def _encoding_of(self, variable: Any) -> Any:
        kind = _decide_encoding(variable, None, self.encoding)
        encoding, domain = _encode_int_var(self.ivarmap, variable, kind, csemap=self._csemap)
        if domain:
            self._post(domain)
        return encoding

    def _user_expressions(self) -> list[tuple[Any, Expression]]:
        """Each of the user's variables as a sum of literals, including those that no constraint has needed."""
        expressions = []
        for variable in sorted(self.user_vars, key=lambda variable: variable.name):
            is_boolean = isinstance(variable, _BoolVarImpl)
            terms, constant = ([(1, variable)], 0) if is_boolean else self._encoding_of(variable).encode_term()
            total = weighted_sum((int(term[0]) for term in terms), (self.solver_var(term[1]) for term in terms))
            expressions.append((variable, total + int(constant)))
        return expressions

    def _fill(self, expressions: list[tuple[Any, Expression]], model: Any) -> None:
        for variable, expression in expressions:
            kind = bool if isinstance(variable, _BoolVarImpl) else int
            variable._value = None if model is None else kind(model[expression])
        self.objective_value_ = model.objective_value if model is not None and self.has_objective() else None

    @contextmanager
    def _search(self, time_limit: float | None, assumptions: Iterable[Any] | None, options: Any) -> Iterator[list[Any]]:
        """Gives the assumed literals, and times the search."""
        if time_limit is not None and time_limit <= 0:
            raise ValueError("the time limit must be positive")
        self.corelax_solver.set_options(**options)
        self._assumptions = [] if assumptions is None else flatlist(list(assumptions))
        for assumption in self._assumptions:
            if not isinstance(assumption, _BoolVarImpl):
                raise TypeError(f"an assumption is a Boolean variable or its negation, not {assumption}")
        self.cpm_status = SolverStatus(self.name)
        self.cpm_status.exitstatus, start = ExitStatus.UNKNOWN, time.perf_counter()
        yield self.solver_vars(self._assumptions)
        self.cpm_status.runtime = self.cpm_status.solve_time = time.perf_counter() - start

    def solve(
        self,
        time_limit: float | None = None,
        assumptions: Iterable[Any] | None = None,
        display: Any = None,
        **options: OptionValue,
    ) -> bool:
        """Returns whether a solution was found. `display` is shown or called for each better one."""
        solver, expressions = self.corelax_solver, self._user_expressions()

        def show(progress: Progress) -> None:
            if progress.is_new_model:
                self._fill(expressions, progress.model)
                self.print_display(display)

        with self._search(time_limit, assumptions, options) as literals:
            for hint in self._hints:
                solver.hint(hint)
            status = solver.solve(literals, time_limit=time_limit, on_progress=None if display is None else show)
        is_decision = status is Status.OPTIMAL and not self.has_objective()
        self.cpm_status.exitstatus = ExitStatus.FEASIBLE if is_decision else ExitStatus[status.name]
        self._fill(expressions, solver.model() if status else None)
        return bool(status)

    def solveAll(
        self,
        display: Any = None,
        time_limit: float | None = None,
        solution_limit: int | None = None,
        call_from_model: bool = False,
        assumptions: Iterable[Any] | None = None,
        **options: OptionValue,
    ) -> int:
        """Counts the solutions, or with an objective the optimal ones. The solver stays as it was."""
        expressions, found, is_whole = self._user_expressions(), 0, False
        projection = [number for _, expression in expressions for _, number in expression.terms]
        with self._search(time_limit, assumptions, options) as literals:
            deadline = time.monotonic() + (time_limit or 0)
            is_late = None if time_limit is None else lambda: time.monotonic() > deadline
            models = self.corelax_solver.enumerate(projection, assumptions=literals, should_stop=is_late)
            self._fill(expressions, None)
            with closing(models), suppress(StoppedError):
                _, optima = next(groupby(models, key=lambda model: model.cost), (0, ()))
                for model in islice(optima, solution_limit):
                    found += 1
                    self._fill(expressions, model)
                    self.print_display(display)
                is_whole = found != solution_limit
        if is_whole:
            self.cpm_status.exitstatus = ExitStatus.OPTIMAL if found else ExitStatus.UNSATISFIABLE
        elif found:
            self.cpm_status.exitstatus = ExitStatus.FEASIBLE
        return found

    def solution_hint(self, cpm_vars: Any, vals: Any) -> None:
        """Suggests values for the first solution of each later solve. This replaces earlier hints."""
        pairs = zip(flatlist(cpm_vars), flatlist(vals), strict=True)
        hints = [hint for variable, value in pairs for hint in self._spell(variable, int(value))]
        self._hints = [self.solver_var(hint) for hint in hints if isinstance(hint, _BoolVarImpl)]

    def _spell(self, variable: Any, value: int) -> list[Any]:
        """All literals that the value makes true. With fewer hints, the search could decide another one first."""
        if isinstance(variable, _BoolVarImpl):
            return [variable if value else ~variable]
        encoding = self._encoding_of(variable)
        if isinstance(encoding, IntVarEncLog):
            return list(encoding.eq(value))
        is_order = isinstance(encoding, IntVarEncOrder)
        literals = enumerate(encoding.vars(), variable.lb + is_order)
        return [x if (value >= own if is_order else value == own) else ~x for own, x in literals]

    def get_core(self) -> list[Any]:
        """After an unsatisfiable solve, the assumptions that the proof needed."""
        return [variable for variable in self._assumptions if self.corelax_solver.failed(self.solver_var(variable))]

    @classmethod
    def mus_native(cls, soft: Any, hard: Any = None) -> list[Any]:
        """A minimal subset of the soft constraints that has no solution together with the hard ones."""
        model, constraints, switches = make_assump_model(soft, [] if hard is None else hard)
        solver = cls(model)
        if solver.solve(assumptions=switches):
            raise ValueError("the constraints have a solution")
        needed = solver.corelax_solver.explain().literals
        return [soft for soft, switch in zip(constraints, switches, strict=True) if solver.solver_var(switch) in needed]


def register() -> None:
    """CPMpy keeps its solvers in a list that a class method returns, with no call to add one."""
    others = [entry for entry in SolverLookup.base_solvers() if entry[0] != "corelax"]
    SolverLookup.base_solvers = classmethod(lambda cls: [*others, ("corelax", CPM_corelax)])


register()
