"""Giving each stop that has a position a node, where the vehicle can get to and return from."""

import math
from collections import Counter
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from ...base.arrays import Flags, Ints, Reals, flags
from ...base.errors import InputError, named, shown
from ..document import Document
from ..streets.snapping import Spot, Targets
from ..streets.splitting import Splitter
from .places import Wish
from .positioning import DOUBTFUL_METRES, called, position_of, refuse_misplaced
from .terrain import Terrain

# Besides the largest part of the network, so many of those with the most stops are tried.
_PARTS_TRIED = 3
_ABOUT_AS_NEAR_METRES = 25
# Beyond this, a driver would not see the stop from where the route has it.
_FAR_METRES = 150
_STOPS_NAMED = 3

Spots = dict[Wish, Spot]


class Locator:
    def __init__(self, document: Document, terrain: Terrain, snap: str) -> None:
        self._document = document
        self._terrain = terrain
        self._snap = snap
        self._earth = terrain.ground.on_earth("a stop that is given by position")
        targets = terrain.by_own_turns(f"targets for {snap}", partial(self._new_targets, snap))
        self._targets = replace(targets, ground=self._earth)

    def _new_targets(self, snap: str) -> Targets:
        terrain = self._terrain
        network = terrain.network
        size = len(terrain.nodes)
        if snap == "node":
            stand_ins = flags(size, terrain.numbers(self._document.source.stand_ins))
            handicaps = np.zeros(size)
            if network:
                handicaps = terrain.stopping.handicaps_of_nodes(network) + self._trap_handicaps()
            return Targets.nodes(self._earth, ~stand_ins, handicaps)
        if not network:
            raise InputError("--snap street needs a network, and this is a matrix")
        at_ends = self._trap_handicaps()[np.array([network.tails, network.heads])]
        return Targets.streets(
            self._earth, network, terrain.stopping.handicaps + at_ends.max(axis=0)
        )

    def _trap_handicaps(self) -> Reals:
        """These nodes seem to be connected, but only by private streets that will not open."""
        terrain = self._terrain
        network = terrain.needed_network()
        if self._document.has_zones or not (self._document.edge_access and network.directed):
            return np.zeros(len(network.nodes))
        is_connected = terrain.reach.part == terrain.reach.sizes.argmax()
        is_trap = is_connected & terrain.local_streets.traps
        return np.where(is_trap, float(DOUBTFUL_METRES), 0)

    def locate(self, wishes: list[Wish], skipping: bool) -> list[Wish]:
        """Give the wishes with a point their nodes. Returns those to skip, far from any street."""
        terrain = self._terrain
        placed = [wish for wish in wishes if wish.point]
        for wish in placed:
            wish.position = position_of(wish, self._document.source, self._targets)
        nearest = _nearest_spots(self._targets, placed)
        refuse_misplaced(nearest, self._targets)
        far = [wish for wish, spot in nearest.items() if spot.metres > DOUBTFUL_METRES]
        left_out = [wish for wish in far if wish.is_customer and skipping]
        for wish in left_out:
            self._give_node(wish, nearest.pop(wish), None)
        labelled = terrain.numbers(wish for wish in wishes if wish.is_customer and not wish.point)
        terrain.spots = self._within_reach(nearest, labelled) if terrain.network else nearest
        self._give_nodes()
        return left_out

    def _within_reach(self, nearest: Spots, labelled: Ints) -> Spots:
        """Keep the nearest spots if routes can join them, and else move them into one part.

        `labelled` are the nodes of the customers that were given by label.
        """
        # The bases that were given by label, before the others have their spots.
        reach = self._terrain.reach
        bases = self._terrain.bases()
        labelled = np.append(self._anchor, labelled)
        possible = reach.within(bases)
        at_home = np.isin(reach.part, reach.part[bases.homes])
        if possible.all() and len(labelled):
            possible = reach.part == reach.part[labelled[reach.served(bases, labelled)][0]]
        if not nearest or self._can_be_joined(nearest, labelled):
            return nearest if bases.closed else self._out_of_traps(nearest, labelled)
        usable = at_home | (reach.part == self._main_part(nearest, possible))
        # A stop on streets far from the rest is cut off, and moving it there would hide that.
        return {
            wish: nearest[wish] if spot.metres > DOUBTFUL_METRES >= nearest[wish].metres else spot
            for wish, spot in self._moved_into(usable, nearest).items()
        }

    def _out_of_traps(self, nearest: Spots, labelled: Ints) -> Spots:
        """An open route could end at a stop with no way back, but a street nearby may have one."""
        reach = self._terrain.reach
        customers = {wish: spot for wish, spot in nearest.items() if wish.is_customer}
        in_largest = self._moved_into(reach.part == reach.sizes.argmax(), customers)
        moved = nearest | {
            wish: spot
            for wish, spot in in_largest.items()
            if spot.metres <= nearest[wish].metres + _ABOUT_AS_NEAR_METRES
        }
        is_better = reach.sizes.max() > 1 and self._can_be_joined(moved, labelled)
        return moved if is_better else nearest

    @cached_property
    def _anchor(self) -> Ints:
        """A node of the part with the most streets to cover, if there are any."""
        ends = self._terrain.ends_of_streets().ravel()
        part = self._terrain.reach.part
        busiest = np.bincount(part[ends], minlength=1).argmax()
        return np.asarray(ends[part[ends] == busiest][:1])

    def _can_be_joined(self, spots: Spots, labelled: Ints) -> bool:
        terrain = self._terrain
        reach = self._terrain.reach
        terrain.spots = spots
        bases = terrain.bases()
        customers = terrain.numbers(wish for wish in spots if wish.is_customer)
        others = terrain.numbers(wish for wish in spots if not wish.is_customer)
        if bases.homes:
            # A depot on a scrap of street with no customer would stand idle, and no one be told.
            busy = {reach.sizes.argmax(), *reach.part[customers], *reach.part[labelled]}
            if not busy.issuperset(reach.part[others]):
                return False
        elif not bases.closed:
            others = np.array([v for v in (bases.start, bases.finish) if v is not None], dtype=int)
        placed = np.concatenate([customers, others, self._anchor])
        return bool(reach.served(bases, np.append(placed, labelled))[: len(placed)].all())

    def _main_part(self, nearest: Spots, possible: Flags) -> int:
        """Return the part that the stops must move least to reach.

        It is among the `possible` nodes, unless a larger part is nearer: then it is the depot that
        is cut off, and the solve says so.
        """
        part = self._terrain.reach.part
        sizes = self._terrain.reach.sizes
        own = flags(len(sizes), part[possible])
        largest_own = int(np.argmax(sizes * own))
        votes = Counter(int(part[spot.tail]) for spot in nearest.values())
        tried = [largest_own, int(sizes.argmax()), *dict(votes.most_common(_PARTS_TRIED))]
        worthy = (own & (sizes > 1)) | (sizes > sizes[largest_own])
        choices = [choice for choice in dict.fromkeys(tried) if worthy[choice]] or [largest_own]
        if len(choices) == 1:
            return choices[0]
        return min(choices, key=lambda choice: self._metres_moved(part == choice, nearest))

    def _metres_moved(self, usable: Flags, nearest: Spots) -> float:
        spots = self._moved_into(usable, nearest).values()
        if not all(usable[spot.tail] and usable[spot.head] for spot in spots):
            return math.inf
        return sum(spot.metres for spot in spots)

    def _moved_into(self, usable: Flags, nearest: Spots) -> Spots:
        outside = [
            wish for wish, spot in nearest.items() if not (usable[spot.tail] and usable[spot.head])
        ]
        targets = self._targets.among(usable) if outside else None
        return nearest | (_nearest_spots(targets, outside) if targets else {})

    def _give_nodes(self) -> None:
        terrain = self._terrain
        network = self._terrain.network
        splitter = (
            Splitter(self._document, network, terrain.ground, self._earth) if network else None
        )
        for wish, spot in terrain.spots.items():
            self._give_node(wish, spot, splitter)
            if spot.metres > DOUBTFUL_METRES:
                far = f"{called(wish)} is {spot.metres / 1000:.1f} km from the nearest node"
                self._document.doubts.append(f"{far}, {shown(wish.node)}")
        if splitter:
            splitter.finish()
        self._doubt_far_stops()

    def _doubt_far_stops(self) -> None:
        spots = self._terrain.spots
        far = [wish for wish in spots if _FAR_METRES < spots[wish].metres <= DOUBTFUL_METRES]
        far.sort(key=lambda wish: spots[wish].metres, reverse=True)
        if far:
            moves = [f"{shown(w.name or w.position)} by {spots[w].metres:.0f} m" for w in far]
            stops = named("stop", moves, _STOPS_NAMED)
            hint = "; --snap street may find nearer places" if self._snap == "node" else ""
            doubt = f"moved more than {_FAR_METRES} m to a place where one can stop: {stops}{hint}"
            self._document.doubts.append(doubt)

    def _give_node(self, wish: Wish, spot: Spot, splitter: Splitter | None) -> None:
        wish.node = splitter.node_at(spot) if splitter else self._terrain.nodes.labels[spot.tail]
        wish.metres = round(spot.metres, 1)


def _nearest_spots(targets: Targets, wishes: list[Wish]) -> Spots:
    positions = {wish: wish.position for wish in wishes if wish.position}
    return dict(zip(positions, targets.all_nearest(list(positions.values())), strict=True))
