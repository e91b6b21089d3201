"""Runs one solver on one file, and checks what it claims."""

from __future__ import annotations

import os
import re
import shlex
import signal
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from harness import BENCHES, built, format_of

from .instance import read
from .peers import LINEAR_PEERS, MAXSAT_PEERS

PROGRAM_PEERS = {
    "clasp": "clasp --quiet=1,1 {}",
    "clasp-bb": "clasp --opt-strategy=bb --quiet=1,1 {}",
    "clasp-core": "clasp --opt-strategy=usc,oll,7 --quiet=1,1 {}",
}
PEER_NAMES = [*LINEAR_PEERS, *MAXSAT_PEERS, *PROGRAM_PEERS]
BUILD_ALLOWANCE = 60  # seconds for Python to build a peer's model, which are not counted


@dataclass(frozen=True)
class Solver:
    name: str
    command: tuple[str, ...]  # {} stands for the file, and {limit} for the seconds
    is_ours: bool = False  # its models are checked, and its faults fail the benchmark
    allowance: float = 0  # seconds past the limit before it is killed


@dataclass
class Result:
    answer: str = ""  # an optimum, UNSAT, or OK for a trace; empty if unsolved
    seconds: float = 0.0
    fault: str = ""
    cost: int | None = None  # of the best model, optimal or not

    def penalised(self, limit: float) -> float:
        """The seconds as PAR-2 counts them."""
        return self.seconds if self.answer else 2 * limit


def ours(name: str, program: Path, flags: str = "") -> Solver:
    return Solver(name, (str(built(program)), *shlex.split(flags), "--time-limit", "{limit}", "{}"), True, 3)


def peer(description: str) -> Solver:
    """A known name, or NAME=COMMAND."""
    name, _, command = description.partition("=")
    if command or name in PROGRAM_PEERS:
        return Solver(name, tuple(shlex.split(command or PROGRAM_PEERS[name])))
    if name not in PEER_NAMES:
        sys.exit(f"there is no peer named '{name}': expected NAME=COMMAND or one of {', '.join(PEER_NAMES)}")
    python = ("env", f"PYTHONPATH={BENCHES}", sys.executable, "-B")
    return Solver(name, (*python, "-m", "compare.peers", name, "{}", "{limit}"), False, BUILD_ALLOWANCE)


def execute(command: list[str], patience: float) -> tuple[list[str], str, float]:
    """The lines of output, the last line of error output, and the seconds."""
    start = time.perf_counter()
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdout=pipe, stderr=pipe, errors="replace", start_new_session=True) as process:
        try:
            output, errors = process.communicate(timeout=patience)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            output, errors = process.communicate()
    return output.splitlines(), errors.strip().rpartition("\n")[2], time.perf_counter() - start


def true_variables(lines: list[str], file: Path) -> set[int]:
    words = [word for line in lines if line.startswith("v ") for word in line.split()[1:]]
    if format_of(file) == "wcnf":
        return {variable for variable, bit in enumerate("".join(words), 1) if bit == "1"}
    return {int(word[1:]) for word in words if word[0] == "x"}


def without_new_hints(file: Path) -> Path:
    """A copy for clasp, which predates two of the hints in an OPB header and rejects them."""
    older = file.with_name("older-" + file.name)
    older.write_bytes(re.sub(rb" (#equal|intsize)= *\d+", b"", file.read_bytes(), count=2))
    return older


def attempt(solver: Solver, file: Path, limit: float) -> Result:
    """The file is a plain copy in a scratch folder."""
    given = without_new_hints(file) if solver.command[0] == "clasp" else file
    command = [word.replace("{}", str(given)).replace("{limit}", str(limit)) for word in solver.command]
    lines, error, seconds = execute(command, limit + solver.allowance)

    def last(prefix: str) -> str:
        return next((line.removeprefix(prefix).strip() for line in reversed(lines) if line.startswith(prefix)), "")

    seconds, status, claimed = float(last("c seconds ") or seconds), last("s "), last("o ")
    if status.startswith("WRONG"):
        return Result(fault=status)
    if not status and (solver.is_ours or seconds < limit):
        return Result(fault=f"no s line: {error[-200:]}")
    is_solved = status in ("OPTIMUM FOUND", "UNSATISFIABLE") or (status == "SATISFIABLE" and not claimed)
    if format_of(file) == "trace":
        answer, cost = "OK", None
    elif status in ("OPTIMUM FOUND", "SATISFIABLE"):
        answer, cost = claimed or "0", int(claimed or 0)
    else:
        answer, cost = "UNSAT", None
    if solver.is_ours and cost is not None and (actual := read(file).cost(true_variables(lines, file))) != cost:
        return Result(fault=f"claims {cost} but its model costs {actual}")
    return Result(answer if is_solved and seconds <= limit else "", seconds, cost=cost)
