"""Keeping routes off the streets that are open only to those who have a stop there.

Each such stop gets one way in from the public streets, and the same way out unless that is one-way.
Other streets behind an entrance are kept too, but none that would join two entrances. So there is
no way through, and no route can take a short cut.
"""

from functools import cached_property

import numpy as np

from ... import _core
from ..._core import Way
from ...base.arrays import Flags, Ints, Reals, flags
from ...problems.network import LabelledNetwork
from ..document.access import Access
from .moves import Moves, Turns, reach_of

# Of the mean cost, so that no cycle weighs nothing.
_LEAST_WEIGHT = 1e-3


class LocalStreets:
    """What can be said of a network's limited streets before the stops are known."""

    def __init__(self, network: LabelledNetwork, access: Ints, forbidden: Turns) -> None:
        self.network = network
        self.access = access
        self._forbidden = forbidden

    @cached_property
    def moves(self) -> Moves:
        return Moves(self.network, self._forbidden)

    @cached_property
    def public_moves(self) -> Moves:
        return Moves(self.network, self._forbidden, self.access == Access.OPEN)

    @cached_property
    def pockets(self) -> Ints:
        """Each node's pocket, or -1: a part of what lies outside the largest public part."""
        network = self.network
        public = self.public_moves.reach
        outside = (public.part != public.sizes.argmax()) | (public.sizes.max() == 1)
        within = outside[network.tails] & outside[network.heads]
        return np.where(outside, _core.components(network.graph, within.astype(float), 0), -1)

    @cached_property
    def traps(self) -> Flags:
        """The nodes that can be reached but not left without a private street, or the reverse.

        They mostly lie on one-way streets that the map's border cuts, and no private street opens
        for them.
        """
        reach = reach_of(self.network, self._forbidden, self.access != Access.PRIVATE)
        member = int(np.argmax(reach.part == reach.sizes.argmax()))
        there, back = (reach.linked(member, way, False) for way in (Way.forwards, Way.backwards))
        return np.asarray(there != back)

    @cached_property
    def lengths(self) -> Reals:
        costs = np.array(self.network.costs, dtype=float)
        lengths: Reals = costs + _LEAST_WEIGHT * (costs.mean() or 1)
        return lengths

    def edges_of_pockets(self, nodes: Ints) -> Flags:
        """Return the edges in the pockets of these nodes, and those that lead in and out."""
        pockets = self.pockets
        opened = (pockets >= 0) & np.isin(pockets, pockets[nodes])
        return np.asarray(opened[self.network.tails] | opened[self.network.heads])


