"""An incremental solver for Weighted Boolean Optimization: SAT, MaxSAT and pseudo-Boolean optimisation.

>>> solver = Solver()
>>> x, y = solver.new_variables(2)
>>> solver.add(2 * x + 3 * y >= 2)
>>> solver.minimize(4 * x + 5 * y)
>>> solver.solve(), solver.cost, solver.value(x)
(<Status.OPTIMAL: 30>, 4, True)

`corelax.pysat`, `corelax.cpmpy` and `corelax.dask` connect it to those libraries.
"""

from ._constraints import Constraint
from ._errors import (
    BusyError,
    Error,
    InternalError,
    MismatchError,
    ParseError,
    StateError,
    StoppedError,
    UnsupportedError,
)
from ._expressions import Expression, Literal, clause, count, weighted_sum
from ._files import Checked, Loaded, Statement, Units, check_solution
from ._goals import Goal
from ._native import VERSION, HardId, SoftId, check_proof_input
from ._options import OPTIONS, OptionInfo
from ._questions import Enumeration
from ._results import (
    Certified,
    Conflict,
    CostExplanation,
    Explanation,
    Literals,
    Model,
    Optima,
    Progress,
    Replayed,
    SoftIds,
)
from ._solver import Solver
from ._status import Status, StopReason

__version__ = VERSION

__all__ = [
    "OPTIONS",
    "BusyError",
    "Certified",
    "Checked",
    "Conflict",
    "Constraint",
    "CostExplanation",
    "Enumeration",
    "Error",
    "Explanation",
    "Expression",
    "Goal",
    "HardId",
    "InternalError",
    "Literal",
    "Literals",
    "Loaded",
    "MismatchError",
    "Model",
    "Optima",
    "OptionInfo",
    "ParseError",
    "Progress",
    "Replayed",
    "SoftId",
    "SoftIds",
    "Solver",
    "StateError",
    "Statement",
    "Status",
    "StopReason",
    "StoppedError",
    "Units",
    "UnsupportedError",
    "check_proof_input",
    "check_solution",
    "clause",
    "count",
    "weighted_sum",
]
