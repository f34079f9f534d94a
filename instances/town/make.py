"""Writes the made-up town of the manual, and its tables of stops, beside this file."""

import csv
import json
import math
import random
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

FOLDER = Path(__file__).parent
COLUMNS, ROWS = 15, 10
# The river runs north of this row, and these columns have a bridge.
RIVER_ROW, BRIDGES = 4, (1, 7, 12)
MAIN_ROWS, ONE_WAY_ROWS = (2, 7), {1: "yes", 3: "-1", 6: "yes", 8: "-1"}
MISSING_SHARE = 0.22
ROW_NAMES = (
    "Meadow", "Orchard", "Market", "Tanner", "Quay", "Wharf", "Chapel", "Station", "Garden",
    "Ridge",
)  # fmt: skip
COLUMN_NAMES = (
    "Alder", "Ash", "Beech", "Birch", "Cedar", "Elm", "Fir", "Hazel", "Holly", "Larch", "Lime",
    "Maple", "Oak", "Pine", "Yew",
)  # fmt: skip
STOPS = (
    "Depot", "Bakery", "Library", "School", "Clinic", "Pharmacy", "Town hall", "Museum", "Cinema",
    "Hotel", "Station", "Garage", "Florist", "Grocer", "Butcher", "Bookshop", "Café", "Pool",
    "Nursery", "Bank", "Post office", "Theatre", "Brewery", "Dairy",
)  # fmt: skip
CHILLED = ("Pharmacy", "Butcher", "Dairy")


def place(column: float, row: float) -> tuple[float, float]:
    """A grid of about 100 m, bent a little and parted by the river."""
    east = column + 0.35 * math.sin(0.7 * row + 0.4 * column)
    north = row + 0.55 * math.sin(0.45 * column) + 0.6 * (row > RIVER_ROW)
    return round(7 + 0.0014 * east, 6), round(50 + 0.0009 * north, 6)


def node_id(column: int, row: int) -> int:
    return 100 * (row + 1) + column


def streets(rng: random.Random) -> list[tuple[int, int, dict[str, str]]]:
    """Every row is a whole street, so the columns can have gaps."""
    found = []
    for row, name in enumerate(ROW_NAMES):
        tags = {"highway": "secondary" if row in MAIN_ROWS else "residential"}
        tags["name"] = f"{name} Street"
        if row in ONE_WAY_ROWS:
            tags["oneway"] = ONE_WAY_ROWS[row]
        found += [(node_id(a, row), node_id(b, row), tags) for a, b in pairwise(range(COLUMNS))]
    for column, name in enumerate(COLUMN_NAMES):
        is_whole = column in (0, *BRIDGES, COLUMNS - 1)
        for row in range(ROWS - 1):
            if row == RIVER_ROW and column not in BRIDGES:
                continue
            is_path = not is_whole and rng.random() < MISSING_SHARE
            tags = {"highway": "footway" if is_path else "residential", "name": f"{name} Lane"}
            found.append((node_id(column, row), node_id(column, row + 1), tags))
    return found


def write_map(ways: list[tuple[int, int, dict[str, str]]]) -> None:
    root = ElementTree.Element("osm", version="0.6")
    for row in range(ROWS):
        for column in range(COLUMNS):
            lon, lat = map(str, place(column, row))
            ElementTree.SubElement(root, "node", id=str(node_id(column, row)), lon=lon, lat=lat)
    for number, (*ends, tags) in enumerate(ways, 1):
        way = ElementTree.SubElement(root, "way", id=str(number))
        for end in ends:
            ElementTree.SubElement(way, "nd", ref=str(end))
        for key, value in tags.items():
            ElementTree.SubElement(way, "tag", k=key, v=value)
    root.text = "\n"
    for element in root:
        element.tail = "\n"
    ElementTree.ElementTree(root).write(FOLDER / "town.osm", "utf-8", xml_declaration=True)


def write_table(name: str, header: list[str], rows: list[list[object]]) -> None:
    with (FOLDER / name).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def write_stops(rng: random.Random) -> None:
    corners = rng.sample([(c, r) for c in range(COLUMNS - 1) for r in range(ROWS)], len(STOPS))
    stops = [[name, *place(c + 0.3, r)] for name, (c, r) in zip(STOPS, corners, strict=True)]
    header = ["name", "longitude", "latitude"]
    write_table("stops.csv", header, stops)
    hours = [rng.choice([8, 9, 10]) for _ in stops[1:10]]
    slots = [
        [*stop, f"{hour:02}:00", f"{hour + 1:02}:00", "0:05"]
        for stop, hour in zip(stops[1:10], hours, strict=True)
    ]
    slots.insert(0, [*stops[0], "", "", ""])
    write_table("slots.csv", [*header, "earliest", "latest", "service"], slots)
    entrances = [
        [f"{name}, {side}", *place(column + step, row), name]
        for name, (column, row) in zip(STOPS[:8], corners, strict=False)
        for side, step in (("front", 0), ("back", 1))
    ]
    write_table("entrances.csv", [*header, "building"], entrances)
    write_fleet(stops, rng)


def write_fleet(stops: list[list[object]], rng: random.Random) -> None:
    slots = ["", "", "08:00-09:00", "09:00-10:00", "08:00-08:30; 10:00-11:00"]
    orders = [
        [*stop, 10 * rng.randint(2, 12), rng.choice(slots), "0:10", "cold" * (stop[0] in CHILLED)]
        for stop in stops[1:]
    ]
    header = ["name", "longitude", "latitude", "demand_kg", "window", "service", "skills"]
    write_table("orders.csv", header, [[*stops[0], "", "", "", ""], *orders])
    header = ["name", "count", "capacity_kg", "start", "shift", "skills"]
    header += ["break_window", "break_duration"]
    vans = [
        ["Van", 2, 800, "Depot", "08:00-12:00", "", "09:00-09:30", "0:15"],
        ["Fridge van", 1, 500, "Depot", "08:00-12:00", "cold", "", ""],
    ]
    write_table("vans.csv", header, vans)


def write_district() -> None:
    corners = [(-0.5, -0.5), (7.3, -0.5), (7.3, 4.3), (3.5, 4.3), (-0.5, 4.3), (-0.5, -0.5)]
    polygon = {"type": "Polygon", "coordinates": [[place(*corner) for corner in corners]]}
    (FOLDER / "district.geojson").write_text(json.dumps(polygon) + "\n")


if __name__ == "__main__":
    generator = random.Random(3)
    write_map(streets(generator))
    write_stops(generator)
    write_district()
