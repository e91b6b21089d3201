"""One hard problem on many workers."""

from __future__ import annotations

import pickle
import time
from contextlib import closing, suppress
from dataclasses import replace
from math import inf
from uuid import uuid4

from distributed import Client, Future, Queue, TimeoutError, get_worker, wait

from .. import Solver
from ._answer import Answer
from ._cubes import Job, Report, search
from ._plan import Plan
from ._warm import Warm

Thread = tuple[str | None, int]
"""A worker's address and the number of one of its threads. Without workers, a job waits for any."""

# How long the last reports may take to arrive after the time limit.
GRACE_SECONDS = 1.0


class WorkerHost:
    """The Dask worker whose task this thread is running."""

    def __init__(self, job: Job, news: str) -> None:
        worker = get_worker()
        self.job, self.news, self.task = job, news, worker.state.tasks[worker.get_current_task()]

    def clock(self) -> float:
        return time.monotonic()

    def is_cancelled(self) -> bool:
        # Dask cannot stop a thread, and only marks its task. It does so too when the client has gone.
        return bool(self.task.state == "cancelled")

    def tell(self, report: Report) -> None:
        with closing(Queue(self.news)) as queue:
            queue.put(pickle.dumps((self.job, report)))


def search_on_worker(warm: Warm, job: Job, thread: int, news: str) -> Report:
    return search(warm, job, thread, WorkerHost(job, news))


def threads_of(client: Client) -> list[Thread]:
    return [(worker, number) for worker, count in client.nthreads().items() for number in range(count)] or [(None, 0)]


class Driver:
    """Keeps one job of a plan on every thread."""

    def __init__(self, client: Client, plan: Plan) -> None:
        self.client, self.plan = client, plan
        self.parts = client.map(Warm, plan.saved_parts, pure=False)
        self.news = Queue(f"corelax-{uuid4()}", client)
        self.running: dict[Future, tuple[Thread, Job]] = {}
        self.last_jobs: dict[Thread, Job] = {}

    def start_jobs(self, most_seconds: float) -> None:
        threads, last = threads_of(self.client), self.last_jobs
        for thread in set(threads) - {thread for thread, _ in self.running.values()}:
            if job := self.plan.next_job(last.get(thread), len(threads)):
                job = last[thread] = replace(job, seconds=min(job.seconds, most_seconds))
                # A wish and no rule, so that Dask runs the job elsewhere if the worker dies.
                where = {"workers": [thread[0]], "allow_other_workers": True} if thread[0] else {}
                arguments = self.parts[job.part], job, thread[1], self.news.name
                self.running[self.client.submit(search_on_worker, *arguments, pure=False, **where)] = thread, job

    def take_reports(self, timeout: float) -> None:
        with suppress(TimeoutError):
            for future in wait(list(self.running), timeout, return_when="FIRST_COMPLETED").done:
                self.plan.note(self.running[future][1], future.result())
                self.plan.end(self.running.pop(future)[1])
        for message in self.news.get(batch=True):
            self.plan.note(*pickle.loads(message))
        for future, (_, job) in list(self.running.items()):
            if not self.plan.is_wanted(job):
                future.cancel()
                self.plan.end(self.running.pop(future)[1])

    def close(self) -> None:
        self.client.cancel([*self.running, *self.parts])
        self.news.close()


def solve(client: Client, solver: Solver, *, time_limit: float | None = None, slice_seconds: float = 1.0) -> Answer:
    """Answers what `solver.solve()` would, on all threads of the workers. The solver itself is not changed.

    `time_limit` is in seconds, and by default the solver's. The other limits, the target and the gaps do not apply.
    A slice is how long a new cube is searched before it may be split, and how often the best cost is passed on.
    """
    limit = solver.options["time_limit"] if time_limit is None else time_limit
    seconds = inf if limit is None else float(limit)
    if not (0 < slice_seconds < inf and seconds >= 0):
        raise ValueError("the slice must be positive and finite, and the time limit must not be negative")
    deadline = time.monotonic() + seconds
    plan = Plan(solver, len(threads_of(client)), slice_seconds)
    with closing(Driver(client, plan)) as driver:
        while not plan.is_done and (left := deadline - time.monotonic()) > -GRACE_SECONDS:
            if left > 0:
                driver.start_jobs(left)
            if not driver.running:
                break
            driver.take_reports(min(slice_seconds, left + GRACE_SECONDS))
    return plan.answer()
