"""Giving each stop that has a position a node, where the vehicle can get to and return from."""

from collections import Counter
from dataclasses import replace

import numpy as np

from ..._arrays import Flags, flags
from ..._errors import InputError, shown
from ...problems.source import Point
from ..document import Document
from ..formats.positions import misfit
from ..streets import projections
from ..streets.projections import DEGREES, PLANE
from ..streets.snapping import Spot, Targets
from ..streets.splitting import Splitter
from .places import Wish
from .terrain import Terrain

# A stop this far from every street is more likely a mistake than a long walk.
DOUBTFUL_METRES = 2000
# Swapping the coordinates of a distant stop must bring it so many times nearer to be the cause.
_SWAP_GAIN = 10
# Besides the largest part of the network, so many of those with the most stops are tried.
_PARTS_TRIED = 3


class Locator:
    def __init__(self, document: Document, terrain: Terrain, snap: str) -> None:
        self._document, self._terrain = document, terrain
        self._earth = earth = terrain.ground.on_earth("a stop that is given by position")
        if snap == "street" and terrain.network is None:
            raise InputError("--snap street needs a network, and this is a matrix")
        if snap == "street" and terrain.network:
            self._targets = Targets.streets(earth, terrain.network)
        else:
            stand_ins = terrain.numbers(list(document.source.stand_ins))
            self._targets = Targets.nodes(earth, ~flags(len(terrain.nodes), stand_ins))
        if not len(self._targets):
            raise InputError("a stop is given by position, but no street has coordinates")

    def locate(self, wishes: list[Wish], skipping: bool) -> list[Wish]:
        """Give the wishes with a point their nodes. Returns those far from every street."""
        placed = [wish for wish in wishes if wish.point]
        positions = list(map(self._position, placed))
        nearest = dict(zip(placed, map(self._targets.nearest, positions), strict=True))
        for wish, position in zip(placed, positions, strict=True):
            wish.position = position
        self._refuse_misplaced(nearest)
        far = [wish for wish, spot in nearest.items() if spot.metres > DOUBTFUL_METRES]
        left_out = [wish for wish in far if wish.is_customer and skipping]
        spots = {wish: spot for wish, spot in nearest.items() if wish not in left_out}
        if self._terrain.network:
            spots = self._within_reach(spots, [wish for wish in wishes if not wish.point])
        self._give_nodes(spots)
        for wish in left_out:
            wish.node = self._terrain.nodes.labels[nearest[wish].tail]
            wish.metres = round(nearest[wish].metres, 1)
        return left_out

    def _position(self, wish: Wish) -> Point:
        """A bare x and y is in the network's projection, if that puts it on the network."""
        assert wish.point
        source = self._document.source
        grid = source.grid or (None if source.crs in (DEGREES, PLANE) else source.crs)
        crs = wish.crs or DEGREES
        if grid and not wish.crs:
            on_network = self._targets.surround(_in_degrees(grid, wish.point))
            crs = grid if on_network or not projections.are_degrees(wish.point) else DEGREES
        position = _in_degrees(crs, wish.point)
        if np.isnan(position).any():
            raise wish.origin.error(misfit(wish.point, crs, "--stops-crs"))
        return wish.point if crs == DEGREES else (round(position[0], 7), round(position[1], 7))

    def _refuse_misplaced(self, nearest: dict[Wish, Spot]) -> None:
        outside = {
            wish: wish.position
            for wish, spot in nearest.items()
            if wish.position
            and spot.metres > DOUBTFUL_METRES
            and not self._targets.surround(wish.position)
        }
        for wish, (east, north) in outside.items():
            metres = nearest[wish].metres
            if (
                abs(east) <= 90
                and _SWAP_GAIN * self._targets.nearest((north, east)).metres < metres
            ):
                cause = f"{_called(wish)} is {metres / 1000:,.0f} km from the network, but"
                cause += f" ({north}, {east}) is near it: longitude and latitude are swapped"
                raise wish.origin.error(f"{cause}; x is the longitude, and comes first")
        customers = [wish for wish in nearest if wish.is_customer]
        lost = len({outside.get(wish) for wish in customers}) > 1 and set(customers) <= set(outside)
        if lost and len({nearest[wish].position for wish in customers}) == 1:
            wish = min(customers, key=lambda wish: nearest[wish].metres)
            cause = f"all stops lie off the network, the nearest by {nearest[wish].metres / 1000:,.0f} km"
            raise wish.origin.error(f"{cause}; is it the right one, or do they need --stops-crs?")

    def _within_reach(self, nearest: dict[Wish, Spot], named: list[Wish]) -> dict[Wish, Spot]:
        """Keep the nearest spots if a route can join them; else move them into one part."""
        if not nearest or self._can_be_joined(nearest, named):
            return nearest
        bases, part = self._terrain.bases(), self._terrain.reach.part
        usable = (part == self._main_part(nearest, named)) | np.isin(part, part[bases.homes])
        spots = self._moved_into(usable, nearest)
        # A stop on streets far from the rest is cut off, and moving it there would hide that.
        return {
            wish: nearest[wish] if spot.metres > DOUBTFUL_METRES >= nearest[wish].metres else spot
            for wish, spot in spots.items()
        }

    def _can_be_joined(self, nearest: dict[Wish, Spot], named: list[Wish]) -> bool:
        data, terrain = self._document.data, self._terrain
        bases, reach = terrain.bases(), terrain.reach
        visited = [spot for wish, spot in nearest.items() if wish.is_customer or not bases.homes]
        stops = [end for spot in visited for end in (spot.tail, spot.head)]
        for wish, spot in nearest.items():
            if wish is data.get("depot"):
                bases = replace(bases, start=spot.head)
            elif wish is data.get("end"):
                bases = replace(bases, finish=spot.tail)
        if "depots" in data or "sites" in data:
            stops = [spot.tail for wish, spot in nearest.items() if wish.is_customer]
            homes = [spot.tail for wish, spot in nearest.items() if not wish.is_customer]
            busy = {reach.sizes.argmax(), *reach.part[stops + terrain.numbers(named)]}
            if not busy.issuperset(reach.part[homes]):
                return False
            bases = replace(bases, homes=bases.homes + homes)
        elif not bases.closed:
            # An open route passes a street's middle if it can get to its start and leave its end.
            ends = [w for w in nearest if not w.is_customer]
            stops = [e for w, s in nearest.items() if w not in ends for e in (s.tail, s.head)]
            stops += [node for node in (bases.start, bases.finish) if node is not None]
        others = terrain.numbers([wish for wish in named if wish.is_customer])
        served = reach.served(bases, np.array(stops + others, dtype=int))
        return bool(served[: len(stops)].all())

    def _main_part(self, nearest: dict[Wish, Spot], named: list[Wish]) -> int:
        """Return the part that the stops must move least to reach.

        It is one that the depot leads to, unless a larger one is nearer: then it is the depot that
        is cut off, and the solve says so.
        """
        reach, bases = self._terrain.reach, self._terrain.bases()
        possible = reach.within(bases)
        if possible.all() and (others := self._terrain.numbers(named)):
            served = np.array(others)[reach.served(bases, np.array(others))]
            possible = (
                reach.within(replace(bases, start=int(served[0]))) if len(served) else possible
            )
        sizes, own = reach.sizes, np.unique(reach.part[possible])
        largest_own = int(own[sizes[own].argmax()]) if len(own) else int(sizes.argmax())
        votes = Counter(int(reach.part[spot.tail]) for spot in nearest.values())
        tried = [largest_own, int(sizes.argmax())] + [
            part
            for part, _ in votes.most_common(_PARTS_TRIED)
            if sizes[part] > (1 if part in own else sizes[largest_own])
        ]
        tried = [part for part in tried if part in own or sizes[part] > sizes[largest_own]]

        def metres_moved(part: int) -> float:
            spots = self._moved_into(reach.part == part, nearest)
            stranded = any(
                reach.part[[s.tail, s.head]].tolist() != [part] * 2 for s in spots.values()
            )
            return np.inf if stranded else sum(spot.metres for spot in spots.values())

        choices = list(dict.fromkeys(tried)) or [largest_own]
        return min(choices, key=metres_moved) if len(choices) > 1 else choices[0]

    def _moved_into(self, usable: Flags, nearest: dict[Wish, Spot]) -> dict[Wish, Spot]:
        targets, spots = self._targets.among(usable), dict(nearest)
        for wish, spot in nearest.items():
            if len(targets) and wish.position and not (usable[spot.tail] and usable[spot.head]):
                spots[wish] = targets.nearest(wish.position)
        return spots

    def _give_nodes(self, spots: dict[Wish, Spot]) -> None:
        terrain = self._terrain
        splitter = (
            Splitter(self._document, terrain.network, terrain.ground, self._earth)
            if terrain.network
            else None
        )
        for wish, spot in spots.items():
            wish.node = splitter.node_at(spot) if splitter else terrain.nodes.labels[spot.tail]
            wish.metres = round(spot.metres, 1)
            if spot.metres > DOUBTFUL_METRES:
                far = f"{_called(wish)} is {spot.metres / 1000:.1f} km from the nearest node"
                self._document.doubts.append(f"{far}, {shown(wish.node)}")
        if splitter:
            splitter.finish()


def _in_degrees(crs: str, point: Point) -> Point:
    east, north = projections.to_degrees(crs, point)[0].tolist()
    return east, north


def _called(wish: Wish) -> str:
    return f"the stop {shown(wish.name) + ' ' if wish.name else ''}at {wish.position}"