class Approaches:
    """`covered` are the edges that a route must drive, and `stops` include their ends."""

    def __init__(self, streets: LocalStreets, stops: Ints, covered: Flags) -> None:
        self._streets = streets
        self._network = streets.network
        self._access = streets.access
        self._pockets = streets.pockets
        self._lengths = streets.lengths
        self._stops = stops
        self._covered = covered

    def needed_edges(self, trapped: Ints) -> Flags:
        """`trapped` are the stops that lie in traps."""
        pockets = self._pockets
        needed = (self._access == Access.OPEN) | self._covered
        remote = np.unique(self._stops[pockets[self._stops] >= 0])
        if not len(remote):
            return np.asarray(needed)
        if len(np.unique(pockets[self._stops])) == 1 or (pockets >= 0).all():
            return np.asarray(needed | self._streets.edges_of_pockets(remote))
        is_trapped = np.isin(remote, trapped)
        weights = self._weights()
        if is_trapped.any():
            is_private = (self._access == Access.PRIVATE) & ~self._covered
            needed |= self._ways(remote[is_trapped], np.where(is_private, np.inf, weights))[0]
        remote = remote[~is_trapped]
        ways, missed = self._ways(remote, weights)
        # A stop with no way in or out can at best be served from within its pocket.
        needed |= ways | self._streets.edges_of_pockets(missed)
        return np.asarray(needed | self._harmless_edges(needed, remote))

    def _ways(self, stops: Ints, weights: Reals) -> tuple[Flags, Ints]:
        """Return the edges that lead in and out, and the stops that lack either way."""
        ways_in, not_reached = self._shortest_ways(stops, weights, Way.forwards)
        # The way out follows the way in wherever it can.
        weights = np.where(self._either_direction(ways_in), self._lengths.min(), weights)
        ways_out, not_left = self._shortest_ways(stops, weights, Way.backwards)
        return ways_in | ways_out, np.append(not_reached, not_left)

    def _weights(self) -> Reals:
        """To enter a less open street weighs more than any distance does."""
        network = self._network
        access = np.where(self._covered, Access.OPEN, self._access)
        most_open = np.zeros(len(self._pockets), dtype=int)
        for ends in (network.tails, network.heads):
            np.maximum.at(most_open, ends, access)
        steps_down = np.maximum(most_open[network.tails], most_open[network.heads]) - access
        weights: Reals = self._lengths + self._lengths.sum() * steps_down
        return weights

    def _shortest_ways(self, nodes: Ints, weights: Reals, way: Way) -> tuple[Flags, Ints]:
        """Return the edges from the public streets to the nodes, or back, and the nodes missed."""
        moves = self._streets.moves
        states = self._streets.public_moves.states
        is_public = states.part == states.sizes.argmax()
        links, lengths = moves.weighted_links(weights)
        if way == Way.forwards:
            goals = moves.arrived(nodes)
            head_starts = self._distances_from_public_stops()
        else:
            links = links[::-1]
            goals = nodes
            head_starts = np.zeros(len(is_public))
        passed, is_found = _lightest_paths(links, lengths, is_public, head_starts, goals)
        return passed[moves.on(np.arange(len(weights)))], nodes[~is_found]

    def _distances_from_public_stops(self) -> Reals:
        """Of two entrances, the one that lies towards the other stops is the better."""
        links, lengths = self._streets.public_moves.weighted_links(self._lengths)
        graph = _core.Graph(len(self._streets.public_moves.states.part), *links)
        sources = self._stops[self._pockets[self._stops] < 0]
        distances = _core.distances_from_any(graph, lengths, sources, Way.forwards)
        return np.where(np.isfinite(distances), distances, 0)

    def _either_direction(self, edges: Flags) -> Flags:
        ends = np.sort([self._network.tails, self._network.heads], axis=0).astype(np.int64)
        pairs = ends[0] * len(self._pockets) + ends[1]
        return np.isin(pairs, pairs[edges])

    def _harmless_edges(self, needed: Flags, stops: Ints) -> Flags:
        """Return further edges in the pockets of the stops, which join no two entrances."""
        network = self._network
        tails = network.tails
        heads = network.heads
        is_inner = (self._pockets[tails] >= 0) & (self._pockets[heads] >= 0)
        part = _core.components(network.graph, (needed & is_inner).astype(float), 0)
        entrances = np.append(tails[needed & ~is_inner], heads[needed & ~is_inner])
        groups = _Groups(set(part[entrances].tolist()))
        harmless = is_inner & ~needed & self._streets.edges_of_pockets(stops)
        edges = np.flatnonzero(harmless)
        ends = zip(part[tails[edges]].tolist(), part[heads[edges]].tolist(), strict=True)
        harmless[edges] = [groups.join(first, second) for first, second in ends]
        return np.asarray(harmless)


def _lightest_paths(
    links: Ints, lengths: Reals, is_source: Flags, head_starts: Reals, goals: Ints
) -> tuple[Flags, Flags]:
    """Return the nodes on the lightest paths from any source to the goals, and which have one.

    A path starts with its source's head start, and passes no other source.
    """
    root = len(is_source)
    is_onward = ~is_source[links[1]] & np.isfinite(lengths)
    sources = np.flatnonzero(is_source & flags(root, np.append(links[0, is_onward], goals)))
    tails = np.append(links[0, is_onward], np.full(len(sources), root))
    heads = np.append(links[1, is_onward], sources)
    lengths = np.append(lengths[is_onward], head_starts[sources])
    distances = _core.distances_from(
        _core.Graph(root + 1, tails, heads), lengths, root, Way.forwards
    )
    is_tight = distances[tails] + lengths == distances[heads]
    previous = np.full(root + 1, root)
    previous[heads[is_tight]] = tails[is_tight]
    is_found = np.isfinite(distances[goals])
    passed = flags(root + 1, [root])
    for node in goals[is_found].tolist():
        while not passed[node]:
            passed[node] = True
            node = previous[node]
    return passed, is_found


class _Groups:
    """Disjoint sets, of which no two that have an entrance are ever joined."""

    def __init__(self, with_entrance: set[int]) -> None:
        self._with_entrance = with_entrance
        self._parent: dict[int, int] = {}

    def join(self, first: int, second: int) -> bool:
        """Returns whether the two are in one set afterwards."""
        first = self._root(first)
        second = self._root(second)
        if first == second:
            return True
        if first not in self._with_entrance:
            self._parent[first] = second
        elif second not in self._with_entrance:
            self._parent[second] = first
        else:
            return False
        return True

    def _root(self, member: int) -> int:
        while (parent := self._parent.get(member)) is not None:
            self._parent[member] = self._parent.get(parent, parent)
            member = self._parent[member]
        return member
