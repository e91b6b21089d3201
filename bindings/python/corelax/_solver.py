"""The solver as a Python object: how it is made, copied, pickled and closed."""

from __future__ import annotations

import copy
from collections.abc import Callable
from typing import Any, TypeVar

from ._files import Files, Path, Source, native_source
from ._options import OptionValue
from ._questions import Questions
from ._results import Certified, Replayed
from ._searching import ShouldStop, request
from ._status import Status

Self = TypeVar("Self", bound="Solver")


def blank(kind: type[Self]) -> Self:
    return kind.__new__(kind)


class Solver(Files, Questions):
    """An incremental solver: it keeps what it has learned, so that solving again after a small change is cheap.

    The keyword arguments are options, as for `set_options`. Solvers share nothing. One thread at a time uses each, and
    any may `interrupt` it.
    """

    def __init__(self, **options: OptionValue) -> None:
        if options:
            self.set_options(**options)

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def copy(self: Self) -> Self:
        """A solver with the same problem, names, ids, scopes, options and assumptions. It has no results."""
        other = blank(type(self))
        other._become_copy_of(self)
        vars(other).update(vars(self))
        return other

    __copy__ = copy

    def __deepcopy__(self: Self, memo: dict[int, Any]) -> Self:
        other = memo[id(self)] = self.copy()
        vars(other).update(copy.deepcopy(vars(self), memo))
        return other

    @classmethod
    def restore(cls: type[Self], source: Source) -> Self:
        """The solver that `save` wrote."""
        solver = blank(cls)
        solver._restore(native_source(source))
        return solver

    def __reduce__(self) -> tuple[Callable[..., Solver], tuple[type[Solver]], tuple[bytes, dict[str, Any]]]:
        return blank, (type(self),), (self._saved(), vars(self))

    def __setstate__(self, state: tuple[bytes, dict[str, Any]]) -> None:
        self._restore((state[0], "<pickle>"))
        vars(self).update(state[1])

    def replay(self, trace: Source, *, should_stop: ShouldStop = None) -> Replayed:
        """Makes the calls of a trace. Raises `MismatchError` at an answer that contradicts the recorded one."""
        return Replayed(*self._replay(request((), None, should_stop), native_source(trace)))

    def write_proof(
        self, problem: Path, proof: Path, *, time_limit: float | None = None, should_stop: ShouldStop = None
    ) -> Certified:
        """Writes the problem with the last solve's assumptions as OPB, and a VeriPB proof of that solve's answer.

        This searches again. If it is stopped, the proof is whole but concludes less.
        """
        code, *bounds = self._write_proof(request((), time_limit, should_stop), problem, False, proof)
        return Certified(Status(code), *bounds)

    def write_proof_for(
        self, file: Path, proof: Path, *, time_limit: float | None = None, should_stop: ShouldStop = None
    ) -> Certified:
        """Like `write_proof`, but about the file that was loaded, which must pass `check_proof_input`."""
        code, *bounds = self._write_proof(request((), time_limit, should_stop), file, True, proof)
        return Certified(Status(code), *bounds)
