"""Makes the benchmarks' instances of one city from its public file.

python benchmarks/cities.py NAME FILE [--unit METRES] [--stops N...] [--fleet] [--folder FOLDER]
"""

import argparse
import json
import random
import re
from pathlib import Path

import networkx as nx

MOST_LOAD = 9
CAPACITY = 50
# A day is so many times the farthest trip from the depot, and has so many slots.
DAY_IN_TRIPS = 8
SLOTS = 4
SERVICES_A_DAY = 80


def read_tntp(path):
    """The first nodes are zones, whose links are no streets."""
    text = path.read_text()
    first = int(re.search(r"<FIRST THRU NODE>\s*(\d+)", text)[1])
    links = re.findall(r"(?m)^\s*(\d+)\s+(\d+)\s+\S+\s+([^\s;]+)", text)
    streets = [(int(u), int(v), {"length": length}) for u, v, length in links]
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(sorted({end for *ends, _ in streets for end in ends}))
    graph.add_edges_from(streets)
    graph.remove_nodes_from(range(first))
    return graph


def arcs_of(graph, unit):
    """Return the largest strongly connected part, numbered from 1, with lengths in whole metres."""
    part = max(nx.strongly_connected_components(graph), key=len)
    number = {node: at for at, node in enumerate(filter(part.__contains__, graph), 1)}
    arcs = (
        [number[u], number[v], max(round(float(data["length"]) * unit), 1)]
        for u, v, data in graph.edges(data=True)
        if u in part and v in part and u != v
    )
    return len(number), sorted(arcs)


def tours(nodes, rng, count):
    data = {"problem": "stsp", "required": sorted(rng.sample(nodes, count))}
    return {"two-way": data, "one-way": data | {"directed": True}}


def fleets(nodes, rng, count, arcs):
    depot, *stops = rng.sample(nodes, count + 1)
    jobs = [{"node": stop, "delivery": rng.randint(1, MOST_LOAD)} for stop in stops]
    van = {"start": depot, "count": None, "capacity": CAPACITY}
    graph = nx.MultiDiGraph()
    graph.add_weighted_edges_from(arcs)
    far = nx.single_source_dijkstra_path_length(graph, depot)
    day = DAY_IN_TRIPS * max(map(far.get, stops))
    slot = day // SLOTS
    slotted = []
    for job in jobs:
        opens = slot * rng.randrange(SLOTS - 1)
        slotted.append(job | {"windows": [[opens, opens + slot]], "service": day // SERVICES_A_DAY})
    data = {"problem": "fleet", "directed": True}
    return {
        "loads": data | {"jobs": jobs, "vehicles": [van]},
        "slots": data | {"jobs": slotted, "vehicles": [van | {"shift": [0, day]}]},
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("name", help="the city's name, which also seeds the draw")
    parser.add_argument("file", type=Path, help="a .graphml or .tntp file")
    parser.add_argument("--unit", type=float, default=1, help="the metres in the file's unit")
    parser.add_argument("--stops", type=int, nargs="+", default=[100, 300, 1000])
    parser.add_argument("--fleet", action="store_true", help="make fleets instead of tours")
    parser.add_argument("--folder", type=Path, default=Path("cities"))
    options = parser.parse_args()
    read = read_tntp if options.file.suffix == ".tntp" else nx.read_graphml
    size, arcs = arcs_of(read(options.file), options.unit)
    print(f"{options.name} has {size} nodes and {len(arcs)} arcs")
    options.folder.mkdir(parents=True, exist_ok=True)
    for count in options.stops:
        draw = range(1, size + 1), random.Random(f"{options.name}-{count}-1"), count
        for kind, data in (fleets(*draw, arcs) if options.fleet else tours(*draw)).items():
            name = f"{options.name}-{kind}-{count}"
            text = json.dumps({"format": 1, "name": name, "edges": arcs, **data})
            (options.folder / f"{name}.json").write_text(text)


if __name__ == "__main__":
    main()
