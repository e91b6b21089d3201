"""Runs one side of a comparison in a process of its own, and prints the table."""

import lzma
import math
import multiprocessing
import resource
import time
from collections.abc import Callable, Iterable
from multiprocessing.connection import Connection
from pathlib import Path

from library import Stopped

Work = Callable[[], object]
Side = Callable[[], Work]
"""Prepares what is not timed, and returns what is."""


def text_of(path: Path) -> str:
    return lzma.decompress(path.read_bytes()).decode() if path.suffix == ".xz" else path.read_text()


def report(side: Side, seconds: float, pipe: Connection) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
    work = side()
    start = time.process_time()
    limit = math.ceil(start + seconds)
    resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))
    try:
        answer = work()
    except Stopped:
        return
    pipe.send((time.process_time() - start, answer))


def timed(side: Side, seconds: float) -> tuple[float, object] | None:
    """The CPU time and the answer, unless the limit came first."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=report, args=(side, seconds, sender))
    process.start()
    sender.close()
    try:
        result: tuple[float, object] = receiver.recv()
    except EOFError:
        return None
    finally:
        process.join()
    return result


def compare(cases: Iterable[tuple[str, Side, Side]], seconds: float) -> None:
    """Each case has a name, our side and the other, whose answers must agree."""
    pairs, finished = [], [0, 0]
    for name, *sides in cases:
        ours, theirs = results = [timed(side, seconds) for side in sides]
        times = " ".join(f"{result[0]:9.4f}" if result else f"{'-':>9}" for result in results)
        finished = [count + bool(result) for count, result in zip(finished, results, strict=True)]
        if ours and theirs:
            if ours[1] != theirs[1]:
                raise SystemExit(f"{name}: the answers differ: {ours[1]} and {theirs[1]}")
            pairs.append((ours[0], theirs[0]))
            times += f" {ours[0] / theirs[0]:7.3f}"
        print(f"{name[-60:]:60} {times}", flush=True)
    print(f"finished: {finished[0]} by us, {finished[1]} by the other, {len(pairs)} by both")
    if pairs:
        mean = math.exp(sum(math.log(ours / theirs) for ours, theirs in pairs) / len(pairs))
        total = sum(pair[0] for pair in pairs) / sum(pair[1] for pair in pairs)
        print(f"our CPU time over the other's: geometric mean {mean:.3f}, total {total:.3f}")
