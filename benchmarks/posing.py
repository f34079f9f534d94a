"""How long it takes to read a network, to load it once saved, and to pose stops on it."""

import argparse
import random
import statistics
import tempfile
import time
import warnings
from pathlib import Path

import steinercut

REPEATS = 9


def median_seconds(action) -> float:
    seconds = []
    for repeat in range(REPEATS):
        start = time.perf_counter()
        action(repeat)
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds)


def measure(path: Path, stop_count: int, saved: Path) -> str:
    network = steinercut.read_network(path)
    network.save(saved)
    places = network.pose(required="all").to_dict()["coordinates"]

    def stops(seed: int) -> list[tuple[float, float]]:
        """Return positions a few metres beside random nodes."""
        return [(x + 1e-4, y) for _, x, y in random.Random(seed).sample(places, stop_count)]

    reading = median_seconds(lambda seed: steinercut.read(path, required=stops(seed)))
    loading = median_seconds(lambda seed: steinercut.read_network(saved))
    posing = median_seconds(lambda seed: network.pose(required=stops(seed)))
    times = f"{reading:.3f} | {loading:.3f} | {posing:.3f}"
    return f"| {path.name} | {len(places):,} | {times} | {posing / reading:.1%} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("maps", type=Path, nargs="+", help="networks with coordinates in degrees")
    parser.add_argument("--stops", type=int, default=30)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    print("| Map | Nodes | Read (s) | Load (s) | Pose (s) | Pose / read |")
    print("|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for path in arguments.maps:
            print(measure(path, arguments.stops, Path(folder, "saved.network")))


if __name__ == "__main__":
    main()
