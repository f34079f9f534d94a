"""The places where a vehicle could turn round, and what kind of place each is."""

from functools import cached_property

import numpy as np

from ... import _core
from ...base.arrays import Flags, Ints, flags, matches
from ...problems.network import LabelledNetwork
from ..document.edge_rules import Turns
from .moves import Moves


class UTurns:
    """The turns from the edges `before` straight back along the edges `after`.

    Those at dead ends are not among them, and nor are those that have a listed cost or ban.
    """

    def __init__(self, network: LabelledNetwork, listed: Turns) -> None:
        self._network = network
        self._tails = tails = network.tails.astype(np.int64)
        self._heads = heads = network.heads.astype(np.int64)
        self._size = size = len(network.nodes)
        count = len(tails)
        pairs = np.array(list(listed), dtype=np.int64).reshape(-1, 2)
        self._forbidden = pairs[[cost is None for cost in listed.values()]]
        self._ruled_nodes = heads[pairs[:, 0]]
        before, after = matches(heads * size + tails, tails * size + heads)
        is_loop = tails[before] == heads[before]
        exits = np.bincount(tails, minlength=size)[heads]
        exits -= np.bincount(before[~is_loop], minlength=count)
        barred, into = self._forbidden.T
        exits -= np.bincount(barred[tails[barred] != heads[into]], minlength=count)
        is_listed = np.isin(before * count + after, pairs[:, 0] * count + pairs[:, 1])
        kept = ~is_loop & ~is_listed & (exits[before] > 0)
        self.before = before[kept]
        self.after = after[kept]
        self.nodes: Ints = heads[self.before]

    def pairs(self, chosen: Flags) -> list[tuple[int, int]]:
        return list(zip(self.before[chosen].tolist(), self.after[chosen].tolist(), strict=True))

    def in_mid_street(self, stops: Ints) -> Flags:
        return np.asarray(self._shape_points(stops)[self.nodes])

    def tempting(self, stops: Ints, marked: Ints) -> Flags:
        """Return the U-turns in mid-street that could be of use to a route.

        To drive into a street and turn round only brings a vehicle back to the junction that it
        came from. That gains nothing unless a turn there is ruled, or the street has a task. Such
        nodes are `marked`. All other U-turns need no ban, which keeps the solve small.
        """
        tails = self._tails
        heads = self._heads
        is_shape = self._shape_points(stops)
        inner = is_shape[tails] & is_shape[heads]
        street = _core.components(self._network.graph, inner.astype(float), 0)
        is_marked = flags(self._size, np.append(marked, self._ruled_nodes))
        touching = is_marked[tails] | is_marked[heads]
        is_tempting = flags(self._size, street[np.append(tails[touching], heads[touching])])
        return np.asarray((is_shape & is_tempting[street])[self.nodes])

    def without_way_round(self, moves: Moves) -> Flags:
        """Return the U-turns that no detour can replace, among the `moves` that lack them."""
        part = moves.states.part
        return np.asarray(part[moves.on(self.before)] != part[moves.on(self.after)])

    def before_traps(self, moves: Moves) -> Flags:
        """Return the U-turns where every way on is one of no return, as at a map's border."""
        part = moves.states.part
        turn, onward = matches(self.nodes, self._tails)
        arriving = self.before[turn]
        count = len(self._tails)
        is_barred = np.isin(arriving * count + onward, self._forbidden @ [count, 1])
        goes_on = ~is_barred & (self._heads[onward] != self._tails[arriving])
        returns = goes_on & (part[moves.on(onward)] == part[moves.on(arriving)])
        return ~flags(len(self.before), turn[returns])

    def _shape_points(self, stops: Ints) -> Flags:
        return np.asarray((self._neighbour_counts == 2) & ~flags(self._size, stops))

    @cached_property
    def _neighbour_counts(self) -> Ints:
        low, high = np.sort([self._tails, self._heads], axis=0)
        ends = np.divmod(np.unique(low * self._size + high), self._size)
        return np.bincount(np.concatenate(ends), minlength=self._size)
