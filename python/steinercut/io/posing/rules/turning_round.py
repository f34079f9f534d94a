"""Forbidding U-turns: in mid-street, or wherever the vehicle has another way."""

from collections.abc import Iterator

import numpy as np

from ....base.arrays import Flags, Ints
from ...document import Document
from ...document.edge_rules import turns_in
from ...streets.moves import Moves
from ...streets.u_turns import UTurns
from ..terrain import Terrain
from .tasks import Tasks

# The value of `Document.u_turns` for an infinite cost.
NOWHERE = "nowhere"


class TurningRound:
    """A vehicle may turn at `stops`, but not at `kerbs`, the nodes of stops with a side."""

    def __init__(
        self, document: Document, terrain: Terrain, tasks: Tasks, stops: Ints, kerbs: Ints
    ) -> None:
        self._document = document
        self._terrain = terrain
        self._tasks = tasks
        self._turns = turns_in(document.data)
        self._u_turns = UTurns(terrain.needed_network(), self._turns)
        self._stops = np.setdiff1d(stops, kerbs)
        self._kerbs = kerbs

    def forbid(self) -> None:
        banned = self._wanted_bans()
        if not banned.any():
            return
        lifted = self._needed_exceptions(banned)
        if count := len(set(self._u_turns.nodes[lifted & self._in_mid_street()].tolist())):
            self._document.doubts.append(
                "some stops or streets can be served only by turning round in mid-street, which is "
                f"therefore allowed at {count} nodes"
            )
        bans = dict.fromkeys(self._u_turns.pairs(banned & ~lifted))
        self._document.set_turns(self._turns | bans)

    def _wanted_bans(self) -> Flags:
        rule = self._document.u_turns
        nodes = self._u_turns.nodes
        if rule == NOWHERE:
            return np.ones(len(nodes), dtype=bool)
        if rule == "anywhere":
            return np.isin(nodes, self._kerbs)
        marked = np.append(self._kerbs, self._terrain.ends_of_streets())
        # A depot that must be used may send out a route that has no customer.
        if self._document.data.get("variant") == "CA":
            marked = np.append(marked, self._terrain.numbers(self._terrain.homes()))
        return self._u_turns.tempting(self._stops, marked)

    def _in_mid_street(self) -> Flags:
        return self._u_turns.in_mid_street(np.append(self._stops, self._kerbs))

    def _needed_exceptions(self, banned: Flags) -> Flags:
        """Return bans to lift, so that the others cut nothing off."""
        lifted = np.zeros(len(banned), dtype=bool)
        moves = self._moves_without(banned)
        served = self._tasks.served(moves)
        if served.all():
            return lifted
        free = self._moves_without(lifted)
        possible = self._tasks.served(free).sum()
        unavoidable = banned & self._u_turns.without_way_round(moves)
        for more in self._exceptions(free, ~served):
            if served.sum() >= possible:
                break
            if (more & unavoidable & ~lifted).any():
                lifted |= more & unavoidable
                served = self._tasks.served(self._moves_without(banned & ~lifted))
        return lifted

    def _exceptions(self, free: Moves, cut_off: Flags) -> Iterator[Flags]:
        """Yield ever wider kinds of U-turn. With the last, all can be reached that could before."""
        u_turns = self._u_turns
        is_proper = ~self._in_mid_street()
        yield is_proper & np.isin(u_turns.nodes, self._tasks.nodes_of(cut_off))
        yield is_proper & u_turns.before_traps(free)
        yield u_turns.before_traps(free)
        yield is_proper
        yield np.ones(len(is_proper), dtype=bool)

    def _moves_without(self, banned: Flags) -> Moves:
        forbidden = [*self._terrain.forbidden, *self._u_turns.pairs(banned)]
        return Moves(self._terrain.needed_network(), forbidden)
