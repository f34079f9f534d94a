"""Where a vehicle can get to when some turns are forbidden, and which streets it can cover."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ... import _core
from ..._core import Way
from ...base.arrays import Flags, Ints, Reals, flags
from ...network import turns
from ...network.streets import Streets
from ...problems.network import LabelledNetwork
from .reach import Bases, Reach

Turns = Sequence[tuple[int, int]]


class Moves:
    """A graph of states: free to leave a node, having arrived at a node, and being on an edge.

    An edge with no forbidden turn leads to the freedom to leave its head. Any other leads to the
    edges that may follow it.
    """

    def __init__(
        self, network: LabelledNetwork, forbidden: Turns, usable: Flags | None = None
    ) -> None:
        self._network = network
        self.size = len(network.nodes)
        tails = network.tails
        heads = network.heads
        nodes = np.arange(self.size)
        usable = np.ones(len(tails), dtype=bool) if usable is None else usable
        pairs = np.array(forbidden, dtype=np.int64).reshape(-1, 2)
        banned = turns.Turns(pairs[:, 0], pairs[:, 1], np.full(len(pairs), np.inf), u_turn_cost=0)
        allowed = turns.allowed_turns(Streets.of(network.graph, np.zeros(len(tails)), True), banned)
        restricted = flags(len(tails), allowed.ruled)
        edges = np.flatnonzero(usable)
        free = np.flatnonzero(usable & ~restricted)
        bound = np.flatnonzero(usable & restricted)
        is_usable = usable[allowed.before] & usable[allowed.after]
        links = [
            (nodes, self.arrived(nodes)),
            (tails[edges], self.on(edges)),
            (self.on(free), heads[free]),
            (self.on(bound), self.arrived(heads[bound])),
            (self.on(allowed.before[is_usable]), self.on(allowed.after[is_usable])),
        ]
        self._links = np.concatenate(links, axis=1)
        graph = _core.Graph(2 * self.size + len(tails), *self._links)
        self.states = Reach(graph, network.directed)
        # The edges that bring the vehicle to a node without setting it free there.
        self._bound = bound

    @cached_property
    def reach(self) -> Reach:
        """The reach between nodes."""
        return _ReachWithTurns(self._network, self)

    def arrived(self, nodes: Ints) -> Ints:
        return self.size + nodes

    def on(self, edges: Ints) -> Ints:
        return 2 * self.size + edges

    @cached_property
    def _bound_by_head(self) -> dict[int, list[int]]:
        states = defaultdict(list)
        heads = self._network.heads[self._bound].tolist()
        for head, state in zip(heads, self.on(self._bound).tolist(), strict=True):
            states[head].append(state)
        return dict(states)

    def at(self, node: int) -> list[int]:
        """Return the states that visit a node."""
        return [node, *self._bound_by_head.get(node, ())]

    def part_of_nodes(self) -> Ints:
        """A node belongs to the largest part of the states that visits it."""
        part = self.states.part
        sizes = self.states.sizes
        own = part[: self.size].copy()
        bound = part[self.on(self._bound)]
        heads = self._network.heads[self._bound]
        # Of several values for one node, the last stays.
        order = np.lexsort((-np.arange(len(bound)), sizes[bound]))
        better = order[sizes[bound[order]] > sizes[own[heads[order]]]]
        own[heads[better]] = bound[better]
        return np.unique(own, return_inverse=True)[1]

    def weighted_links(self, weights: Reals) -> tuple[Ints, Reals]:
        """Return the tails and heads of all links. One that enters an edge has its weight."""
        first_edge = 2 * self.size
        links = self._links
        if not self._network.directed:
            driven = links[:, (links >= first_edge).any(axis=0)]
            links = np.append(links, driven[::-1], axis=1)
        return links, np.append(np.zeros(first_edge), weights)[links[1]]

    def served(self, bases: Bases, tasks: Sequence[Sequence[int]]) -> Flags:
        """Return which tasks one route can do together. A task is to be in one of some states.

        A route passes the parts of the states in one order. Those with the most tasks are
        taken first.
        """
        part = self.states.part
        sizes = self.states.sizes
        owners = np.repeat(np.arange(len(tasks)), list(map(len, tasks)))
        states = np.array([state for task in tasks for state in task], dtype=int)
        if self._share_the_largest_part(bases, owners, states, len(tasks)):
            return np.ones(len(tasks), dtype=bool)
        possible = self._between(bases)
        done = np.zeros(len(tasks), dtype=bool)
        in_one_part = bases.closed and bases.start is None
        while (open_ := possible[states] & ~done[owners]).any():
            counts = np.bincount(part[states[open_]], minlength=len(sizes))
            best = np.argmax(np.where(counts == counts.max(), sizes, 0))
            inside = part[states] == best
            done[owners[inside]] = True
            member = int(states[inside][0])
            before = self.states.linked(member, Way.backwards, in_one_part)
            possible &= before | self.states.linked(member, Way.forwards, in_one_part)
        return done

    def _share_the_largest_part(self, bases: Bases, owners: Ints, states: Ints, count: int) -> bool:
        """This is the usual case, and needs no search."""
        is_inside = self.states.part == self.states.sizes.argmax()
        ends = (node for node in (bases.start, bases.finish) if node is not None)
        has_ends = all(is_inside[self.at(node)].any() for node in ends)
        has_tasks = flags(count, owners[is_inside[states]]).all()
        return bool(has_ends and has_tasks and self.states.sizes.max() > 1)

    def _between(self, bases: Bases) -> Flags:
        part = self.states.part
        sizes = self.states.sizes
        if bases.closed and bases.start is None:
            return np.asarray((sizes[part] > 1) | (np.arange(len(part)) < self.size))
        finish = bases.start if bases.closed else bases.finish
        arrival = None if finish is None else self.size + finish
        return self.states.within(Bases(bases.start, arrival, closed=False))


class _ReachWithTurns(Reach):
    def __init__(self, network: LabelledNetwork, moves: Moves) -> None:
        super().__init__(network.graph, directed=True)
        self._moves = moves

    @cached_property
    def part(self) -> Ints:
        return self._moves.part_of_nodes()

    def linked(self, node: int, way: Way, and_back: bool) -> Flags:
        if and_back:
            return super().linked(node, way, and_back)
        states = self._moves.states
        size = self._moves.size
        if way == Way.forwards:
            return states.linked(node, way, False)[size : 2 * size]
        return states.linked(size + node, way, False)[:size]


def reach_of(network: LabelledNetwork, forbidden: Turns, usable: Flags | None = None) -> Reach:
    """Return the reach between nodes, by the usable edges and the allowed turns."""
    if forbidden:
        return Moves(network, forbidden, usable).reach
    if usable is None:
        return Reach(network.graph, network.directed)
    graph = _core.Graph(len(network.nodes), network.tails[usable], network.heads[usable])
    return Reach(graph, network.directed)
