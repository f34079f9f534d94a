"""The street rules that depend on where the stops lie, in the order in which they are applied."""

from typing import Any

import numpy as np

from ...problems.source import Stop
from ..document import Document
from ..document.edge_rules import TURN_RULES, streets_in
from .kerbs import Kerbs
from .local_streets import close_to_through_traffic
from .places import Wish
from .rules.copies import copy_repeated_streets, forbid_paths
from .rules.tasks import Tasks, has_rules
from .rules.turning_round import NOWHERE, TurningRound
from .terrain import Terrain, all_stops


class Driving:
    """`terrain` is the one that the stops were placed on, and `skipped` are on no street of it."""

    def __init__(self, document: Document, terrain: Terrain, skipped: list[Stop]) -> None:
        self._document = document
        self._terrain = terrain
        self.skipped = skipped

    def settle(self, skipping: bool, both_kerbs: bool) -> dict[Wish, set[int]]:
        """Returns the edges by which each stop with a kerb side may be reached."""
        document = self._document
        is_blocked = bool(document.restrictions) and not self._lie_together()
        if document.edge_access:
            self._terrain = close_to_through_traffic(document, self._terrain, self._stops())
        forbid_paths(document)
        # A depot that is chosen below is no place to turn round.
        own_depot = document.data.get("depot")
        if skipping or has_rules(document.data) or self._adds_turns():
            self._settle_tasks(skipping, is_blocked)
        if both_kerbs:
            copy_repeated_streets(document)
        if self._adds_turns():
            self._forbid_u_turns(has_own_depot=own_depot is not None)
        if sided := self._sided():
            return Kerbs(document, self._now()).ways_in(sided)
        return {}

    def _now(self) -> Terrain:
        self._terrain = self._terrain.now()
        return self._terrain

    def _stops(self) -> list[Any]:
        gone = set(self.skipped)
        listed = all_stops(self._document.data)
        return [stop for stop in listed if not (isinstance(stop, Stop) and stop in gone)]

    def _sided(self) -> list[Wish]:
        wishes = dict.fromkeys(
            stop for stop in self._stops() if isinstance(stop, Wish) and stop.side
        )
        nodes = self._now().nodes if wishes else ()
        return [wish for wish in wishes if wish.node in nodes]

    def _adds_turns(self) -> bool:
        data = self._document.data
        rule = self._document.u_turns
        may_tempt = data.get("turns") or data.get("required_edges") or data.get("variant") == "CA"
        return bool(rule == NOWHERE or (rule == "junctions" and may_tempt) or self._sided())

    def _forbid_u_turns(self, has_own_depot: bool) -> None:
        document = self._document
        terrain = self._now()
        # The depot comes first.
        stops = terrain.numbers(self._stops()[0 if has_own_depot else 1 :])
        kerbs = terrain.numbers(wish for wish in self._sided() if wish.position)
        tasks = Tasks(document, terrain, self.skipped)
        TurningRound(document, terrain, tasks, stops, kerbs).forbid()

    def _settle_tasks(self, skipping: bool, is_blocked: bool) -> None:
        document = self._document
        data = document.data
        # A file's own turns need its own depot, and an end without a depot is an error.
        posed_turns = any(document.is_replaced(key) and data[key] for key in TURN_RULES)
        lacks_depot = data["problem"] == "stsp" and data.get("depot") is data.get("end") is None
        needs_depot = lacks_depot and (posed_turns or self._adds_turns())
        has_new_streets = document.is_replaced("required_edges") or (
            needs_depot and streets_in(data)
        )
        may_be_cut_off = has_new_streets or (is_blocked and has_rules(data))
        if not (needs_depot or skipping or may_be_cut_off):
            return
        tasks = Tasks(document, self._now(), self.skipped)
        if needs_depot:
            tasks.choose_depot(skipping)
        if skipping:
            self.skipped = tasks.skip_cut_off()
        elif may_be_cut_off:
            tasks.doubt_cut_off()

    def _lie_together(self) -> bool:
        """Whether all stops can be reached from each other, which is quick to tell."""
        terrain = self._terrain
        return len(np.unique(terrain.reach.part[terrain.numbers(self._stops())])) == 1
