"""The public face of a prepared network."""

import os
import threading
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

from ...base.errors import InputError
from ...problems.instance import Instance
from ..document import Document, errors_in
from ..formats import detect
from ..formats.syntax import records
from ..inputs import checked_options, instance_of, reader_of_graph, warn_of
from ..options import (
    UNIT_SECONDS,
    File,
    NetworkOptions,
    PoseOptions,
    implied_problem,
    listed,
    wants_times,
)
from ..posing.terrain import Terrain
from . import archive
from .views import FrozenInput, LoadedInput, Reading, Streets, View


class Network:
    """Streets that have been read once, made by `read_network`.

    A network never changes, and several threads may pose problems on it at the same time.
    """

    def __init__(self, _streets: Streets, /) -> None:
        self._streets = _streets
        self._readings: dict[View, Reading] = {}
        self._lock = threading.Lock()
        self._plain = self._reading(View())
        if _streets.has_times:
            # A wrong name for the times should fail now.
            self._reading(View(timed=True))
        self._doubts = self._plain.document.doubts
        with errors_in(_streets.path, self._plain.document):
            self._checked = Terrain(self._plain.document.copy()).needed_network()

    def __repr__(self) -> str:
        name = self._plain.document.data.get("name")
        named = f" {name!r}" if name else ""
        return f"<network{named} of {len(self._checked.nodes)} nodes>"

    def pose(self, **options: Unpack[PoseOptions]) -> Instance:
        """Pose a problem on this network.

        Args:
            **options: Those of `read` that say what is to be done, such as `stops` and `depot`.
                Those that both take, such as `turns` and `u_turn_cost`, replace the network's.

        Returns:
            The instance that `read` gives with these options and the network's.

        Raises:
            InputError: An option or a file that it names is wrong.
        """
        instance, doubts = self._posed(options)
        warn_of(doubts, self._streets.path)
        return instance

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the network to a file, which `read_network`, `read` and the command take.

        Args:
            path: The file to write. It is replaced only once the new one is whole.

        Raises:
            InputError: The file cannot be written, or a node's label is not made of numbers,
                strings and tuples.
        """
        archive.write(path, self._all_readings(), self._streets.has_times)

    def _posed(self, options: Mapping[str, Any]) -> tuple[Instance, list[str]]:
        """Return the instance, and the doubts that reading the network has not raised already."""
        with errors_in(self._streets.path):
            given = checked_options(options)
            _refuse_others(given, PoseOptions, "concerns the streets; give it to read_network")
        # As in `read`, travel times ask for time windows, unless the stops are a plain list.
        if self._streets.has_times and {"stops", "windows"} & set(given):
            given["problem"] = implied_problem(given) or "time-windows"
        view = self._view_for(self._plain.options | given)
        own = self._reading(view).options
        if "ignore_columns" in own and "ignore_columns" in given:
            own_titles = listed(own["ignore_columns"])
            given["ignore_columns"] = own_titles + listed(given["ignore_columns"])
        instance, doubts = instance_of(self._document(view), own | given, self._streets.path)
        return instance, [doubt for doubt in doubts if doubt not in self._doubts]

    def _view_for(self, options: dict[str, Any]) -> View:
        timed = wants_times(options)
        is_in_seconds = "start" in options or implied_problem(options) == "fleet"
        unit = options.get("time_unit", "seconds" if is_in_seconds else None)
        return View(timed, unit if self._depends_on_unit(timed) else None)

    def _depends_on_unit(self, timed: bool) -> bool:
        document = self._plain.document
        is_map = document.profile is not None
        return is_map and (timed or document.source.unit_seconds is not None)

    def _document(self, view: View) -> Document:
        document = self._reading(view).document.copy()
        if document.widen:
            document.widen = lambda: self._document(replace(view, wide=True))
        return document

    def _reading(self, view: View) -> Reading:
        with self._lock:
            if view not in self._readings:
                self._readings[view] = self._streets.read(view)
            return self._readings[view]

    def _all_readings(self) -> Iterator[tuple[View, Reading | InputError]]:
        """Each is read anew, so that they need not all fit in memory."""
        for timed in (False, True):
            for unit in (None, *UNIT_SECONDS) if self._depends_on_unit(timed) else (None,):
                for wide in (False, True) if self._plain.document.widen else (False,):
                    view = View(timed, unit, wide)
                    try:
                        yield view, self._readings.get(view) or self._streets.read(view)
                    except InputError as error:
                        # Bad travel times are no fault in a network that is used without them.
                        yield view, error


def read_network(source: File | Any, **options: Unpack[NetworkOptions]) -> Network:
    """Read a network once, to pose many problems on it.

    Args:
        source: A file with edges in any supported format, a saved network, or a graph or frame
            that `from_graph` takes.
        **options: Those of `read` that concern the streets, such as `weight`, `profile` and
            `turns`. A saved network has its own, and takes none.

    Returns:
        The network.

    Raises:
        InputError: The source or an option is wrong.
        TypeError: `source` is neither a path, nor a graph, nor a sparse matrix, nor a frame.
        ImportError: The format needs an extra that is not installed.
    """
    path = source if isinstance(source, str | os.PathLike) else None
    with errors_in(path):
        given = checked_options(options)
        _refuse_others(given, NetworkOptions, "concerns a problem; give it to the network's pose")
        streets = _streets_of_graph(source, given) if path is None else _streets_in(path, given)
    network = Network(streets)
    warn_of(network._doubts, path)
    return network


def _streets_in(path: File, options: dict[str, Any]) -> Streets:
    if not archive.is_archive(Path(path)):
        return LoadedInput(detect.reader_of(Path(path), options), options, path)
    if options:
        raise InputError(f"a saved network keeps its options, and cannot take {min(options)!r}")
    return archive.Archive(path)


def _streets_of_graph(graph: Any, options: dict[str, Any]) -> Streets:
    streets = LoadedInput(reader_of_graph(graph), options, None)
    # A frame has been copied into a table.
    return streets if records.is_frame(graph) else FrozenInput(streets)


def _refuse_others(given: dict[str, Any], known: type, cause: str) -> None:
    for name in given:
        if name not in known.__annotations__:
            raise InputError(f"the option {name!r} {cause}")
