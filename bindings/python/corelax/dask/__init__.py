"""Corelax on many machines: `solve` splits one hard problem, and `map` answers many what-if queries.

Both take a `distributed.Client`. Dask schedules the tasks, and runs those of a worker that died again elsewhere.
"""

from ._answer import Answer
from ._map import map
from ._solve import solve

__all__ = ["Answer", "map", "solve"]
