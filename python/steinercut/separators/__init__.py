"""Flows, cut trees and cut separators on NumPy arrays, for use from any solver.

A graph is `n` nodes, numbered from 0, and the arrays `tails` and `heads` with one entry per edge.
Parallel edges are allowed and loops ignored. Values down to -1e-6 count as zero. Anything else
that is malformed raises ValueError. Every call releases the GIL and is safe from several threads.
"""

from ._capacities import capacity_comb_cuts, capacity_cuts, multistar_cuts
from ._cycles import TourSeparator, blossom_cuts, comb_cuts
from ._depots import location_cuts, return_to_depot_cuts
from ._flows import CutTree, Flow, MaxFlow, components, gomory_hu, minimum_odd_cut
from ._graph import Graph
from ._precedence import precedence_cuts
from ._rings import RingStarSeparator
from ._rows import Cuts
from ._tours import (
    cocircuit_cuts,
    connectivity_cuts,
    dead_end_cuts,
    demand_cuts,
    directed_cuts,
    steiner_set_cuts,
)
from ._zero_half import zero_half_cuts

__all__ = [
    "CutTree",
    "Cuts",
    "Flow",
    "Graph",
    "MaxFlow",
    "RingStarSeparator",
    "TourSeparator",
    "blossom_cuts",
    "capacity_comb_cuts",
    "capacity_cuts",
    "cocircuit_cuts",
    "comb_cuts",
    "components",
    "connectivity_cuts",
    "dead_end_cuts",
    "demand_cuts",
    "directed_cuts",
    "gomory_hu",
    "location_cuts",
    "minimum_odd_cut",
    "multistar_cuts",
    "precedence_cuts",
    "return_to_depot_cuts",
    "steiner_set_cuts",
    "zero_half_cuts",
]
