"""Time and memory of `read` on generated files of growing size. Linux only.

python benchmarks/reading.py [SCALE]
"""

import random
import subprocess
import sys
import tempfile
from pathlib import Path

import networkx
import osmium

# A way of a generated city runs over one block, with a bend between the two junctions.
BLOCK_DEGREES = 0.001
# Runs in a process of its own, whose peak owes nothing to making the file.
MEASURE = """
import sys, time, steinercut
from steinercut.bench.worker import _peak_megabytes as peak
before, start = peak(), time.process_time()
steinercut.read(sys.argv[1], required=sys.argv[2:])
print(f"{time.process_time() - start:.1f} | {peak() - before:.0f}")
"""


def path_with_chords(nodes: int) -> list[tuple[int, int, int]]:
    rng = random.Random(0)
    pairs = [(v, v + 1) for v in range(1, nodes)] + [(v, v + 7) for v in range(1, nodes - 7, 3)]
    return [(u, v, rng.randint(1, 999)) for u, v in pairs]


def write_stp(path: Path, nodes: int) -> list[str]:
    edges = path_with_chords(nodes)
    lines = "".join(f"E {u} {v} {cost}\n" for u, v, cost in edges)
    path.write_text(f"SECTION Graph\nNodes {nodes}\nEdges {len(edges)}\n{lines}END\nEOF\n")
    return ["1", "2"]


def write_csv(path: Path, nodes: int) -> list[str]:
    lines = "".join(f"{u},{v},{cost}\n" for u, v, cost in path_with_chords(nodes))
    path.write_text(f"u,v,cost\n{lines}")
    return ["1", "2"]


def write_graphml(path: Path, nodes: int) -> list[str]:
    graph = networkx.Graph()
    graph.add_weighted_edges_from(path_with_chords(nodes))
    networkx.write_graphml(graph, path)
    return ["1", "2"]


def write_city(path: Path, nodes: int, houses_per_block: int = 0) -> list[str]:
    """A grid of streets with about so many nodes, and square houses that no route can use."""
    side = round((nodes / 3) ** 0.5)
    places: list[tuple[float, float]] = []
    ways: list[tuple[list[int], dict[str, str]]] = []

    def node(column: float, row: float) -> int:
        places.append((10 + column * BLOCK_DEGREES, 50 + row * BLOCK_DEGREES))
        return len(places)

    junctions = {(x, y): node(x, y) for x in range(side) for y in range(side)}
    for (x, y), junction in junctions.items():
        for east, north in ((1, 0), (0, 1)):
            if other := junctions.get((x + east, y + north)):
                bend = node(x + east / 2, y + north / 2)
                ways.append(([junction, bend, other], {"highway": "residential"}))
        for house in range(houses_per_block):
            west = x + (house + 1) / (houses_per_block + 2)
            corners = [node(west + a / 50, y + b / 5) for a, b in ((0, 1), (1, 1), (1, 2), (0, 2))]
            ways.append(([*corners, corners[0]], {"building": "yes"}))
    with osmium.SimpleWriter(str(path)) as writer:
        for number, place in enumerate(places, 1):
            writer.add_node(osmium.osm.mutable.Node(id=number, location=place))
        for number, (members, tags) in enumerate(ways, 1):
            writer.add_way(osmium.osm.mutable.Way(id=number, nodes=members, tags=tags))
    return ["@10.0001,50.0001", "@10.001,50.001"]


def write_city_with_houses(path: Path, nodes: int) -> list[str]:
    return write_city(path, nodes, houses_per_block=10)


# Each kind of file: its title, ending, writer, and numbers of street nodes.
KINDS = (
    ("STP", "stp", write_stp, (40_000, 400_000)),
    ("CSV", "csv", write_csv, (40_000, 400_000)),
    ("GraphML", "graphml", write_graphml, (10_000, 100_000)),
    ("PBF, streets only", "osm.pbf", write_city, (100_000, 500_000)),
    ("PBF, with 13 nodes of houses for each", "osm.pbf", write_city_with_houses, (100_000,)),
)


def main(scale: float) -> None:
    print("| File | Street nodes | MB on disk | Processor seconds | Added peak MB |")
    print("|---|---|---|---|---|")
    for title, ending, write, sizes in KINDS:
        for nodes in (round(size * scale) for size in sizes):
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, f"network.{ending}")
                stops = write(path, nodes)
                command = [sys.executable, "-c", MEASURE, path, *stops]
                figures = subprocess.check_output(command, text=True).strip()
                print(f"| {title} | {nodes:,} | {path.stat().st_size / 1e6:.1f} | {figures} |")


if __name__ == "__main__":
    main(float(sys.argv[1]) if sys.argv[1:] else 1)
