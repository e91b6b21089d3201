"""The exceptions for which Python has no class of its own."""

from ._status import StopReason


class Error(Exception):
    """The base of Corelax's own exceptions. A call that raises one has changed nothing."""


class StateError(Error, RuntimeError):
    """The call does not apply now: there is no such result, no scope to pop, or the solver is closed."""


class BusyError(StateError):
    """The solver is in the middle of another call, on another thread or around this callback."""


class UnsupportedError(Error, ValueError):
    """A problem is well formed, but beyond what Corelax or the requested format can express."""


class InternalError(Error, RuntimeError):
    """A bug in Corelax."""


class LineError(Error, ValueError):
    def __init__(self, file: str, line: int, cause: str) -> None:
        super().__init__(file, line, cause)
        self.file, self.line, self.cause = file, line, cause

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.cause}"


class ParseError(LineError):
    """A file is malformed, cut off, or past one of the readers' limits. It has a `file`, a `line` and a `cause`."""


class MismatchError(LineError):
    """A replayed solve contradicts the answer in its trace. The calls before it stay made."""


class StoppedError(Error):
    """A step of an enumeration was stopped for this `reason`. The enumeration can be asked again."""

    def __init__(self, reason: StopReason) -> None:
        super().__init__(reason)
        self.reason = reason

    def __str__(self) -> str:
        return f"the enumeration was stopped before its end: {self.reason.value}"
