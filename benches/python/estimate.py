"""Estimates what many workers would gain: runs their jobs one after another, and replays the measured times.

The plan, the jobs and each worker's solver are those of `corelax.dask.solve`. Sending the problem and the reports, and
Dask's own delays, count as nothing.
"""

from __future__ import annotations

import heapq
import itertools
import statistics
import time
from argparse import Namespace
from functools import partial
from pathlib import Path

import harness
from corelax import Solver
from corelax.dask._cubes import Job, Report, search
from corelax.dask._plan import Plan
from corelax.dask._warm import Warm

from .cluster import DECIDED, FORMATS, cost_of, loaded

# A slice is this share of what one solver takes, as the default slice is for a problem of 100 s.
SLICE_SHARE = 0.01


class Stopwatch:
    """The host of one job. It keeps each report with the CPU time at which it was made."""

    def __init__(self) -> None:
        self.start = time.thread_time()
        self.reports: list[tuple[float, Report]] = []

    def clock(self) -> float:
        return time.thread_time() - self.start

    def is_cancelled(self) -> bool:
        return False

    def tell(self, report: Report) -> None:
        self.reports.append((self.clock(), report))


def simulate(solver: Solver, workers: int, slice_seconds: float) -> tuple[float, int, int | None]:
    """The time at which the answer would be known, the number of jobs, and the cost."""
    plan, now, serials, jobs = Plan(solver, workers, slice_seconds), 0.0, itertools.count(), 0
    parts = [Warm(saved) for saved in plan.saved_parts]
    events: list[tuple[float, int, int, Job, Report, bool]] = []
    running: dict[int, Job] = {}
    last: dict[int, Job] = {}
    while not plan.is_done:
        for worker in range(workers):
            if worker not in running and (job := plan.next_job(last.get(worker), workers)):
                running[worker] = last[worker] = job
                host, jobs = Stopwatch(), jobs + 1
                host.tell(search(parts[job.part], job, worker, host))
                for count, (seconds, report) in enumerate(host.reports, 1):
                    event = now + seconds, next(serials), worker, job, report, count == len(host.reports)
                    heapq.heappush(events, event)
        now, _, worker, job, report, is_last = heapq.heappop(events)
        if running.get(worker) is job:
            plan.note(job, report)
            for other, own in list(running.items()):
                if (other == worker and is_last) or not plan.is_wanted(own):
                    plan.end(running.pop(other))
    return now, jobs, plan.answer().cost


def measure(arguments: Namespace, path: Path) -> tuple[float, bool] | None:
    solver = loaded(path)
    alone, start = solver.copy(), time.thread_time()
    status = alone.solve(should_stop=lambda: time.thread_time() - start > arguments.limit)
    one = time.thread_time() - start
    if status not in DECIDED or one < arguments.least:
        return None
    many, jobs, cost = simulate(solver, arguments.workers, SLICE_SHARE * one)
    fault = "" if cost == cost_of(alone) else ", WRONG"
    print(f"{path.name}: one solver {one:.2f} s, {jobs} jobs in {many:.2f} s, gain {one / many:.1f}{fault}", flush=True)
    return one / many, not fault


def estimate(arguments: Namespace) -> bool:
    files = harness.find(arguments.paths, FORMATS, arguments.every)
    results = [result for result in harness.each(partial(measure, arguments), files, arguments.jobs) if result]
    if not results:
        raise ValueError(f"no file takes between {arguments.least} and {arguments.limit} seconds")
    gains = [gain for gain, _ in results]
    mean, extremes = statistics.geometric_mean(gains), f"from {min(gains):.1f} to {max(gains):.1f}"
    print(f"estimated gain of {arguments.workers} workers on {len(gains)} files: geometric mean {mean:.1f}, {extremes}")
    return all(is_right for _, is_right in results)
