"""Keeping routes off the streets that are open only to those who have a stop there."""

import numpy as np

from ... import _core
from ...base.arrays import Ints, flags
from ...problems.network import Network
from .moves import Turns, reach_of


def needless_edges(
    network: Network, local_edges: set[int], stops: Ints, forbidden: Turns
) -> set[int]:
    """Return the local edges that no stop needs.

    What lies outside the largest part of the public streets falls into pockets. A stop in a pocket
    opens that pocket's local streets.
    """
    tails, heads = network.tails, network.heads
    local = flags(len(tails), list(local_edges))
    public = reach_of(network, forbidden, ~local)
    outside = (public.part != public.sizes.argmax()) | (public.sizes.max() == 1)
    pocket = _core.components(network.graph, (outside[tails] & outside[heads]).astype(float), 0)
    opened = outside & np.isin(pocket, pocket[stops])
    return set(np.flatnonzero(local & ~opened[tails] & ~opened[heads]).tolist())
