"""How long it takes to read a network, to load it once saved, and to pose stops on it."""

import argparse
import random
import statistics
import tempfile
import time
import warnings
from pathlib import Path

import steinercut

REPEATS = 21


def median_seconds(*actions) -> list[float]:
    """The actions take turns, so that a slow spell of the machine hits them alike."""
    seconds = [[] for _ in actions]
    for repeat in range(REPEATS):
        for own, action in zip(seconds, actions, strict=True):
            start = time.perf_counter()
            action(repeat)
            own.append(time.perf_counter() - start)
    return list(map(statistics.median, seconds))


def measure(path: Path, stop_count: int, saved: Path) -> str:
    network = steinercut.read_network(path)
    network.save(saved)
    places = network.pose(required="all").to_dict()["coordinates"]

    def stops(seed: int) -> list[tuple[float, float]]:
        """Return positions a few metres beside random nodes."""
        return [(x + 1e-4, y) for _, x, y in random.Random(seed).sample(places, stop_count)]

    reading, loading, posing = median_seconds(
        lambda seed: steinercut.read(path, required=stops(seed)),
        lambda seed: steinercut.read_network(saved),
        lambda seed: network.pose(required=stops(seed)),
    )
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
