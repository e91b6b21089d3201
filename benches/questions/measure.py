"""Times both sides of each comparison, and prints the table."""

import math
from collections.abc import Callable, Iterable

from harness import timed

Work = Callable[[], object]
Side = Callable[[], Work]
"""Prepares what is not timed, and returns what is."""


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
