"""The stops that are to be reached on their own side of the street."""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...base.errors import named, shown
from ...problems.source import Point
from ..document import Document
from ..formats.syntax.table import Table
from ..streets.bearings import side_at_end
from ..streets.ground import Ground
from ..streets.moves import Moves
from .places import Wish
from .terrain import Terrain

_TITLES = ("kerb_side", "curb_side", "kerb", "curb", "approach", "preferred_side")
KERB = "kerb"
# The last of each are the words of OSRM and Valhalla. Left and right are as the driver sees them.
_SIDES = {
    **dict.fromkeys(("yes", "y", "true", "1", "1.0", "x", "kerb", "curb", "same"), KERB),
    **dict.fromkeys(("no", "n", "false", "0", "0.0", "any", "unrestricted", "either"), "any"),
    **{side: side for side in ("opposite", "left", "right")},
}
_NAMED = 3


def read_sides(table: Table, wishes: list[Wish], doubts: list[str]) -> None:
    column = table.find(_TITLES)
    if column is None:
        return
    cells = [cell.strip().lower() for cell in table.texts(column)]
    for wish, cell in zip(wishes, cells, strict=True):
        wish.side = _SIDES.get(cell)
    if unknown := sorted(set(cells) - {"", *_SIDES}):
        values = named("value", list(map(shown, unknown)), _NAMED)
        doubts.append(
            f"the column {shown(table.header[column])} is taken for the kerb side, where the "
            f"{values} cannot be used; write yes or no"
        )


def settle_sides(wishes: list[Wish], by_default: bool, drive_on: str) -> None:
    """Leave each wish with the side "left" or "right", or with none."""
    other = "left" if drive_on == "right" else "right"
    sides = {KERB: drive_on, "opposite": other, "left": "left", "right": "right"}
    for wish in wishes:
        side = wish.side or (KERB if by_default else "any")
        wish.side = sides.get(side) if wish.is_customer else None


class Kerbs:
    def __init__(self, document: Document, terrain: Terrain) -> None:
        self._document = document
        self._terrain = terrain
        self._network = terrain.needed_network()
        self._unmet: dict[str, list[Wish]] = defaultdict(list)

    def ways_in(self, wishes: list[Wish]) -> dict[Wish, set[int]]:
        """Return the edges by which each stop may be reached, unless any edge will do."""
        found = {wish: edges for wish in wishes if (edges := self._ways_in(wish))}
        for cause, unmet in self._unmet.items():
            stops = named("stop", [shown(wish.name or wish.node) for wish in unmet], _NAMED)
            self._document.doubts.append(f"the kerb side is not kept for {stops}: {cause}")
        return found

    def _ways_in(self, wish: Wish) -> set[int] | None:
        if wish.position is None:
            self._unmet["a stop needs a position to have a side"].append(wish)
            return None
        network = self._network
        arriving = np.flatnonzero(network.heads == network.nodes.numbers([wish.node])[0])
        if not len(arriving):
            return None
        # An edge from which the route cannot go on is no choice.
        states = self._moves.states
        sizes = states.sizes[states.part[self._moves.on(arriving)]]
        sides = {
            edge: self._side_of(wish.position, edge)
            for edge in arriving[sizes == sizes.max()].tolist()
        }
        fitting = {edge for edge, side in sides.items() if side == wish.side}
        if not fitting and not self._is_dead_end(arriving[0]):
            no_side = "the position lies in the middle of the street"
            one_way = "the street cannot be driven in that direction"
            self._unmet[one_way if any(sides.values()) else no_side].append(wish)
        return fitting if len(fitting) < len(arriving) else None

    def _is_dead_end(self, arriving: int) -> bool:
        tails = self._network.tails
        heads = self._network.heads
        return bool((heads[tails == heads[arriving]] == tails[arriving]).all())

    def _side_of(self, position: Point, edge: int) -> str | None:
        network = self._network
        line = self._earth.step_line(int(network.tails[edge]), int(network.heads[edge]), edge)
        return side_at_end(line, position)

    @cached_property
    def _moves(self) -> Moves:
        return Moves(self._network, self._terrain.forbidden)

    @cached_property
    def _earth(self) -> Ground:
        # Any doubt about the coordinates was raised when the stops were placed.
        return replace(self._terrain.ground, doubtful=False).on_earth("a kerb side")
