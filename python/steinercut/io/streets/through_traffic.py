"""Keeping routes off the streets that are open only to those who have a stop there."""

import numpy as np

from ... import _core
from ...base.arrays import Ints, flags
from ...problems.network import LabelledNetwork
from .moves import Turns, reach_of


def pockets_of(network: LabelledNetwork, local_edges: set[int], forbidden: Turns) -> Ints:
    """Number the pockets: the parts of what lies outside the largest part of the public streets.

    Returns each node's pocket, or -1.
    """
    public = reach_of(network, forbidden, ~flags(len(network.tails), list(local_edges)))
    outside = (public.part != public.sizes.argmax()) | (public.sizes.max() == 1)
    within_pocket = outside[network.tails] & outside[network.heads]
    return np.where(outside, _core.components(network.graph, within_pocket.astype(float), 0), -1)


def needless_edges(
    network: LabelledNetwork, local_edges: set[int], pockets: Ints, stops: Ints
) -> set[int]:
    """Return the local edges that no stop needs. A stop opens the local streets of its pocket."""
    local = flags(len(network.tails), list(local_edges))
    opened = (pockets >= 0) & np.isin(pockets, pockets[stops])
    return set(np.flatnonzero(local & ~opened[network.tails] & ~opened[network.heads]).tolist())
