"""Turns, as a network whose nodes also tell by which arc a junction was entered."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .. import _core
from .._core import Way
from ..base.arrays import Flags, Ints, Reals, flags, matches


@dataclass(frozen=True)
class Turns:
    """The listed turns from arcs `before` into arcs `after`. An infinite cost forbids one."""

    before: Ints
    after: Ints
    cost: Reals
    u_turn_cost: float


@dataclass(frozen=True)
class Trip:
    """A walk from a depot and back, along edges of the given network."""

    depot: int
    edges: Ints
    cost: float


@dataclass(frozen=True)
class TurnNetwork:
    """A directed network without turn rules, whose walks are the allowed walks of one with them.

    Its nodes are places: the ways to be at a junction. The first places are the junctions
    themselves, from which every turn is free, as it is at the start of a route.
    """

    graph: _core.Graph
    cost: Reals
    # The junction of each place, and the given edge of each arc.
    node_of: Ints
    edge_of: Ints

    def places(self, junctions: Ints) -> list[Ints]:
        """Return the places of each junction, with the junction itself first."""
        starts = np.searchsorted(self.node_of[self._by_junction], [junctions, junctions + 1])
        return [self._by_junction[first:end] for first, end in starts.T.tolist()]

    def avoiding(self, junctions: Ints) -> "TurnNetwork":
        """Return the network without the arcs into or out of these junctions."""
        if not len(junctions):
            return self
        is_barred: Flags = np.isin(self.node_of, junctions)
        kept = ~(is_barred[self.graph.tails] | is_barred[self.graph.heads])
        graph = _core.Graph(len(self.node_of), self.graph.tails[kept], self.graph.heads[kept])
        return TurnNetwork(graph, self.cost[kept], self.node_of, self.edge_of[kept])

    def open_to(self, depot: int, barring: Ints) -> "TurnNetwork":
        """Return what a depot's route may use, if it may pass none of `barring` but its own."""
        return self.avoiding(barring[barring != depot])

    def there_and_back(self, depot: int, lengths: Reals) -> tuple[Reals, Reals]:
        """Return the distances from a depot to all places, and from them to any of its own."""
        (ends,) = self.places(np.array([depot]))
        there = _core.distances_from(self.graph, lengths, depot, Way.forwards)
        return there, _core.distances_from_any(self.graph, lengths, ends, Way.backwards)

    def trip(self, depot: int, junctions: Ints, deadline: _core.Deadline) -> Trip | None:
        """Return the cheapest trip through the junctions in order, which the deadline hurries."""
        # A search would look everywhere for a place that it cannot reach, and a hurried one might
        # choose a place with no way home.
        is_usable = np.isfinite(np.add(*self.there_and_back(depot, self.cost)))
        stops = self.places(np.append(junctions, depot))
        groups = [np.array([depot]), *(places[is_usable[places]] for places in stops)]
        if not all(map(len, groups)):
            return None
        layers = _core.NodeGroups(self.graph, self.cost, groups)
        places, cost = layers.cheapest_members(np.arange(len(groups)), deadline)
        return None if cost == math.inf else self._trip_along(depot, self._arcs_through(places))

    def shortest_round_trip(self, depot: int) -> Trip | None:
        """Return the cheapest trip that has at least one step."""
        (ends,) = self.places(np.array([depot]))
        homeward = _core.distances_from_any(self.graph, self.cost, ends, Way.backwards)
        exits = np.flatnonzero(self.graph.tails == depot)
        costs = self.cost[exits] + homeward[self.graph.heads[exits]]
        if not np.isfinite(costs).any():
            return None
        first = exits[np.argmin(costs)]
        away = int(self.graph.heads[first])
        end = ends[np.argmin(_core.distances_from(self.graph, self.cost, away, Way.forwards)[ends])]
        return self._trip_along(depot, np.append(first, self._arcs_through(np.array([away, end]))))

    @cached_property
    def _by_junction(self) -> Ints:
        return np.argsort(self.node_of, kind="stable")

    def _arcs_through(self, places: Ints) -> Ints:
        return _core.walk_through(self.graph, self.cost, Way.forwards, places)[1]

    def _trip_along(self, depot: int, arcs: Ints) -> Trip:
        return Trip(depot, self.edge_of[arcs], float(self.cost[arcs].sum()))


@dataclass(frozen=True)
class AllowedTurns:
    """The arcs after which some turn costs or is forbidden, and the turns allowed after them."""

    ruled: Ints
    before: Ints
    after: Ints
    cost: Reals


def allowed_turns(graph: _core.Graph, turns: Turns) -> AllowedTurns:
    tails = graph.tails.astype(np.int64)
    heads = graph.heads.astype(np.int64)
    size = graph.node_count
    count = graph.edge_count
    has_rules = flags(count, turns.before[turns.cost > 0])
    if turns.u_turn_cost:
        has_rules |= np.isin(heads * size + tails, tails * size + heads)
    ruled = np.flatnonzero(has_rules)
    position, after = matches(heads[ruled], tails)
    before = ruled[position]
    is_u_turn = (tails[before] == heads[after]) & (tails[before] != heads[before])
    cost = np.where(is_u_turn, turns.u_turn_cost, 0.0)
    listed, pair = matches(turns.before * count + turns.after, before * count + after)
    cost[pair] = turns.cost[listed]
    allowed = np.isfinite(cost)
    return AllowedTurns(ruled, before[allowed], after[allowed], cost[allowed])


def expand(graph: _core.Graph, cost: Reals, turns: Turns) -> TurnNetwork:
    """The graph is directed. Its nodes and arcs keep their numbers, and the new ones follow.

    An arc after which some turn has a cost ends at a place of its own, from which a copy of each
    allowed next arc leaves, dearer by the turn. After any other arc all turns are free, so there
    the junction itself serves.
    """
    allowed = allowed_turns(graph, turns)
    size = graph.node_count
    arrival = graph.heads.astype(np.int64)
    arrival[allowed.ruled] = size + np.arange(len(allowed.ruled))
    tails = np.append(graph.tails, arrival[allowed.before])
    heads = np.append(arrival, arrival[allowed.after])
    return TurnNetwork(
        _core.Graph(size + len(allowed.ruled), tails, heads),
        np.append(cost, cost[allowed.after] + allowed.cost),
        np.append(np.arange(size), graph.heads[allowed.ruled]),
        np.append(np.arange(graph.edge_count), allowed.after),
    )
