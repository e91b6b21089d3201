"""Solvers that stay on a worker between tasks."""

from __future__ import annotations

import threading
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from io import BytesIO

from .. import Solver


class Warm:
    """A saved problem, and the solvers that this process has made of it.

    It is the result of a task, so Dask copies it to the workers that need it, makes it again if they all die, and frees
    it with its future. A copy has only the problem.
    """

    def __init__(self, saved: bytes) -> None:
        self.saved = saved
        self._lock = threading.Lock()
        self._idle: dict[Hashable, list[Solver]] = {}

    def __reduce__(self) -> tuple[type[Warm], tuple[bytes]]:
        return Warm, (self.saved,)

    def new_solver(self) -> Solver:
        return Solver.restore(BytesIO(self.saved))

    @contextmanager
    def solver(self, purpose: Hashable = None) -> Iterator[Solver]:
        """Lends a solver that has served this purpose, or a new one. After an exception it is not used again."""
        with self._lock:
            idle = self._idle.setdefault(purpose, [])
            solver = idle.pop() if idle else None
        if solver is None:
            solver = self.new_solver()
        yield solver
        with self._lock:
            idle.append(solver)
