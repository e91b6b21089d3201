"""The few calls of the C API that the benchmarks make, on any build of the shared library."""

import ctypes
from collections.abc import Sequence
from ctypes import byref, c_char_p, c_double, c_int32, c_int64, c_size_t, c_uint64, c_void_p
from pathlib import Path

from harness import Stopped

OPTIMAL, UNSATISFIABLE = 30, 20
AT_MOST, MINIMIZE = 2, 1

Terms = Sequence[tuple[int, int]]
"""Coefficients with their literals."""


def numbers(values: Sequence[int]) -> tuple[object, c_size_t]:
    return (c_int32 * len(values))(*values), c_size_t(len(values))


def columns(terms: Terms) -> tuple[object, object, c_size_t]:
    return (c_int64 * len(terms))(*(term[0] for term in terms)), *numbers([term[1] for term in terms])


class Solver:
    def __init__(self, library: Path, seconds: float) -> None:
        self.library = ctypes.CDLL(str(library.resolve()))
        self.library.corelax_new.restype = c_void_p
        self.library.corelax_error_message.restype = c_char_p
        self.handle = c_void_p(self.library.corelax_new())
        self.call("set_time_limit", c_double(seconds))

    def __del__(self) -> None:
        self.call("free")

    def call(self, name: str, *arguments: object) -> None:
        if getattr(self.library, f"corelax_{name}")(self.handle, *arguments):
            raise RuntimeError(self.library.corelax_error_message(self.handle).decode())

    def search(self, name: str = "solve") -> bool:
        """Whether there is a model."""
        status = c_int32()
        self.call(name, byref(status))
        if status.value not in (OPTIMAL, UNSATISFIABLE):
            raise Stopped
        return status.value == OPTIMAL

    def cost(self) -> int:
        cost = c_int64()
        self.call("cost", byref(cost))
        return cost.value

    def goal_values(self, goals: int) -> list[tuple[int, ...]]:
        """Those of each solution."""
        count, value, points = c_size_t(), (c_int64 * 2)(), []
        self.call("solution_count", byref(count))
        for index in range(count.value):
            self.call("select_solution", c_size_t(index))
            point = []
            for goal in range(goals):
                self.call("goal_value", c_size_t(goal), value)
                point.append(value[0])
            points.append(tuple(point))
        return points

    def saved(self) -> bytes:
        start, size = c_void_p(), c_size_t()
        self.call("save_buffer", byref(start), byref(size))
        return ctypes.string_at(start, size.value)

    def statistic(self, name: str) -> int:
        value = c_uint64()
        self.call("statistic", name.encode(), byref(value))
        return value.value
