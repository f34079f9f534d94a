"""Making an instance from any supported file or graph, and reading a result back."""

import os
from pathlib import Path
from typing import Any, Unpack

from ..problems.fleet import Fleet
from ..problems.instance import Instance
from ..result import Result
from .document import errors_in
from .formats import detect, foreign_plans, json_file
from .formats.syntax import text
from .inputs import checked_options, instance_of, name_after_file, reader_of_graph, warn_of
from .options import ReadOptions, implied_problem
from .prepared import archive
from .prepared.network import Network


def read(path: str | os.PathLike[str], **options: Unpack[ReadOptions]) -> Instance:
    """Read an instance from a file.

    The options replace what the file says; one that is None or False counts as not given. A stop
    is a node, or a position that is moved onto the network: a longitude and latitude, or a Shapely
    point. Where stops are listed, a frame of pandas or GeoPandas serves too.

    Args:
        path: A file in any supported format, which its content decides, or a saved network.
        problem: The problem to pose; by default, the one that the other options imply, or the
            file's.
        weight: The column or attribute that holds the costs, or a function of an edge's two nodes
            and its attributes. An infinite cost, or None from a function, closes the edge. For
            OpenStreetMap, "length" or "time".
        time: The same for the travel times.
        profile: For OpenStreetMap, "drive", "truck", "bike", "walk" or "all". By default "drive",
            or "all" with a warning if a stop given by id needs it.
        vehicle_height: In metres, for the limits on ways and nodes. A truck's is 4.
        vehicle_width: Likewise; a truck's is 2.55.
        vehicle_length: Likewise; a truck's is 12.
        vehicle_weight: Likewise, in tonnes; a truck's is 18.
        avoid: What is never used: any of "tolls", "ferries" and "motorways".
        closed: The streets that are closed, given as for `cover`. A polygon closes all that it
            touches.
        closed_where: Narrows `closed`, or all streets, as `cover_where` does.
        crs: The network's coordinate system, in any form that pyproj takes, or "plane".
        layer: The layer or sheet that holds the network, if several could.
        direction_column: The column or attribute that says which streets are one-way.
        direction_values: What its values mean: "along", "against", "both" or "closed". Give a
            mapping, or text such as "1=along,0=both".
        class_column: The column or attribute that holds the road classes.
        class_values: What its values mean, likewise: "open", "closed", or a class of OpenStreetMap
            such as "footway".
        level_columns: The columns with the levels of a line's start and end, or one column with
            the level of the whole line.
        join_within: A line is joined to another that its end misses by at most so many metres, or
            units of a plane.
        ignore_columns: Columns of the network or the stops that are left aside without a warning.
        vehicles: For a fleet, how many vehicles each depot has, or a file or frame of their kinds.
        request: For a fleet on a network, a request of VROOM's: a file, or its JSON as a mapping.
        serve_what_fits: Whether a fleet may leave jobs out. It serves as many as it can.
        street_load: For a fleet, the attribute that is the load of each street to cover, or "cost".
        required: The stops to visit, or "all".
        required_any: Groups of stops; the route visits at least one of each.
        stops: A file or frame of customers, with their prizes, demands or windows if the problem
            has those.
        stops_crs: The coordinate system of `stops`, or without that of the other positions.
        stops_layer: The layer or sheet that holds the customers, if several could.
        stops_group: A column of `stops`. Of the rows that share a value there, one is visited.
        snap: Whether a position moves to the nearest "node" or "street". The default is "node",
            unless a stop has a kerb side.
        kerb_side: Whether each customer is reached on its own side of the street, unless a column
            of `stops` says otherwise.
        drive_on: The side that traffic keeps to: "right", the default, or "left".
        skip_unreachable: Whether to leave out the customers and streets that are cut off.
        depot: The stop where the route starts.
        end: The stop where an open route ends.
        free_end: Whether the route ends wherever is cheapest. Without a depot it starts so too.
        cover: The streets to cover: "all", a file or frame of edges or polygons, a Shapely polygon,
            or edges as (u, v), (u, v, key) or ids.
        cover_where: Narrows `cover`, or all streets, by their attributes: a condition such as
            "highway=residential,service", a list of conditions, a mapping from attributes to
            values, or a function of an edge's two nodes and its attributes.
        cover_layer: The layer that holds the polygons, if several could.
        both_ways: Whether a two-way street is covered in each direction, rather than in either.
        both_kerbs: Like `both_ways`, and a one-way street is covered twice.
        turns: A file or frame of turns, or records [from, via, to, cost] of nodes or
            [edge, next_edge, cost] of positions. A cost of None forbids the turn.
        u_turns: Whether a vehicle may turn round "anywhere", or only at "junctions", dead ends and
            stops. The latter is the default for a car or truck on OpenStreetMap.
        u_turn_cost: The cost of each turn back to the node just left, unless `turns` has it. An
            infinite cost forbids such a turn wherever there is another way.
        ignore_turns: Whether to leave aside the file's own turn restrictions and turn costs.
        directed: Whether each edge runs from its first node to its second only.
        ignore_direction: Whether to use every edge of a directed network both ways.
        alpha: For the ring star, a distance d costs alpha d on a ring and (10 - alpha) d as an
            assignment.
        assignment_costs: For the ring star, a matrix or its file.
        variant: For several depots, "CA", "CO" or "NO".
        depots: The stops where routes may start.
        sites: For location, the stops where a depot may open.
        max_open: For location, how many sites may open; by default, all.
        budget: For orienteering, the most that the route may cost.
        capacity: For the profitable tour or a fleet, the most demand that a vehicle may serve.
        horizon: With time windows, the time by which to be back, as a number or a clock time.
            By default there is no such limit.
        start: With time windows, the clock time at which the route leaves.
        time_unit: The unit of travel and service times: "seconds", "minutes" or "hours".
        window_columns: The columns of `stops` with the earliest and the latest time, or one column
            with cells such as "08:00-12:00".
        service_column: The column of `stops` with the time that each takes.
        tours: For ordered tours, each tour's terminals, or a file with one tour a line.
        tour_count: For SNDlib, how many tours to derive from the demands; 5 by default.
        tour_seed: For SNDlib, the seed for deriving tours; 0 by default.
        complete: For SNDlib, whether the complete Euclidean graph replaces the links.
        prizes: Each customer's prize, as records [node, prize] or as a mapping by node.
        demands: Each customer's demand, likewise.
        windows: Each customer's earliest start, latest start and service time, likewise.
        opening_costs: The cost of opening each site, likewise.

    Returns:
        The instance.

    Raises:
        InputError: The file or an option is wrong; the error names the file and, if it can, the
            line.
        ImportError: The format needs an extra that is not installed.
    """
    if archive.is_archive(Path(path)):
        network = Network(archive.Archive(path))
        instance, doubts = network._posed(options)
        warn_of([*network._doubts, *doubts], path)
        return instance
    with errors_in(path):
        given = _given(options)
        document = detect.reader_of(Path(path), given)(given)
    name_after_file(document, path)
    instance, doubts = instance_of(document, given, path)
    warn_of(doubts, path)
    return instance


