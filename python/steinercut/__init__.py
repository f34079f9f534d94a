"""Exact routing on sparse networks.

The names here and in `steinercut.separators` are public. All other modules are private.
"""

from .base.errors import CheckError, InputError, SolverError
from .base.run import Progress
from .generators import generate
from .io.output.write import write
from .io.prepared.network import Network, read_network
from .io.read import from_graph, read
from .plotting import plot, plot_progress
from .problems import from_dict
from .problems.instance import Instance
from .result import Result, Route
from .solving.modelling.expressions import Constraint, Expression
from .solving.modelling.model import Model
from .solving.models import export, lp_bound
from .solving.solve import check, solve

__version__ = "0.2.0"

__all__ = [
    "CheckError",
    "Constraint",
    "Expression",
    "InputError",
    "Instance",
    "Model",
    "Network",
    "Progress",
    "Result",
    "Route",
    "SolverError",
    "check",
    "export",
    "from_dict",
    "from_graph",
    "generate",
    "lp_bound",
    "plot",
    "plot_progress",
    "read",
    "read_network",
    "solve",
    "write",
]
