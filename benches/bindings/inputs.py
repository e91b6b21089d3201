"""Generated inputs, and the form in which the clients read them.

That form is a run of 32-bit numbers, so that no client is timed parsing. Each call is its letter, the number of its
arguments, and the arguments:

- `v`, always first: the soft literals, in the order in which they appear;
- `h`: hard clauses, each ended by 0;
- `w`: a literal, and its cost split into bits 31 and up and the rest;
- `a`: an assumed literal;
- `s`: solve, and read the values of this many soft literals.
"""

import itertools
from array import array
from collections.abc import Iterable, Iterator
from pathlib import Path
from random import Random

from harness import text_of

Call = tuple[str, list[int]]


def write(path: Path, calls: Iterable[Call]) -> Path:
    numbers = array("i")
    softs: dict[int, None] = {}
    for kind, group in itertools.groupby(calls, key=lambda call: call[0]):
        lists = (call[1] for call in group)
        for arguments in [list(itertools.chain.from_iterable(lists))] if kind == "h" else lists:
            if kind == "w":
                softs[arguments[0]] = None
                arguments = [arguments[0], *divmod(arguments[1], 2**31)]
            elif kind == "s":
                arguments = [len(softs)]
            numbers.extend([ord(kind), len(arguments), *arguments])
    path.write_bytes(array("i", [ord("v"), len(softs), *softs]).tobytes() + numbers.tobytes())
    return path


def read(path: Path) -> Iterator[Call]:
    """The calls of a trace of IPAMIR calls, or those that solve a DIMACS file."""
    is_dimacs = ".cnf" in path.suffixes
    for words in map(str.split, text_of(path).splitlines()):
        if words and words[0] == "%":
            break
        if words and words[0] not in ("c", "p"):
            yield ("h", list(map(int, words))) if is_dimacs else (words[0], list(map(int, words[1:])))
    if is_dimacs:
        yield "s", []


def random_clause(random: Random, variables: int, length: int = 3) -> list[int]:
    return [variable * random.choice((1, -1)) for variable in random.sample(range(1, variables + 1), length)]


def million_clauses() -> Iterator[Call]:
    """Each has a negative literal, so that the solve which completes the loading has no conflict."""
    random = Random(1)
    variables = range(1, 250_001)
    literals = [*variables, *(-variable for variable in variables)]
    columns = random.choices(variables, k=10**6), random.choices(literals, k=10**6), random.choices(literals, k=10**6)
    yield from (("h", [-first, second, third, 0]) for first, second, third in zip(*columns, strict=True))
    yield "s", []


def package_queries(packages: int = 1000, solves: int = 1000) -> Iterator[Call]:
    """Cheap solves with many small calls between them, which is where a binding's cost shows."""
    random = Random(2)
    for package in range(50, packages + 1):
        for _ in range(random.randrange(3)):
            yield "h", [-package, *random.sample(range(1, package // 4), random.randint(1, 3)), 0]
    yield from (("w", [package, random.randint(1, 20)]) for package in range(1, packages + 1))
    for _ in range(solves):
        yield from (("w", [random.randint(1, packages), random.randint(1, 20)]) for _ in range(10))
        yield from (("a", [random.randint(1, packages)]) for _ in range(4))
        yield "s", []


def random_sat(seed: int) -> Iterator[Call]:
    """Past the threshold: the time of a refutation depends far less on luck than that of a model."""
    random = Random(seed)
    yield from (("h", [*random_clause(random, 200), 0]) for _ in range(920))
    yield "s", []


def colouring(seed: int, vertices: int = 160, colours: int = 4, edges: int = 900) -> Iterator[Call]:
    random = Random(seed)
    yield from (("h", [*range(vertex * colours + 1, (vertex + 1) * colours + 1), 0]) for vertex in range(vertices))
    for _ in range(edges):
        ends = random.sample(range(vertices), 2)
        yield from (("h", [*(-(end * colours + colour + 1) for end in ends), 0]) for colour in range(colours))
    yield "s", []