def from_graph(graph: Any, **options: Unpack[ReadOptions]) -> Instance:
    """Make an instance from a graph in memory.

    Args:
        graph: A networkx graph of any kind, a square SciPy sparse matrix, or a frame of pandas or
            GeoPandas that holds what a table in a file would.
        **options: Those of `read`. By default `weight` is "length" for an OSMnx graph, and "weight"
            for any other.

    Returns:
        The instance. The `edge_keys` of its routes index `graph`.

    Raises:
        InputError: The graph or an option is wrong.
        TypeError: `graph` is neither a graph, nor a sparse matrix, nor a frame.
    """
    given = _given(options)
    instance, doubts = instance_of(reader_of_graph(graph)(given), given, None)
    warn_of(doubts, None)
    return instance


def read_result(path: str | os.PathLike[str], instance: Instance | None = None) -> Result:
    """For a fleet, another tool's plan is read too. That raises CheckError if it breaks a rule."""
    with errors_in(path):
        content = text.decode(text.read_bytes(Path(path)))
        if isinstance(instance, Fleet) and foreign_plans.is_solution_file(content):
            return instance._result_for(foreign_plans.from_solution_file(content))
        document = json_file.read(content)
    with errors_in(path, document):
        if isinstance(instance, Fleet) and foreign_plans.is_vroom_reply(document.data):
            orders = foreign_plans.from_vroom_reply(document.data, instance._source.request)
            return instance._result_for(orders)
        return Result.from_dict(document.data)


def _given(options: ReadOptions) -> dict[str, Any]:
    given = checked_options(options)
    # Only one problem has a use for travel times.
    if "time" in given and not implied_problem(given):
        given["problem"] = "time-windows"
    return given
