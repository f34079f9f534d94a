"""Random rounds to the addresses of real maps: how long the proofs take, and what they break.

Each route is judged by the raw tags, with the tests' own reader.
"""

import argparse
import gzip
import random
import statistics
import sys
import tempfile
import time
import warnings
from pathlib import Path

import osmium
import steinercut

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from raw_map import RawMap

TIME_LIMIT = 10
# About 15 m, in degrees.
ASIDE = 1.5e-4


def raw_map(path: Path) -> RawMap:
    if path.suffix != ".pbf":
        return RawMap(
            gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        )
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "map.osm")
        with osmium.SimpleWriter(str(copy)) as writer:
            osmium.apply(osmium.io.Reader(str(path)), writer)
        return RawMap(copy.read_bytes())


def addresses(raw: RawMap, least: int) -> list[tuple[float, float]]:
    """If a map has too few addresses, places beside its streets' nodes stand in."""
    houses = [
        raw.places[node] for node, tags in raw.node_tags.items() if "addr:housenumber" in tags
    ]
    if len(houses) >= 2 * least:
        return houses
    rng = random.Random(0)
    on_streets = (raw.places[node] for node in raw.neighbours)
    return [tuple(axis + rng.uniform(-ASIDE, ASIDE) for axis in place) for place in on_streets]


def measure(path: Path, arguments: argparse.Namespace) -> str:
    raw = raw_map(path)
    places = addresses(raw, arguments.stops)
    network = steinercut.read_network(path, profile=arguments.profile)
    seconds = []
    proven = 0
    faults = 0
    for seed in range(arguments.rounds):
        depot, *stops = random.Random(seed).sample(places, arguments.stops + 1)
        start = time.perf_counter()
        instance = network.pose(
            depot=depot,
            required=stops,
            snap=("node", "street")[seed % 2],
            skip_unreachable=True,
            u_turn_cost=arguments.u_turn_cost,
            kerb_side=arguments.kerb_side,
        )
        result = steinercut.solve(instance, time_limit=TIME_LIMIT)
        seconds.append(time.perf_counter() - start)
        proven += result.status == "optimal"
        for route in result.routes:
            for fault in raw.faults(route, [route.nodes[0], *route.served], arguments.profile):
                print(f"{path.name}, round {seed}: {fault}", file=sys.stderr)
                faults += 1
    times = f"{statistics.median(seconds):.2f} | {max(seconds):.2f}"
    return f"| {path.name} | {proven} of {arguments.rounds} | {times} | {faults} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("maps", type=Path, nargs="+", help="extracts of OpenStreetMap")
    parser.add_argument("--stops", type=int, default=100)
    parser.add_argument("--rounds", type=int, default=20)
    parser.add_argument("--profile", default="drive")
    parser.add_argument("--u-turn-cost", type=float)
    parser.add_argument("--kerb-side", action="store_true")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    print("| Map | Proven | Median (s) | Slowest (s) | Faults |")
    print("|---|--:|--:|--:|--:|")
    for path in arguments.maps:
        print(measure(path, arguments), flush=True)


if __name__ == "__main__":
    main()
