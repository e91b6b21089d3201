"""How a search ended."""

from enum import Enum


class Status(Enum):
    """How a solve ended, with the number that it has in the solver competitions. It is true if there is a model."""

    OPTIMAL = 30
    UNSATISFIABLE = 20
    FEASIBLE = 10
    """Stopped with a model."""
    UNKNOWN = 0
    """Stopped without a model."""

    def __bool__(self) -> bool:
        return self is Status.OPTIMAL or self is Status.FEASIBLE


class StopReason(Enum):
    """Why a solve or a question ended before it had its whole answer."""

    INTERRUPT = "interrupt"
    CALLBACK = "callback"
    """`should_stop`, Ctrl-C, or an exception in a callback."""
    TIME_LIMIT = "time-limit"
    CONFLICT_LIMIT = "conflict-limit"
    MEMORY = "memory"
    TARGET = "target"
    GAP = "gap"


# Faster than calling the class, which shows in a loop of easy solves.
STATUS_OF_CODE = {status.value: status for status in Status}
