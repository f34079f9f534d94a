"""The few ways in which the problem to be posed changes how streets are read."""

from dataclasses import dataclass
from typing import Any, Protocol

from ...base.errors import InputError
from ..document import Document, Reader, errors_in
from ..inputs import name_after_file
from ..options import File
from ..posing.places import Places
from ..posing.pose import apply_to_streets
from ..posing.rules.directing import make_directed
from ..posing.rules.finding import EdgeFinder
from ..posing.rules.turns import FoundTurns, given_turns

# The options that a reader may leave to posing.
_FOR_POSING = frozenset(
    {"crs", "directed", "ignore_direction", "ignore_columns"}
    | {"turns", "u_turns", "u_turn_cost", "drive_on", "ignore_turns", "time_unit"}
)


@dataclass(frozen=True)
class View:
    # Whether the edges have travel times beside their costs, where the input has any.
    timed: bool = False
    # The unit of the times that are worked out from a map's speeds.
    unit: str | None = None
    # Whether all streets of a map are read, because a stop lies on none for cars.
    wide: bool = False


@dataclass(frozen=True)
class Reading:
    """A view of the streets, and the network's options that are left for posing."""

    document: Document
    options: dict[str, Any]


class Streets(Protocol):
    """The input of a network, or the file that it was saved to."""

    # For messages.
    path: File | None
    # Whether the option `time` was given.
    has_times: bool

    def read(self, view: View) -> Reading: ...


class LoadedInput:
    def __init__(self, reader: Reader, options: dict[str, Any], path: File | None) -> None:
        self.path = path
        self.has_times = "time" in options
        self._reader = reader
        self._options = options

    def read(self, view: View) -> Reading:
        options = dict(self._options)
        if view.timed:
            options["problem"] = "time-windows"
        else:
            options.pop("time", None)
        if view.unit:
            options["time_unit"] = view.unit
        with errors_in(self.path):
            document = self._reader(options)
            if view.wide:
                assert document.widen
                document = document.widen()
        name_after_file(document, self.path)
        left = {name: value for name, value in self._options.items() if name in options}
        with errors_in(self.path, document):
            _refuse_unfit(document, left)
            if "turns" in left:
                left["turns"] = _found_turns(document, left)
        return Reading(document, left)


class FrozenInput:
    """A graph that its owner may change later, so that it is read at once."""

    path: File | None = None

    def __init__(self, graph: LoadedInput) -> None:
        self.has_times = graph.has_times
        self._untimed = graph.read(View())
        self._timed = graph.read(View(timed=True)) if graph.has_times else self._untimed

    def read(self, view: View) -> Reading:
        return self._timed if view.timed else self._untimed


def _refuse_unfit(document: Document, left: dict[str, Any]) -> None:
    if "edges" not in document.data:
        raise InputError("there are no edges here; a matrix or points are read with `read`")
    for name in left:
        if name not in _FOR_POSING:
            raise InputError(f"the option {name!r} does not apply to this input")


def _found_turns(original: Document, options: dict[str, Any]) -> FoundTurns:
    """Match the user's turns with the edges now, so that their file is needed no more."""
    document = original.copy()
    apply_to_streets(document, dict(options))
    twins = make_directed(document)
    return given_turns(options["turns"], EdgeFinder(document, Places(document), twins))
