"""`corelax.dask` on two local workers against one solver, in wall time."""

from __future__ import annotations

import logging
import os
import signal
import time
from argparse import Namespace
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from random import Random
from typing import Any

from distributed import Client, LocalCluster

import corelax.dask
import harness
from corelax import SoftId, Solver, Status

FORMATS = ["wcnf", "opb", "wbo"]
DECIDED = (Status.OPTIMAL, Status.UNSATISFIABLE)


@contextmanager
def two_workers() -> Iterator[Any]:
    served = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    settings = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": served}
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, silence_logs=logging.CRITICAL, **settings)
    with cluster, Client(cluster) as client:
        yield client


def cost_of(solver: Solver) -> int | None:
    return solver.cost if solver.status else None


def loaded(path: Path) -> Solver:
    solver = Solver()
    solver.load(path)
    return solver


def what_if(arguments: Namespace) -> bool:
    """Each query requires one to four soft constraints to hold."""
    is_right = True
    with two_workers() as client:
        corelax.dask.map(client, Solver(), [[]] * 64)
        for path in harness.find(arguments.paths, ["wcnf", "wbo"], arguments.every):
            random, solver = Random(0), Solver()
            ids = solver.load(path).soft_ids
            queries: list[list[SoftId]] = [
                random.choices(ids, k=random.randint(1, 4)) for _ in range(arguments.queries)
            ]
            alone, expected, start = solver.copy(), [], time.perf_counter()
            for query in queries:
                if alone.solve(query, time_limit=max(0, start + arguments.limit - time.perf_counter())) not in DECIDED:
                    break
                expected.append(corelax.dask.Answer.of(alone).cost)
            one = time.perf_counter() - start
            if len(expected) < len(queries):
                print(f"{path.name}: past the limit")
                continue
            answers = corelax.dask.map(client, solver, queries)
            two, agree = time.perf_counter() - start - one, [answer.cost for answer in answers] == expected
            print(f"{path.name}: one solver {one:.1f} s, two workers {two:.1f} s, {one / two:.2f} times faster")
            print("WRONG\n" * (not agree), end="")
            if one > 10:
                harness.report_target("at least 1.6", one >= 1.6 * two)
            is_right &= agree
    return is_right


def solve_despite_a_death(client: Any, solver: Solver, limit: float) -> tuple[corelax.dask.Answer, bool]:
    """Kills the first worker that is seen searching. An easy file may be over before that."""
    client.wait_for_workers(2)
    processes = client.run(os.getpid)
    with ThreadPoolExecutor(1) as pool:
        answer = pool.submit(corelax.dask.solve, client, solver, time_limit=limit)
        while not answer.done():
            for worker, keys in client.processing().items():
                if "search" in str(keys):
                    os.kill(processes[worker], signal.SIGKILL)
                    return answer.result(), True
        return answer.result(), False


def race(client: Any, path: Path, arguments: Namespace) -> tuple[str, bool] | None:
    """The verdict on one file, and whether a worker was killed."""
    solver = loaded(path)
    alone, start = solver.copy(), time.perf_counter()
    if alone.solve(time_limit=arguments.limit) not in DECIDED:
        return None
    one, start = time.perf_counter() - start, time.perf_counter()
    if arguments.kill:
        answer, has_killed = solve_despite_a_death(client, solver, 4 * arguments.limit)
    else:
        answer, has_killed = corelax.dask.solve(client, solver, time_limit=4 * arguments.limit), False
    times = f"one solver {one:.2f} s, two workers {time.perf_counter() - start:.2f} s"
    is_same = answer.cost == cost_of(alone)
    verdict = "unfinished" if answer.status not in DECIDED else "agreed" if is_same else "WRONG"
    print(f"{path.name}: cost {answer.cost}, {times}, {verdict}", flush=True)
    return verdict, has_killed


def solve(arguments: Namespace) -> bool:
    """Files that one solver leaves open at the limit are skipped, and the cluster gets four times as long."""
    counts = {"agreed": 0, "unfinished": 0, "WRONG": 0, "killed workers": 0}
    with ExitStack() as cluster:
        client = cluster.enter_context(two_workers())
        for path in harness.find(arguments.paths, FORMATS, arguments.every):
            if not (outcome := race(client, path, arguments)):
                continue
            verdict, has_killed = outcome
            counts[verdict] += 1
            # Dask does not always bring a killed worker back.
            if has_killed:
                counts["killed workers"] += 1
                cluster.close()
                client = cluster.enter_context(two_workers())
    print(", ".join(f"{name} {count}" for name, count in counts.items()))
    return not counts["WRONG"]
