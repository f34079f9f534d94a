"""The interactive map, as headless Chromium shows it with no network."""

import csv
import json
import os
import re
import shutil
import subprocess
from html.parser import HTMLParser

import pytest
import steinercut
import towns
from helpers import ROOT

BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
NAMES = ["<b>Mill</b> & $script", '</script><img src=x onerror="document.title=1">', "<!-- Łódź"]


class Page(HTMLParser):
    """The elements that the browser ended up with, each a tag, its attributes and its own text."""

    def __init__(self, text):
        super().__init__()
        self.elements, self._open = [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.elements.append({"tag": tag, "text": "", **dict(attributes)})
        self._open += self.elements[-1:] if tag not in ("meta", "img") else []

    def handle_endtag(self, tag):
        self._open.pop()

    def handle_data(self, text):
        for element in self._open[-1:]:
            element["text"] += text

    def having(self, key, word):
        return [element for element in self.elements if word in element.get(key, "").split()]

    def texts(self, key, word):
        return [element["text"] for element in self.having(key, word)]


def shown(path):
    browser = next(filter(None, map(shutil.which, BROWSERS)), None)
    if not browser and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed")
    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
    flags += ["--host-resolver-rules=MAP * ~NOTFOUND", "--enable-logging=stderr"]
    flags += [f"--user-data-dir={path.parent / 'profile'}", "--window-size=1200,800", "--dump-dom"]
    done = subprocess.run([browser, *flags, path.as_uri()], capture_output=True, timeout=120)
    assert b":CONSOLE" not in done.stderr, done.stderr
    return Page(done.stdout.decode())


def with_test_script(path, script):
    """The page's policy allows only its own scripts, so it goes; nor can it then hide a fault."""
    text = re.sub(r'<meta http-equiv="Content-Security-Policy"[^>]*>', "", path.read_text())
    path.write_text(text.replace("</body>", f"<script>{script}</script></body>"))
    return path


@pytest.fixture
def town_map(tmp_path):
    with (tmp_path / "stops.csv").open("w", encoding="utf-8") as file:
        rows = zip(NAMES, [2, 3, 3], NAMES, strict=True)
        csv.writer(file).writerows([["name", "node", "<i>note</i>"], *rows, ["Trap", 5, ""]])
    town = towns.graph(towns.CORNERS | {5: (2, 0)}, one_way=[[1, 2, 3, 4, 1], [2, 5]])
    options = {"depot": 1, "stops": tmp_path / "stops.csv", "skip_unreachable": True}
    instance = steinercut.from_graph(town, **options)
    instance.name = NAMES[1]
    steinercut.write(instance, steinercut.solve(instance), tmp_path / "route.html")
    return tmp_path / "route.html"


def test_the_map_shows_the_route_its_stops_and_its_proof(town_map):
    page = shown(town_map)
    assert page.texts("id", "headline") == ["400 m, proven optimal"]
    assert page.texts("tag", "title") == page.texts("tag", "h1") == [NAMES[1]]
    cells = [text for text in page.texts("tag", "td") if text]
    assert cells[1:10] == [
        NAMES[0],
        "100 m",
        "100 m",
        NAMES[1],
        "100 m",
        "200 m",
        NAMES[2],
        "0 m",
        "200 m",
    ]
    assert page.texts("class", "name") == [NAMES[0], f"{NAMES[1]}, {NAMES[2]}", "Trap"]
    assert {"S", "1", "2, 3"} <= set(page.texts("class", "badge"))
    assert int(page.having("id", "map")[0]["data-arrows"]) > 8
    assert len(page.having("tag", "canvas")) == 2
    assert not any("src" in element or element["tag"] == "link" for element in page.elements)


def test_a_click_opens_the_stop_and_markup_stays_text(town_map):
    script = """
        document.querySelectorAll("#stops tr")[2].click();
        const inked = [...document.querySelectorAll("canvas")].map((canvas) => canvas
            .getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean));
        document.body.dataset.inked = inked;
    """
    page = shown(with_test_script(town_map, script))
    assert page.texts("tag", "strong") == NAMES[1:]
    assert page.texts("tag", "th").count("<i>note</i>") == 2
    assert not any(page.having("tag", tag) for tag in ("b", "i", "img"))
    assert page.having("tag", "body")[0]["data-inked"] == "true,true"


def test_a_stopped_solve_without_coordinates_says_what_is_not_proven(tmp_path):
    data = steinercut.generate("multi-depot", nodes=200).to_dict() | {"coordinates": None}
    instance = steinercut.from_dict(data)
    result = steinercut.solve(instance, time_limit=0)
    steinercut.write(instance, result, tmp_path / "route.html")
    page = shown(tmp_path / "route.html")
    assert "not proven optimal: the best is at most" in page.texts("id", "headline")[0]
    assert page.texts("id", "message") == [result.message]


def test_a_large_network_is_drawn_near_the_route_and_no_route_still_has_stops(
    file, tmp_path, monkeypatch
):
    def data(**options):
        instance = steinercut.from_graph(town, **options)
        steinercut.write(instance, steinercut.solve(instance), tmp_path / "route.html")
        return json.loads(Page((tmp_path / "route.html").read_text()).texts("id", "data")[0])

    town = towns.graph({node: (node, 0) for node in range(9)}, one_way=[list(range(9))])
    monkeypatch.setattr("steinercut.io.output.html_map.MOST_STREETS", 2)
    assert [line[1] for line in data(depot=6, end=7, required=[])["streets"]] == [7.0084, 7.0098]
    stranded = data(stops=file("node,name\n1,Mill\n2,Pond\n"))
    assert stranded["headline"] == "no route exists"
    assert [stop["name"] for stop in stranded["stops"]] == ["Mill", "Pond"]


@pytest.mark.parametrize("path", sorted((ROOT / "instances").glob("*.json")), ids=lambda p: p.stem)
def test_every_problem_has_a_map_with_all_its_stops(path, tmp_path):
    instance = steinercut.read(path)
    result = steinercut.solve(instance)
    steinercut.write(instance, result, tmp_path / "route.html")
    data = json.loads(Page((tmp_path / "route.html").read_text()).texts("id", "data")[0])
    served = [f"node {node}" for route in result.routes for node in route.served]
    assert [stop["name"] for stop in data["stops"] if stop["role"] == "customer"] == served


def test_a_fleets_routes_can_be_shown_one_at_a_time(file, tmp_path):
    town = ROOT / "instances" / "town" / "town.osm"
    stops = file("name,node,demand\nMill,104,1\nShop,810,1\n")
    instance = steinercut.read(town, depot=207, stops=stops, vehicles=2, capacity=1)
    steinercut.write(instance, steinercut.solve(instance), tmp_path / "fleet.html")
    assert {"Mill", "Shop"} <= {own["text"] for own in shown(tmp_path / "fleet.html").elements}
    script = """const choice = document.getElementById("shown");
        choice.selectedIndex = 2; choice.dispatchEvent(new Event("change"));"""
    page = shown(with_test_script(tmp_path / "fleet.html", script))
    assert {"Mill", "Shop"} & {own["text"] for own in page.elements} == {"Shop"}
