"""The result of a solve that ran elsewhere."""

from __future__ import annotations

from dataclasses import dataclass

from .. import Literals, Model, SoftId, Solver, Status


@dataclass(frozen=True)
class Answer:
    """How a solve ended, and what it found."""

    status: Status
    model: Model | None
    lower_bound: int | None
    """None if the problem is unsatisfiable, or if `solve` was stopped before every part had a bound."""
    failed: Literals = Literals()
    """For an unsatisfiable scenario of `map`, the assumed literals that the proof needed."""
    failed_softs: tuple[SoftId, ...] = ()
    """And the assumed soft constraints."""

    @property
    def cost(self) -> int | None:
        return None if self.model is None else self.model.cost

    @classmethod
    def of(cls, solver: Solver) -> Answer:
        """The results of the solver's last solve."""
        status = solver.status
        if status is Status.UNSATISFIABLE:
            return cls(status, None, None, solver.failed_assumptions(), tuple(solver.failed_softs()))
        bound = solver.lower_bound
        assert status is not None
        return cls(status, solver.model() if status else None, bound)
