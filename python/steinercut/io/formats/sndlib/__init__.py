"""SNDlib networks, in the native and the XML format."""

import math
import re
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

from ....base.errors import InputError, shown, suggestion
from ...document import Document
from ...options import implied_problem
from ..syntax import text as words
from ..syntax.xml_tree import Element
from .tours import tours_for_demands

WEIGHTS = ("distance", "setup_cost", "routing_cost", "module_cost")
# The complete graph then has two million edges, each a Python list.
MOST_COMPLETE_NODES = 2000
_NODE = re.compile(r"([^\s()]+)(?:\s*\(\s*([^\s()]+)\s+([^\s()]+)\s*\))?")
_PAIR = re.compile(r"[^\s()]+\s*\(\s*([^\s()]+)\s+([^\s()]+)\s*\)([^()]*)(?:\(([^()]*)\))?")


@dataclass
class Survey:
    """Links and demands are a line, two nodes, and for a link its costs as written."""

    places: dict[int | str, tuple[float, ...]] = field(default_factory=dict)
    links: list[tuple[int, str, str, dict[str, str]]] = field(default_factory=list)
    demands: list[tuple[int, str, str]] = field(default_factory=list)

    def add_node(self, line: int, name: str, *place: str) -> None:
        if words.label(name) in self.places:
            raise InputError(f"node {shown(name)} is listed twice", line=line)
        self.places[words.label(name)] = tuple(words.number(w, "coordinate", line) for w in place)

    def ends(self, line: int, *names: str) -> list[int | str]:
        for name in names:
            if words.label(name) not in self.places:
                raise InputError(f"node {shown(name)} is not among the nodes", line=line)
        return list(map(words.label, names))

    def distance(self, u: int | str, v: int | str) -> float:
        for node in (u, v):
            if not self.places[node]:
                raise InputError(
                    f"node {shown(node)} has no coordinates; choose a cost with --weight"
                )
        return math.dist(self.places[u], self.places[v])


def from_native(text: str) -> Survey:
    survey = Survey()
    section = ""
    depth = 0
    line = 0
    for line, content in words.numbered_lines(text):
        content = content.partition("#")[0].strip()
        if not content or content.startswith("?"):
            continue
        if depth == 0:
            section = content.partition("(")[0].strip().upper()
        elif content != ")" and section in ("NODES", "LINKS", "DEMANDS"):
            _take(survey, section, content, line)
        depth += content.count("(") - content.count(")")
    if depth:
        raise InputError(f"the {section} section is not closed; is the file cut off?", line=line)
    return survey


def _take(survey: Survey, section: str, content: str, line: int) -> None:
    match = (_NODE if section == "NODES" else _PAIR).fullmatch(content)
    if not match:
        raise InputError(f"not an entry of {section}: {shown(content)}", line=line)
    if section == "NODES":
        survey.add_node(line, *filter(None, match.groups()))
    elif section == "DEMANDS":
        survey.demands.append((line, match[1], match[2]))
    else:
        costs = dict(zip(("routing_cost", "setup_cost"), match[3].split()[2:], strict=False))
        costs |= dict(zip(["module_cost"], (match[4] or "").split()[1:], strict=False))
        survey.links.append((line, match[1], match[2], costs))


def from_xml(root: Element) -> Survey:
    survey = Survey()
    for node in root.all("networkStructure", "nodes", "node"):
        place = [found.text_of(axis) for found in node.all("coordinates") for axis in "xy"]
        survey.add_node(node.line, node["id"], *place[:2])
    for link in root.all("networkStructure", "links", "link"):
        paths = (["setupCost"], ["routingCost"], ["additionalModules", "addModule", "cost"])
        costs = {
            name: next((e.text.strip() for e in link.all(*path)), "0")
            for name, path in zip(WEIGHTS[1:], paths, strict=True)
        }
        survey.links.append((link.line, link.text_of("source"), link.text_of("target"), costs))
    for demand in root.all("demands", "demand"):
        survey.demands.append((demand.line, demand.text_of("source"), demand.text_of("target")))
    return survey


def document_of(survey: Survey, options: dict[str, Any]) -> Document:
    """Takes the options that it uses out of `options`."""
    weight = options.pop("weight", "distance")
    complete = options.pop("complete", False)
    known = WEIGHTS[:1] if complete else WEIGHTS
    if weight not in known:
        raise InputError(f"unknown weight {shown(weight)}; {suggestion(weight, known)}")
    document = Document({"problem": "ordered-tours", "edges": [], "nodes": list(survey.places)})
    document.data["coordinates"] = [
        [node, *place] for node, place in survey.places.items() if place
    ]
    if complete and len(survey.places) > MOST_COMPLETE_NODES:
        raise InputError(f"a complete graph takes at most {MOST_COMPLETE_NODES:,} nodes")
    for u, v in combinations(survey.places, 2) if complete else ():
        document.add("edges", [u, v, survey.distance(u, v)], 0)
    for line, *names, costs in () if complete else survey.links:
        u, v = survey.ends(line, *names)
        cost = (
            survey.distance(u, v)
            if weight == "distance"
            else words.number(costs.get(weight, "0"), weight, line)
        )
        document.add("edges", [u, v, cost], line)
    if "tours" not in options and implied_problem(options) in (None, "ordered-tours"):
        demands = [survey.ends(*demand) for demand in survey.demands]
        count = options.pop("tour_count", 5)
        seed = options.pop("tour_seed", 0)
        document.data["tours"] = tours_for_demands(document.data["edges"], demands, count, seed)
    return document
