"""A node of the tree: as it waits, and as it is worked on."""

import math
from dataclasses import dataclass, replace

from ..... import _core
from .constraints import Constraint
from .generation import Generation
from .master import Contents, Master
from .setting import Setting

# About what a node keeps in memory.
_BYTES_PER_ARC = 60
_BYTES_PER_WALK = 120
_BYTES_PER_ROW = 1000


@dataclass(frozen=True)
class Node:
    contents: Contents
    pricer: _core.Pricer
    # All routes that a better plan needs, once they are few enough.
    listed: _core.WalkColumns | None = None
    # The branching that the contents still lack.
    branches: tuple[Constraint, ...] = ()
    depth: int = 0
    # The gap at which arcs were last fixed, and that at which listing is worth another try.
    narrowed_at: float = math.inf
    list_at: float = math.inf
    exact_work: float = math.inf

    def opened(self, setting: Setting) -> Generation:
        master = Master(setting, self.contents)
        master.add_constraints(self.branches)
        return Generation(setting, master, self.pricer.copy(), self.listed, self.exact_work)

    def as_left_by(self, generation: Generation) -> "Node":
        return replace(
            self,
            contents=generation.master.contents(),
            pricer=generation.pricer.copy(),
            listed=generation.listed,
            branches=(),
            exact_work=generation.exact_work,
        )

    @property
    def size(self) -> int:
        """In bytes. A node that has a list needs its arcs no more, and shares its parent's."""
        walks = len(self.contents.columns) + len(self.listed or ())
        arcs = self.pricer.arc_count if self.listed is None else 0
        rows = len(self.contents.constraints)
        return _BYTES_PER_WALK * walks + _BYTES_PER_ARC * arcs + _BYTES_PER_ROW * rows
