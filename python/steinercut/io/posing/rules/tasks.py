"""What the routes can do of all that they are asked, and where a route with turns starts."""

from functools import cached_property
from itertools import chain, compress
from typing import Any

import numpy as np

from ....base.arrays import Flags, Ints
from ....base.errors import InputError
from ....problems.itinerary import SkippedStreet
from ....problems.source import Stop
from ...document import Document
from ...document.edge_rules import STREET_RULES, Street, set_streets, streets_in
from ...streets.moves import Moves
from ...streets.reach import Bases
from ..attributes import EDGE_IDS, WAY_IDS
from ..places import Wish
from ..terrain import CUSTOMER_KEYS, Terrain, groups_in, stops_under


def has_rules(data: dict[str, Any]) -> bool:
    return data.get("problem") == "stsp" and any(data.get(key) is not None for key in STREET_RULES)


class Tasks:
    """The required stops, the groups and the streets, in that order.

    The terrain is that of the edges as they are now. `lost` stops are on no street of it.
    """

    def __init__(self, document: Document, terrain: Terrain, lost: list[Stop]) -> None:
        self._document = document
        self._terrain = terrain
        self._lost = lost
        self._listed = {key: stops_under(key, document.data) for key in CUSTOMER_KEYS}
        self._required = list(chain.from_iterable(self._listed.values()))
        self._groups = groups_in(document.data)
        self._streets = streets_in(document.data)
        # A required stop is a group of one.
        self._choices = [*([stop] for stop in self._required), *self._groups]
        self._gone = set(lost)

    def choose_depot(self, skipping: bool) -> None:
        """Turns need a start. It is the first stop, or else the start of a street to cover."""
        data = self._document.data
        starts = [[stop for stop in choice if not self._is_lost(stop)] for choice in self._choices]
        starts += [[data["edges"][street[0]][0]] for street in self._streets]
        served = np.ones(len(starts), dtype=bool)
        if skipping or not self._required:
            served = self._served(self._moves, Bases())
        groups = range(len(self._required), len(self._choices))
        possible = [at for at, stops in enumerate(starts) if stops]
        if not possible:
            return
        # A street's end is passed in any case, which a stop of a group need not be.
        at = min(possible, key=lambda at: (not served[at], at in groups))
        stops = starts[at]
        start = stops[0]
        if len(stops) > 1:
            start = next(filter(self._is_in_reach, stops), start)
        self._document.replace("depot", start)
        if isinstance(start, Wish) and start.name:
            self._document.source.stops.append(Stop(start.node, False, start.name))
        if at in groups or data.get("closed") is False:
            node = start.node if isinstance(start, Wish) else start
            doubt = f"turns need a depot, so the route starts at node {node}"
            self._document.doubts.append(f"{doubt}; choose another with --depot")

    def skip_cut_off(self) -> list[Stop]:
        """Take out what is cut off or lost, and return it all."""
        document = self._document
        served = self.served(self._moves)
        if len(served) and not served.any():
            cause = "nothing can be reached, with a way back, from where the route starts"
            raise InputError(f"{cause}; if it is the depot that is cut off, give it by position")
        required, groups, streets = self._by_kind(served)
        skipped: dict[Any, Stop] = {stop: stop for stop in self._lost}
        for stop in chain.from_iterable(compress(self._choices, ~served)):
            skipped.setdefault(stop, stop if isinstance(stop, Stop) else Stop(stop))
        is_kept = iter(required)
        for key, stops in self._listed.items():
            kept_stops = [at for at in range(len(stops)) if next(is_kept)]
            if len(kept_stops) < len(stops):
                document.keep(key, kept_stops)
        if self._groups:
            kept = compress(self._groups, groups)
            document.replace("required_any", [[s for s in g if not self._is_lost(s)] for g in kept])
        if self._streets:
            set_streets(document.data, list(compress(self._streets, streets)))
        # Both kerbs of a one-way street are one street.
        lost_streets = {street[0]: street for street in compress(self._streets, ~streets)}
        return [*skipped.values(), *map(self._skipped, lost_streets.values())]

    def served(self, moves: Moves) -> Flags:
        """Return which tasks the routes can do together, from their depots and by these moves."""
        return self._served(moves, self._terrain.bases())

    def nodes_of(self, tasks: Flags) -> Ints:
        """Return the nodes of some tasks, and those where the routes start and end."""
        data = self._document.data
        network = self._terrain.needed_network()
        bases = [data.get("depot"), data.get("end"), *self._terrain.homes()]
        stops = chain.from_iterable(compress(self._choices, tasks))
        edges = list(chain.from_iterable(compress(self._streets, self._by_kind(tasks)[2])))
        ends = [network.tails[edges], network.heads[edges]]
        return np.append(self._terrain.numbers([*bases, *stops]), ends)

    def doubt_cut_off(self) -> None:
        """The solve will name what is cut off; this names the options that help."""
        bases = self._terrain.bases()
        doubts = self._document.doubts
        served = self._served(self._moves, bases)
        if served.all():
            return
        if streets := int((~self._by_kind(served)[2]).sum()):
            doubt = f"{streets} of the {len(self._streets)} streets to cover are cut off"
            doubts.append(f"{doubt}; --skip-unreachable leaves them out")
        if self._document.restrictions:
            blocked = self._served(Moves(self._terrain.needed_network(), []), bases) & ~served
            if count := int(blocked.sum()):
                fix = (
                    "--skip-unreachable leaves them out, and --ignore-turns lifts the restrictions"
                )
                doubts.append(f"turn restrictions cut off {count} of the stops and streets; {fix}")

    @cached_property
    def _moves(self) -> Moves:
        return Moves(self._terrain.needed_network(), self._terrain.forbidden)

    def _by_kind(self, served: Flags) -> list[Flags]:
        return np.split(served, [len(self._required), len(self._choices)])

    def _served(self, moves: Moves, bases: Bases) -> Flags:
        """A label that the network lacks counts as served, and is left to the instance."""
        nodes = [self._nodes_of(choice) for choice in self._choices]
        visits = [[state for node in own for state in moves.at(node)] for own in nodes]
        crossings = [moves.on(np.array(street)).tolist() for street in self._streets]
        if bases.homes:
            # With several routes, each stop only needs some depot.
            possible = moves.reach.within(bases)
            served = np.array([possible[own].any() for own in nodes], dtype=bool)
        else:
            served = moves.served(bases, [*visits, *crossings])
        for at, choice in enumerate(self._choices):
            served[at] |= len(nodes[at]) < sum(not self._is_lost(stop) for stop in choice)
        return served

    def _nodes_of(self, choice: list[Any]) -> list[int]:
        ends = (self._terrain.ends(stop) for stop in choice if not self._is_lost(stop))
        return [own[0] for own in ends if own]

    def _is_in_reach(self, stop: Any) -> bool:
        """Whether a stop lies in the largest part of the network."""
        reach = self._terrain.reach
        return any(reach.part[node] == reach.sizes.argmax() for node in self._nodes_of([stop]))

    def _is_lost(self, stop: Any) -> bool:
        return isinstance(stop, Stop) and stop in self._gone

    def _skipped(self, street: Street) -> SkippedStreet:
        edge = street[0]
        tail, head = self._document.data["edges"][edge][:2]
        attributes = self._document.attributes_of(edge)
        known = {
            key: str(value)
            for key, value in attributes.items()
            if key in ("name", *WAY_IDS, *EDGE_IDS) and value is not None
        }
        name = known.pop("name", None) or None
        return SkippedStreet(tail, name=name, columns=known, to_node=head, edge=edge)
